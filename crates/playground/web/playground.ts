// Keeps the page in step with the source.

import type { EditorView } from "@codemirror/view";
import { byId } from "./dom";
import { showCosts } from "./editor/costs";
import { createEditor } from "./editor/editor";
import { replaceSource, sourceOf } from "./editor/file";
import { showProblems } from "./editor/problems";
import { sampleIn } from "./examples";
import { counted, messageOf, size } from "./format";
import { InputForm } from "./inputs/form";
import { Runner } from "./run/runner";
import { Views } from "./views/views";
import { Lane, type Toolchain } from "./work/lane";
import type { Plan, Source } from "./work/protocol";

/** Typing must pause this long before the source is checked. */
const PAUSE_MILLISECONDS = 250;

export class Playground {
  readonly #editor: EditorView;
  readonly #lane: Lane;
  readonly #views: Views;
  readonly #runner: Runner;
  readonly #inputs = new InputForm();
  readonly #hex = byId("hex", HTMLInputElement);
  /** Whether the form has yet to be filled from the command in the source's comment. */
  #wantsSample = false;
  #pause: number | undefined;
  /** Settles once the form fits the source: to false if the source has changed again. */
  #checked: Promise<boolean> | undefined;

  constructor(
    toolchain: Toolchain,
    mnemonics: string[],
    private readonly onChange: (source: Source) => void,
  ) {
    this.#lane = new Lane(toolchain);
    this.#views = new Views(toolchain);
    this.#runner = new Runner(toolchain, (timeline) => this.#views.showPath(timeline));
    this.#editor = createEditor(mnemonics, () => this.#edited());

    byId("run", HTMLButtonElement).disabled = false;
    const form = byId("run-form", HTMLFormElement);
    form.oninput = () => this.#runner.clear();
    form.onsubmit = (event) => {
      event.preventDefault();
      void this.#run();
    };
    document.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      form.requestSubmit();
    });
  }

  get source(): Source {
    return sourceOf(this.#editor);
  }

  /** It is an edit like any other, so undo brings back what was there. */
  open(source: Source): void {
    this.#wantsSample = true;
    this.#inputs.clear();
    replaceSource(this.#editor, source);
    this.#showPlan("Planning…");
    this.#edited();
    void this.#settle();
  }

  #edited(): void {
    this.#lane.cancel();
    this.#runner.clear();
    this.#checked = undefined;
    clearTimeout(this.#pause);
    this.#pause = window.setTimeout(() => this.#settle(), PAUSE_MILLISECONDS);
  }

  #settle(): Promise<boolean> {
    this.#checked ??= new Promise((onChecked) => {
      const { source } = this;
      byId("file-name", HTMLElement).textContent = source.path.replace(/.*\//, "");
      this.onChange(source);
      this.#examine(source, () => onChecked(true)).then(
        () => onChecked(false),
        (error) => {
          this.#showPlan(`No plan: ${messageOf(error)}.`);
          onChecked(true);
        },
      );
    });
    return this.#checked;
  }

  async #run(): Promise<void> {
    if (!(await this.#settle())) return;
    const [inputs, hex] = [this.#inputs.values(), this.#hex.checked];
    await this.#runner.run({ source: this.source, inputs, hex });
  }

  /** Checking is quick and planning may not be, so each shows its results as it ends. */
  async #examine(source: Source, onChecked: () => void): Promise<void> {
    const checked = await this.#lane.do("check", { source });
    if (!checked) return;
    const { diagnostics, program } = checked.result;
    showProblems(this.#editor, source.path, diagnostics);
    this.#views.showFlow(program?.dot);
    if (program) this.#inputs.show(program.inputs);
    if (program && !(await this.#fillSample(source))) return;
    onChecked();
    if (!program) return this.#showPlan("The program has errors.");

    byId("plan-summary", HTMLElement).textContent = "Planning…";
    const planned = await this.#lane.do("plan", { source });
    if (!planned) return;
    showProblems(this.#editor, source.path, [...diagnostics, ...planned.result.diagnostics]);
    this.#showPlan(planned.result.plan ?? "The program has no plan.");
  }

  /** Gives false if an edit cancels it. */
  async #fillSample(source: Source): Promise<boolean> {
    if (!this.#wantsSample) return true;
    const { values, file, hex } = sampleIn(source.text);
    this.#hex.checked = hex;
    this.#inputs.fill(values);
    if (file) {
      // A comment may name a file that the page lacks. The form then keeps its zeros.
      const read = await this.#lane
        .do("read_inputs", { source, file })
        .catch(() => ({ result: [] }));
      if (!read) return false;
      this.#inputs.fill(read.result);
    }
    this.#wantsSample = false;
    return true;
  }

  /** Takes a plan, or the reason why there is none. */
  #showPlan(plan: Plan | string): void {
    const lines = typeof plan === "string" ? [] : plan.costs.lines;
    const { path } = this.source;
    showCosts(
      this.#editor,
      lines.filter(({ file }) => file === path),
    );
    this.#views.showPlan(plan);
    byId("plan-summary", HTMLElement).textContent =
      typeof plan === "string"
        ? plan
        : `${size(plan.costs.bytes)} object · ${counted(plan.costs.segments, "segment")}`;
  }
}
