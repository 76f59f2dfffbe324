//! Recognises the notation of textbooks and of other assemblers, where no one word gives it away.

use super::{Line, Surroundings, foreign};
use crate::syntax::source::excerpt;
use crate::syntax::{Code, Diagnostic, Directive, Flaw, Token};

impl<S: Surroundings> Line<'_, S> {
    /// `3 LOAD x`, `3: LOAD x` and `3. LOAD x`, as copied from a printed listing.
    pub(super) fn line_number(&self) -> Option<Diagnostic> {
        let digits = self.text(0).strip_suffix('.').unwrap_or(self.text(0));
        let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        let next = 1 + usize::from(self.token(1) == Some(Token::Colon));
        let &(Token::Name | Token::Directive(_), statement) = self.words.get(next)? else {
            return None;
        };
        is_number.then(|| {
            let number = self.words[0].1;
            Diagnostic::new(Code::ForeignHabit, number, "a line does not start with a number")
                .fix("remove it", number.to(statement.before()), "")
                .help("a jump goes to a label, such as `again:`")
        })
    }

    /// `x: 5`.
    pub(super) fn labelled_value(&self) -> Option<Diagnostic> {
        let (name, label) = self.label?;
        let tokens = [0, 1, 2].map(|index| self.token(index));
        let is_value = matches!(
            tokens,
            [Some(Token::Number(_)), None, _] | [Some(Token::Minus), Some(Token::Number(_)), None]
        );
        is_value.then(|| {
            let ours = format!(".data {} = {}", self.sources.text(name), self.rest(0));
            Diagnostic::new(Code::ForeignHabit, self.span, "a label does not declare a cell").fix(
                format!("write `{}`", excerpt(&ours)),
                label.to(self.span),
                ours,
            )
        })
    }

    /// `.data` alone.
    pub(super) fn data_section(&self) -> Option<Diagnostic> {
        matches!(self.words[..], [(Token::Directive(Directive::Data), _)]).then(|| {
            Diagnostic::new(Code::ForeignHabit, self.span, "`.data` does not start a section")
                .help("name the cells on its line, like `.data t, one = 1`")
                .help(format!("or {}", foreign::NO_SECTIONS))
        })
    }

    /// `LOAD [x]`, `LOAD m[i, j]`.
    pub(super) fn foreign_brackets(&self) -> Option<Diagnostic> {
        let error = self.error?;
        let (message, span, ours) = match error.found {
            Token::OpenBracket if self.is_operation(0) && error.at == self.words[1].1 => {
                let bracketed = error.at.to(self.span);
                let text = self.sources[bracketed.file].text.get(bracketed.range())?;
                ("a cell is named without brackets", bracketed, text[1..].strip_suffix(']')?.trim())
            }
            Token::Comma if error.expects("]") => {
                ("each dimension has its own brackets", error.at, "][")
            }
            _ => return None,
        };
        let before = self.sources.text(self.span.to(span.before()));
        let after = self.sources.text(span.after().to(self.span)).trim_start();
        let remedy = format!("write `{}`", excerpt(&format!("{before}{ours}{after}")));
        Some(Diagnostic::new(Code::ForeignHabit, span, message).guess(remedy, span, ours))
    }

    /// `\x`, for a macro's parameter.
    pub(super) fn escaped_parameter(&self) -> Option<Diagnostic> {
        let error = self.error.filter(|it| it.found == Token::Flawed(Flaw::StrayCharacter))?;
        let name = self.sources.text(error.at.to(self.span)).strip_prefix('\\')?;
        name.starts_with(char::is_alphabetic).then(|| {
            Diagnostic::new(Code::ForeignHabit, error.at, "a parameter goes by its plain name").fix(
                "remove the `\\`",
                error.at,
                "",
            )
        })
    }

    /// `next-item:`.
    pub(super) fn hyphenated_label(&self) -> Option<Diagnostic> {
        let error = self.error.filter(|error| error.found == Token::Colon)?;
        let span = self.span.to(error.at.before());
        let name = self.sources.text(span);
        let is_label = self.token(0) == Some(Token::Name)
            && name.contains('-')
            && name.chars().all(|it| it.is_alphanumeric() || matches!(it, '-' | '_'));
        is_label.then(|| {
            let ours = name.replace('-', "_");
            Diagnostic::new(Code::ForeignHabit, span, "a name cannot hold a `-`").fix(
                format!("write `{}`", excerpt(&ours)),
                span,
                ours,
            )
        })
    }
}
