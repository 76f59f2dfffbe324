// A control for each of a program's inputs. The toolchain reads their text, as it reads `--set`.

import { byId, element, labelled, muted } from "../dom";
import type { Field, Values } from "../work/protocol";
import { pictureFor, sketchPad } from "./sketch";

type Control = HTMLInputElement | HTMLTextAreaElement;

export class InputForm {
  readonly #parent = byId("inputs", HTMLElement);
  #controls = new Map<string, { declaration: string; control: Control; block: HTMLElement }>();

  /** An input that is declared as before keeps its control, and so its value. */
  show(fields: Field[]): void {
    const old = this.#controls;
    this.#controls = new Map(
      fields.map((field) => {
        const [kept, declaration] = [old.get(field.name), declarationOf(field)];
        const same = kept?.declaration === declaration;
        return [field.name, same ? kept : { declaration, ...blockFor(field) }];
      }),
    );
    const blocks = [...this.#controls.values()].map(({ block }) => block);
    // Replacing a control would take the focus from it.
    const { children } = this.#parent;
    if (blocks.length === 0) this.#parent.replaceChildren(muted("The program has no inputs."));
    else if (blocks.length !== children.length || blocks.some((it, at) => it !== children[at])) {
      this.#parent.replaceChildren(...blocks);
    }
  }

  clear(): void {
    this.#controls.clear();
    this.#parent.replaceChildren();
  }

  fill(values: Values): void {
    for (const [name, value] of values) {
      const control = this.#controls.get(name)?.control;
      if (!control) continue;
      control.value = value;
      control.dispatchEvent(new Event("input"));
    }
  }

  values(): Values {
    return [...this.#controls].map(([name, { control }]) => [name, control.value]);
  }
}

/** "[28][28]: u8" */
function declarationOf({ type, lengths }: Field): string {
  return lengths.map((length) => `[${length}]`).join("") + (type ? `: ${type}` : "");
}

function blockFor(field: Field): { control: Control; block: HTMLElement } {
  const { name, lengths } = field;
  const elements = lengths.reduce((product, length) => product * length, 1);
  const value = new Array<string>(elements).fill("0").join(", ");
  const common = { value, spellcheck: false, autocapitalize: "off" };
  if (lengths.length === 0) {
    const control = element("input", { ...common, autocomplete: "off" });
    return { control, block: labelled(name, declarationOf(field), control) };
  }
  const control = element("textarea", { ...common, rows: elements > 8 ? 3 : 1 });
  const picture = pictureFor(field);
  if (!picture) return { control, block: labelled(name, declarationOf(field), control) };

  control.ariaLabel = `${name} as numbers`;
  const block = element(
    "div",
    { className: "field" },
    element("span", {}, name, " ", element("small", {}, declarationOf(field))),
    sketchPad(name, picture, control),
    element("details", {}, element("summary", {}, "As numbers"), control),
  );
  return { control, block };
}
