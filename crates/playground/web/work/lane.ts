import type { Files, Finished, Job, Jobs, Order, Reply, Step } from "./protocol";

/** What every job needs. */
export interface Toolchain {
  module: WebAssembly.Module;
  files: Files;
}

interface Extras {
  files?: Files;
  onStep?: (step: Step) => void;
}

/** A worker that does one job at a time. A new job cancels the one before. */
export class Lane {
  #worker: Worker | undefined;
  #abandon: (() => void) | undefined;

  constructor(private readonly toolchain: Toolchain) {}

  /** Gives `undefined` if the job is cancelled, and throws if it fails. */
  do<Name extends keyof Jobs>(
    name: Name,
    details: Jobs[Name][0],
    { files = new Map(), onStep }: Extras = {},
  ): Promise<Finished<Jobs[Name][1]> | undefined> {
    this.cancel();
    this.#worker ??= new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    const worker = this.#worker;
    return new Promise((resolve, reject) => {
      this.#abandon = () => resolve(undefined);
      worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
        if ("step" in reply) return onStep?.(reply.step);
        this.#abandon = undefined;
        if ("failed" in reply) reject(new Error(reply.failed));
        else resolve(reply.finished as Finished<Jobs[Name][1]>);
      };
      worker.onerror = () => {
        reject(new Error("the page's worker could not be loaded; reload the page"));
        this.cancel();
      };
      worker.postMessage({
        module: this.toolchain.module,
        job: { job: name, ...details } as Job,
        files: new Map([...this.toolchain.files, ...files]),
      } satisfies Order);
    });
  }

  /** A job never yields, so the only way to stop one is to end its worker. */
  cancel(): void {
    if (!this.#abandon || !this.#worker) return;
    this.#worker.onmessage = null;
    this.#worker.terminate();
    this.#abandon();
    this.#worker = this.#abandon = undefined;
  }
}
