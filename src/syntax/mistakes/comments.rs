//! Recognises the comments of other assemblers.

use super::{Line, Surroundings};
use crate::isa::Mnemonic;
use crate::syntax::{Code, Diagnostic, Span, Token, tokens};

impl<S: Surroundings> Line<'_, S> {
    /// `# comment`, alone or after a statement, and `/* comment */`.
    pub(super) fn foreign_comment(&self) -> Option<Diagnostic> {
        let at_the_fault = self.end_of_statement().and_then(|start| self.comment_at(start));
        at_the_fault.or_else(|| self.comment_at(self.lone_hash()?))
    }

    /// What follows the part of the line that parses.
    fn end_of_statement(&self) -> Option<Span> {
        let is_halt = Mnemonic::parse(self.text(0)) == Some(Mnemonic::Halt);
        match self.error {
            Some(_) if self.text(0).starts_with(['*', '%', '!', '\'']) => Some(self.words[0].1),
            _ if is_halt && self.token(1) == Some(Token::Hash) => Some(self.words[1].1),
            Some(error) if error.could_end() => Some(error.at),
            // In `LOAD x /* why */`, the `/` passes for a division.
            Some(error) if error.found == Token::Star => {
                Some(Span { start: error.at.start.checked_sub(1)?, ..error.at })
            }
            _ => None,
        }
    }

    /// A `#` with a space after it, where no immediate could start: `HLT # done`, `x DAT 5 # five`.
    fn lone_hash(&self) -> Option<Span> {
        let all = tokens(self.sources.text(self.span), self.span.file, self.span.start);
        all.clone().zip(all.skip(1)).find_map(|((before, place), (token, hash))| {
            let is_unknown_word =
                place.start == self.span.start && before == Token::Name && !self.is_operation(0);
            let is_lone = token == Token::Hash
                && (is_unknown_word || matches!(before, Token::Number(_)))
                && self.sources.text(hash.after().to(self.span)).starts_with(char::is_whitespace);
            is_lone.then_some(hash)
        })
    }

    fn comment_at(&self, start: Span) -> Option<Diagnostic> {
        let text = self.sources[start.file].text.get(start.to(self.span).range())?;
        if text.starts_with("#include") {
            let error = Diagnostic::new(Code::ForeignHabit, start, "a directive starts with a dot");
            return Some(error.fix("write `.include`", start, "."));
        }
        // After a statement, the last few are more likely a slip in it.
        let openers = ["#", "/*", "--", "*", "%", "!", "'"];
        let openers = if start.start == self.span.start { &openers[..] } else { &openers[..3] };
        let opener = openers.iter().find(|&opener| text.starts_with(opener))?;
        let span = Span { end: start.start + opener.len() as u32, ..start };
        let message = format!("`{opener}` does not start a comment");
        let error = Diagnostic::new(Code::ForeignHabit, span, message);
        let advice = "start a comment with `;` or `//`";
        if let Some(block) = self.block_from(span) {
            return Some(self.rewrite_block(error, advice, block));
        }
        // `ADD x #1` is more likely an operand too many.
        let is_remark = span.start == self.span.start || text[opener.len()..].starts_with(' ');
        Some(if is_remark { error.fix(advice, span, ";") } else { error.guess(advice, span, ";") })
    }

    /// The `/* comment */` that starts on this line, and may go on over others.
    pub fn block_comment(&self) -> Option<Span> {
        self.block_from(self.foreign_comment()?.span?)
    }

    fn block_from(&self, opener: Span) -> Option<Span> {
        const LONGEST: usize = 64 << 10;
        let rest = self.sources[opener.file].text[opener.start as usize..].strip_prefix("/*")?;
        let inside = rest.as_bytes().windows(2).take(LONGEST).position(|pair| pair == b"*/")?;
        Some(Span { end: opener.start + (inside + "/**/".len()) as u32, ..opener })
    }

    fn rewrite_block(&self, error: Diagnostic, advice: &str, block: Span) -> Diagnostic {
        let after = &self.sources[block.file].text[block.end as usize..];
        // A `;` would swallow a statement that follows on the same line.
        if !matches!(
            tokens(after, 0, 0).next(),
            None | Some((Token::EndOfLine | Token::Comment, _))
        ) {
            return error.help(format!("move it to the end of the line, and {advice}"));
        }
        let text = self.sources.text(block);
        let inside = text[2..text.len() - 2].trim_end_matches(' ').replace("\r\n", "\n");
        error.fix(advice, block, format!(";{}", inside.replace(['\r', '\n'], "\n;")))
    }
}
