// The three parties side by side: what each holds, does and sends.

import { byId, element } from "../dom";
import { count, duration, size } from "../format";
import { RUN_FILES, type Step } from "../work/protocol";

type FileKind = keyof typeof RUN_FILES;
type Task = "plan" | "garble" | "encode" | "evaluate" | "verify";
type Figure = FileKind | Task | "opened" | "read";
type Row = [label: string, figure?: Figure];

interface Party {
  name: string;
  nature: string;
  about: string;
  rows: Record<"Holds" | "Does" | "Sends", Row[]>;
}

const PARTIES: Party[] = [
  {
    name: "Constructor",
    nature: "trusted, strong",
    about: "Garbles every path of the program, before the input is known.",
    rows: {
      Holds: [["the program"], ["a fresh secret"]],
      Does: [
        ["plan", "plan"],
        ["garble", "garble"],
      ],
      Sends: [
        ["key → outsourcer", "key"],
        ["object → evaluator", "object"],
      ],
    },
  },
  {
    name: "Outsourcer",
    nature: "trusted, weak",
    about: "Encodes one input, and checks the answer without running the program.",
    rows: {
      Holds: [["the input"], ["the secret key", "key"]],
      Does: [
        ["encode", "encode"],
        ["verify", "verify"],
      ],
      Sends: [["request → evaluator", "request"]],
    },
  },
  {
    name: "Evaluator",
    nature: "untrusted, strong",
    about: "Opens the one path that the input takes. It holds no secret.",
    rows: {
      Holds: [
        ["the object", "object"],
        ["the request", "request"],
      ],
      Does: [
        ["evaluate", "evaluate"],
        ["open segments", "opened"],
        ["read", "read"],
      ],
      Sends: [["response → outsourcer", "response"]],
    },
  },
];

export class Parties {
  readonly #cells: { figure: Figure; cell: HTMLElement; isSent: boolean }[] = [];
  #addresses: string[] = [];

  constructor() {
    byId("parties", HTMLElement).append(...PARTIES.map((party) => this.#card(party)));
    this.clear();
  }

  clear(): void {
    for (const { cell } of this.#cells) cell.replaceChildren("–");
    for (const address of this.#addresses.splice(0)) URL.revokeObjectURL(address);
  }

  show(step: Step): void {
    switch (step.step) {
      case "building":
        break;
      case "built":
        this.#set("plan", duration(step.plan_milliseconds));
        this.#set("garble", duration(step.milliseconds));
        this.#set("object", size(step.object_bytes));
        this.#set("key", size(step.key_bytes));
        break;
      case "encoded":
        this.#set("encode", duration(step.milliseconds));
        this.#set("request", size(step.request_bytes));
        break;
      case "evaluated":
        this.#set("evaluate", duration(step.milliseconds));
        this.#set("opened", `${count(step.segments_opened)} of ${count(step.segments)}`);
        this.#set("read", size(step.bytes_read));
        this.#set("response", size(step.response_bytes));
        break;
    }
  }

  /** What was sent becomes a link that saves it. */
  finish(verifyMilliseconds: number, files: Map<string, Blob>): void {
    this.#set("verify", duration(verifyMilliseconds));
    for (const { figure, cell } of this.#cells.filter(({ isSent }) => isSent)) {
      const download = RUN_FILES[figure as FileKind];
      const file = files.get(download);
      if (!file) continue;
      const href = URL.createObjectURL(file);
      this.#addresses.push(href);
      const title = `Save ${download}`;
      const ariaLabel = `${title}, ${size(file.size)}`;
      cell.replaceChildren(element("a", { href, download, title, ariaLabel }, size(file.size)));
    }
  }

  #set(figure: Figure, text: string): void {
    for (const it of this.#cells) if (it.figure === figure) it.cell.replaceChildren(text);
  }

  #card({ name, nature, about, rows }: Party): HTMLElement {
    const groups = Object.entries(rows).map(([verb, group]) => {
      const row = ([label, figure]: Row, at: number): HTMLElement => {
        const cell = element("td");
        if (figure) this.#cells.push({ figure, cell, isSent: verb === "Sends" });
        const heading = element("th", { scope: "rowgroup", rowSpan: group.length }, verb);
        return element("tr", {}, ...(at === 0 ? [heading] : []), element("td", {}, label), cell);
      };
      return element("tbody", {}, ...group.map(row));
    });
    return element(
      "article",
      { className: `card party ${name.toLowerCase()}`, ariaLabel: name },
      element("div", { className: "bar" }, element("h2", {}, name), element("span", {}, nature)),
      element("p", { className: "muted" }, about),
      element("table", {}, ...groups),
    );
  }
}
