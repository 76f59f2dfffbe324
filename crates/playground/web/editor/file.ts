// The source's path is part of the editor's state, so that undo brings it back with the text.

import { invertedEffects, isolateHistory } from "@codemirror/commands";
import { StateEffect, StateField, Transaction } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type { Source } from "../work/protocol";

const setPath = StateEffect.define<string>();

export const pathField: StateField<string> = StateField.define({
  create: () => "",
  update: (old, { effects }) => effects.find((effect) => effect.is(setPath))?.value ?? old,
  provide: (field) =>
    invertedEffects.of(({ effects, startState }) =>
      effects.some((effect) => effect.is(setPath)) ? [setPath.of(startState.field(field))] : [],
    ),
});

export function sourceOf({ state }: EditorView): Source {
  return { path: state.field(pathField), text: state.doc.toString() };
}

export function replaceSource(view: EditorView, { path, text }: Source): void {
  const isFirst = view.state.field(pathField) === "";
  view.dispatch({
    changes: { from: 0, to: view.state.doc.length, insert: text },
    effects: setPath.of(path),
    annotations: [isolateHistory.of("full"), Transaction.addToHistory.of(!isFirst)],
    selection: { anchor: 0 },
    scrollIntoView: true,
  });
}
