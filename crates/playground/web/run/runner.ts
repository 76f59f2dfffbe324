// Takes an input through the three parties.

import { byId, muted } from "../dom";
import { messageOf } from "../format";
import { Lane, type Toolchain } from "../work/lane";
import { type Jobs, RUN_FILES, type Step } from "../work/protocol";
import { bytesOf, CheatPanel } from "./cheat";
import { Parties } from "./parties";
import { failureBox, verdictBox } from "./verdict";

const AFTER: Record<Step["step"], string> = {
  building: "The constructor is garbling…",
  built: "The outsourcer is encoding…",
  encoded: "The evaluator is running…",
  evaluated: "The outsourcer is verifying…",
};

export class Runner {
  readonly #lane: Lane;
  readonly #cheat: CheatPanel;
  readonly #parties = new Parties();
  readonly #result = byId("result", HTMLElement);
  readonly #progress = byId("progress", HTMLProgressElement);
  readonly #cancel = byId("cancel", HTMLButtonElement);
  /** Counts the clearings, so that a run which one has overtaken shows nothing more. */
  #turn = 0;

  /** `onPath` gets the timeline of a run, and `undefined` once that is out of date. */
  constructor(
    toolchain: Toolchain,
    private readonly onPath: (timeline: string | undefined) => void,
  ) {
    this.#lane = new Lane(toolchain);
    this.#cheat = new CheatPanel(toolchain);
    this.#cancel.onclick = () => {
      this.clear();
      this.#result.replaceChildren(muted("Cancelled."));
    };
  }

  /** Stops the run if there is one, and takes its results off the page. */
  clear(): void {
    this.#turn += 1;
    this.#lane.cancel();
    this.#setBusy(false);
    this.#result.replaceChildren();
    this.#parties.clear();
    this.#cheat.clear();
    this.onPath(undefined);
  }

  async run(job: Jobs["run"][0]): Promise<void> {
    this.clear();
    this.#setBusy(true);
    this.#say("The constructor is planning…");
    const turn = this.#turn;
    const remarks: HTMLElement[] = [];
    const onStep = (step: Step): void => {
      this.#say(AFTER[step.step]);
      this.#parties.show(step);
      if (step.step === "building") this.#progress.value = step.done / step.total;
      else this.#progress.removeAttribute("value");
      if (step.step !== "evaluated") return;
      this.onPath(step.timeline);
      if (step.trap) remarks.push(muted(`The evaluator says that it trapped at ${step.trap}.`));
    };
    try {
      const finished = await this.#lane.do("run", job, { onStep });
      if (!finished) return;
      const { result: verdict, written } = finished;
      const key = await bytesOf(written, RUN_FILES.key);
      const response = await bytesOf(written, RUN_FILES.response);
      if (turn !== this.#turn) return;
      this.#result.replaceChildren(verdictBox(verdict), ...remarks);
      this.#parties.finish(verdict.milliseconds, written);
      const outputs = "accepted" in verdict ? verdict.accepted.outputs : [];
      this.#cheat.offer({ source: job.source, hex: job.hex, outputs, key, response });
    } catch (error) {
      this.#result.replaceChildren(failureBox("Not run", messageOf(error)));
    }
    this.#setBusy(false);
  }

  /** A screen reader would read out each replacement, even by the same words. */
  #say(text: string): void {
    if (this.#result.textContent !== text) this.#result.replaceChildren(muted(text));
  }

  #setBusy(isBusy: boolean): void {
    if (document.activeElement === this.#cancel) byId("run", HTMLElement).focus();
    this.#cancel.hidden = this.#progress.hidden = !isBusy;
    byId("run-hint", HTMLElement).hidden = isBusy;
    this.#progress.removeAttribute("value");
  }
}
