// A gutter with the bytes that each line adds to the object.

import { type Extension, RangeSet, StateEffect, StateField } from "@codemirror/state";
import { type EditorView, GutterMarker, gutter } from "@codemirror/view";
import { element } from "../dom";
import { size } from "../format";

class Cost extends GutterMarker {
  constructor(
    private readonly bytes: number,
    private readonly most: number,
  ) {
    super();
  }

  override toDOM(): HTMLElement {
    const bar = element(
      "div",
      { className: "cost", title: "This line's part of the object" },
      size(this.bytes),
    );
    bar.style.setProperty("--share", `${(100 * this.bytes) / this.most}%`);
    return bar;
  }
}

const replace = StateEffect.define<RangeSet<Cost>>();

const costs = StateField.define<RangeSet<Cost>>({
  create: () => RangeSet.empty,
  update: (old, change) =>
    change.effects.find((effect) => effect.is(replace))?.value ?? old.map(change.changes),
});

export const costGutter: Extension = [
  costs,
  gutter({ class: "costs", markers: (view) => view.state.field(costs) }),
];

export function showCosts(view: EditorView, lines: { line: number; bytes: number }[]): void {
  const { doc } = view.state;
  const most = lines.reduce((most, { bytes }) => Math.max(most, bytes), 0);
  const markers = lines
    .filter(({ line, bytes }) => bytes > 0 && line <= doc.lines)
    .map(({ line, bytes }) => new Cost(bytes, most).range(doc.line(line).from));
  view.dispatch({ effects: replace.of(RangeSet.of(markers, true)) });
}
