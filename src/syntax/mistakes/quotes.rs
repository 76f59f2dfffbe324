//! Recognises a text or a character in the wrong quotes.

use super::{Line, Surroundings};
use crate::syntax::source::excerpt;
use crate::syntax::{Code, Diagnostic, Flaw, Span, Token};

/// What word processors put for `"` and `'`, in English, German and French.
const DOUBLE: [char; 7] = ['"', '“', '”', '„', '«', '»', '＂'];
const SINGLE: [char; 5] = ['\'', '‘', '’', '‚', '＇'];

impl<S: Surroundings> Line<'_, S> {
    /// `“lib.s”`, `"lib.s”`, `‘a’`, and `'lib.s'` where only a text can stand.
    pub(super) fn foreign_quotes(&self) -> Option<Diagnostic> {
        let error = self.error?;
        let (Token::Flawed(Flaw::StrayCharacter | Flaw::UnclosedQuote), at) =
            (error.found, error.at)
        else {
            return None;
        };
        let source = &self.sources[at.file];
        let line = source.line_of(at.start);
        let rest = &source.line(line)[(at.start - source.line_start(line)) as usize..];
        let opener = rest.chars().next()?;
        let kind = [&DOUBLE[..], &SINGLE].into_iter().find(|kind| kind.contains(&opener))?;
        let (inside, after) = rest[opener.len_utf8()..].split_once(kind)?;
        let written = &rest[..rest.len() - after.len()];
        let is_text = kind == DOUBLE || error.expects("text") && inside.chars().nth(1).is_some();
        // French sets its quotes off with spaces.
        let inside = if opener == '«' { inside.trim() } else { inside };
        let ours = if is_text { format!("\"{inside}\"") } else { format!("'{inside}'") };
        let span = Span { end: at.start + written.len() as u32, ..at };
        let error = match written
            .chars()
            .next()
            .into_iter()
            .chain(written.chars().last())
            .find(|it| !it.is_ascii())
        {
            Some(quote) => {
                let message =
                    format!("`{quote}` (U+{:04X}) is a typographic quote", u32::from(quote));
                Diagnostic::new(Code::StrayCharacter, span, message)
            }
            None if ours == written => return None,
            None => Diagnostic::new(Code::StrayCharacter, span, "a text goes in double quotes"),
        };
        Some(error.fix(format!("write `{}`", excerpt(&ours)), span, ours))
    }
}
