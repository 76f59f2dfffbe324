import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { lintKeymap } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import {
  EditorView,
  highlightActiveLine,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import { byId } from "../dom";
import { costGutter } from "./costs";
import { pathField } from "./file";
import { highlighting } from "./highlighting";

/** Tab is left to the browser, so that the keyboard can always leave the editor. */
export function createEditor(mnemonics: string[], onEdit: () => void): EditorView {
  return new EditorView({
    parent: byId("editor", HTMLElement),
    extensions: [
      pathField,
      costGutter,
      lineNumbers(),
      history(),
      highlightActiveLine(),
      highlightSpecialChars(),
      highlighting(mnemonics),
      EditorState.tabSize.of(8),
      // Ctrl-Enter runs the program.
      keymap.of(defaultKeymap.filter(({ key }) => key !== "Mod-Enter")),
      keymap.of([...historyKeymap, ...lintKeymap]),
      EditorView.contentAttributes.of({ "aria-label": "Source" }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onEdit()),
    ],
  });
}
