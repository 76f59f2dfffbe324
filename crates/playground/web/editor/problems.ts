// The assembler's diagnostics, as marks in the editor and as a list under it.

import { type Action, type Diagnostic as Mark, setDiagnostics } from "@codemirror/lint";
import type { Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import { byId, element } from "../dom";
import type { Diagnostic, Place } from "../work/protocol";

export function showProblems(view: EditorView, path: string, diagnostics: Diagnostic[]): void {
  const marks = diagnostics.map((diagnostic) => markOf(view.state.doc, path, diagnostic));
  view.dispatch(setDiagnostics(view.state, marks));
  byId("problems", HTMLElement).replaceChildren(...marks.map((mark) => listed(view, mark)));
}

function markOf(text: Text, path: string, diagnostic: Diagnostic): Mark {
  const { severity, code, message, help, related, suggestions, file, line } = diagnostic;
  const isHere = (place: Partial<Place>): place is Place => place.file === path;
  // A problem in an included file is marked where this one leads to it.
  const place = [diagnostic as Partial<Place>, ...related].find(isHere);
  const elsewhere = file && file !== path ? `${file}:${line}: ` : "";
  const action = (suggestion: Diagnostic["suggestions"][number]): Action => ({
    name: suggestion.message,
    apply(view): void {
      if (!view.state.doc.eq(text)) return;
      view.dispatch({ changes: { ...rangeOf(text, suggestion), insert: suggestion.replacement } });
    },
  });
  return {
    ...(place ? rangeOf(text, place) : { from: 0, to: 0 }),
    severity,
    source: code,
    message: [elsewhere + message, ...help.slice(0, 1)].join("; "),
    actions: suggestions.filter(isHere).map(action),
  };
}

function rangeOf(text: Text, place: Place): { from: number; to: number } {
  const offset = (number: number, column: number): number => {
    const line = text.line(Math.min(number, text.lines));
    return line.from + [...line.text].slice(0, column - 1).join("").length;
  };
  return { from: offset(place.line, place.column), to: offset(place.end_line, place.end_column) };
}

function listed(view: EditorView, mark: Mark): HTMLElement {
  const onclick = (): void => {
    const anchor = Math.min(mark.from, view.state.doc.length);
    view.dispatch({ selection: { anchor }, scrollIntoView: true });
    view.focus();
  };
  const line = view.state.doc.lineAt(mark.from).number;
  const where = element("b", {}, `Line ${line}: ${mark.severity} ${mark.source}`);
  const link = element("button", { type: "button", onclick }, where, " ", mark.message);
  return element("li", { className: mark.severity }, link);
}
