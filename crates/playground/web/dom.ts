// The page is built from nodes and text. Nothing is ever assigned as HTML.

type Child = Node | string;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], "innerHTML" | "outerHTML">> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${kind.name} called ${id}`);
  return found;
}

export function button(label: string, onclick: () => void): HTMLButtonElement {
  return element("button", { type: "button", onclick }, label);
}

export function muted(text: string): HTMLElement {
  return element("p", { className: "muted" }, text);
}

/** A control under its name, and a remark such as its type. */
export function labelled(name: string, remark: string, control: HTMLElement): HTMLElement {
  const caption = element("span", {}, name, " ", element("small", {}, remark));
  return element("label", { className: "field" }, caption, control);
}
