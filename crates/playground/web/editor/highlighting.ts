import {
  HighlightStyle,
  StreamLanguage,
  type StringStream,
  syntaxHighlighting,
} from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

const STYLE = HighlightStyle.define([
  { tag: tags.comment, class: "comment" },
  { tag: tags.keyword, class: "mnemonic" },
  { tag: tags.meta, class: "directive" },
  { tag: tags.labelName, class: "label" },
  { tag: tags.literal, class: "literal" },
]);

const NAME = /^[\p{XID_Start}_]\p{XID_Continue}*/u;

interface Line {
  /** Whether the line has had its instruction or directive, so that the rest is operands. */
  hasHead: boolean;
}

export function highlighting(mnemonics: string[]): Extension {
  const known = new Set(mnemonics.map((mnemonic) => mnemonic.toUpperCase()));

  function token(stream: StringStream, line: Line): string | null {
    if (stream.sol()) line.hasHead = false;
    if (stream.match(/^(;|\/\/).*/)) return "comment";
    if (stream.match(/^("(\\.|[^"\\])*"?|'(\\.|[^'\\])*'|#-?\d\w*|\d\w*|#)/)) return "literal";
    const isDirective = stream.eat(".") !== undefined;
    if (!stream.match(NAME)) {
      if (!isDirective) stream.next();
      return null;
    }
    if (line.hasHead) return null;
    if (!isDirective && stream.match(/^\s*:/, false)) return "labelName";
    line.hasHead = true;
    if (isDirective) return "meta";
    return known.has(stream.current().toUpperCase()) ? "keyword" : null;
  }

  const language = StreamLanguage.define<Line>({
    startState: () => ({ hasHead: false }),
    token,
    languageData: { commentTokens: { line: ";" } },
  });
  return [language, syntaxHighlighting(STYLE)];
}
