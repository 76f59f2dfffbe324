// Runs one job in an instance of its own. ../../src/lib.rs describes the imports.

import type { Bytes, Finished, Order, Step } from "./protocol";

interface Exports {
  memory: WebAssembly.Memory;
  perform(jobLength: number): void;
}

type Said = Step | { Ok: unknown } | { Err: string };

export async function perform(
  { module, job, files }: Order,
  onStep: (step: Step) => void,
): Promise<Finished<unknown>> {
  const written = new Map<string, Blob>();
  let offered: Bytes | undefined = new TextEncoder().encode(JSON.stringify(job));
  let last: Exclude<Said, Step> = { Err: "the toolchain gave no result" };

  // Addresses arrive as signed numbers. A view must not be kept, since the memory may grow.
  const bytes = (at: number, length: number): Bytes =>
    new Uint8Array(exports.memory.buffer, at >>> 0, length >>> 0);
  const text = (at: number, length: number): string => new TextDecoder().decode(bytes(at, length));
  const page = {
    offer(name: number, nameLength: number): number {
      offered = files.get(text(name, nameLength));
      return offered?.length ?? -1;
    },
    take(at: number, length: number): void {
      bytes(at, length).set(offered ?? []);
    },
    write(name: number, nameLength: number, at: number, length: number): void {
      written.set(text(name, nameLength), new Blob([bytes(at, length)]));
    },
    say(at: number, length: number): void {
      const said: Said = JSON.parse(text(at, length));
      if ("step" in said) onStep(said);
      else last = said;
    },
    random(at: number, length: number): void {
      crypto.getRandomValues(bytes(at, length));
    },
    now: (): number => performance.now(),
    panicked(at: number, length: number): never {
      throw new Error(`the toolchain has a bug: ${text(at, length)}`);
    },
  };
  const instance = await WebAssembly.instantiate(module, { page });
  const exports = instance.exports as unknown as Exports;
  try {
    exports.perform(offered.length);
  } catch (error) {
    // A panic has thrown its own message. Rust stops without one when memory runs out.
    if (!(error instanceof WebAssembly.RuntimeError)) throw error;
    throw new Error(
      `the toolchain stopped (${error.message}), most likely for want of memory; ` +
        "make the program smaller, or use the native commands",
    );
  }
  return { result: resultOf(last), written };
}

function resultOf(said: Exclude<Said, Step>): unknown {
  if ("Err" in said) throw new Error(said.Err);
  return said.Ok;
}
