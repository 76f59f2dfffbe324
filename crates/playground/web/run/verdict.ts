import { element } from "../dom";
import { sentence } from "../format";
import type { Verdict } from "../work/protocol";

export function verdictBox(verdict: Verdict): HTMLElement {
  if ("rejected" in verdict) {
    return box("bad", "✗ Rejected by the outsourcer", element("p", {}, sentence(verdict.rejected)));
  }
  const { status, outputs } = verdict.accepted;
  if (status !== "halted") {
    return box("trapped", "✓ Verified", element("p", {}, `The run truly ends as ${status}.`));
  }
  const lines = outputs.map(([name, value]) => `${name} = ${value}`).join("\n");
  return box("good", "✓ Verified", element("pre", { tabIndex: 0 }, lines));
}

export function failureBox(title: string, message: string): HTMLElement {
  return box("bad", title, element("p", {}, message));
}

function box(kind: string, title: string, detail: HTMLElement): HTMLElement {
  return element("div", { className: `verdict ${kind}` }, element("b", {}, title), detail);
}
