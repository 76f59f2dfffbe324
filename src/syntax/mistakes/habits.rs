//! Recognises the habits that people bring from other assemblers.

use super::foreign::{self, Declares, Equivalent};
use super::{Line, Surroundings};
use crate::isa::Mnemonic;
use crate::syntax::source::excerpt;
use crate::syntax::{Code, Diagnostic, Directive, Token};

impl<S: Surroundings> Line<'_, S> {
    pub(super) fn declaring_word(&self, index: usize) -> Option<Declares> {
        foreign::declaring_word(self.text(index))
    }

    /// `x: WORD 5`, `x DAT 5`, `N EQU 5`.
    pub(super) fn foreign_declaration(&self) -> Option<Diagnostic> {
        let has_value = matches!(self.token(2), Some(Token::Number(_)));
        let (name, start, word) = match self.label {
            Some((name, label)) if self.declaring_word(0).is_some() => {
                // After a label, `.data x y` is still our own directive gone wrong.
                let is_ours = matches!(self.token(0), Some(Token::Directive(_)));
                if is_ours && self.token(1) == Some(Token::Name) {
                    return None;
                }
                (name, label, 0)
            }
            _ if self.token(0) != Some(Token::Name) => return None,
            _ if self.is_operation(0) && (!has_value || self.text(1) == "=") => return None,
            _ if foreign::mnemonic(self.text(0)).is_some() && !has_value => return None,
            _ if foreign::mnemonic(self.text(0)).is_some() && self.text(1) == "=" => return None,
            _ => (self.words[0].1, self.span, 1),
        };
        let (name, values) = (self.sources.text(name), self.rest(word + 1));
        let ours = match (self.declaring_word(word)?, values) {
            (Declares::Constant, "") => return None,
            (Declares::Constant, _) => format!(".const {name} = {values}"),
            (_, "" | "?") | (Declares::Space, "1") => format!(".data {name}"),
            (Declares::Space, _) => format!(".data {name}[{values}]"),
            (Declares::Values, _) => match values.split(',').count() {
                1 => format!(".data {name} = {values}"),
                length => format!(".data {name}[{length}] = {{{values}}}"),
            },
        };
        let message = format!("`{}` does not declare a name here", self.text(word));
        let error = Diagnostic::new(Code::ForeignHabit, self.words[word].1, message);
        let error = error.fix(format!("write `{}`", excerpt(&ours)), start.to(self.span), ours);
        Some(if self.text(word).eq_ignore_ascii_case("const") {
            let constant = format!("for a constant used as `#{name}`, write `.const {name} = ");
            error.help(format!("{constant}{}`", excerpt(values)))
        } else {
            error
        })
    }

    /// `loop LOAD x`, or `loop` alone.
    pub(super) fn missing_colon(&self) -> Option<Diagnostic> {
        let (Token::Name, span) = self.words[0] else { return None };
        let name = self.text(0);
        let is_target = self.surroundings.is_jump_target(name);
        let is_unknown = !self.is_operation(0) && foreign::mnemonic(name).is_none();
        let second = match foreign::mnemonic(self.text(1)) {
            Some(Equivalent::Renamed(ours) | Equivalent::Immediate(ours)) => Mnemonic::parse(ours),
            _ => Mnemonic::parse(self.text(1)),
        };
        let is_label = match (self.token(1), self.token(2)) {
            (None, _) => is_target && !self.is_operation(0),
            (Some(Token::Name), _) if is_target && !self.is_operation(0) => true,
            // `BRA halt` is a jump to a label, but `end HALT` is no use of `END`.
            (_, None) => {
                (is_unknown
                    || is_target
                    || foreign::takes_no_operand(name) && !self.is_operation(0))
                    && second == Some(Mnemonic::Halt)
            }
            (_, Some(Token::Name | Token::Hash | Token::Number(_))) => {
                (!self.is_operation(0) || is_target) && (second.is_some() || self.is_operation(1))
            }
            _ => false,
        };
        is_label.then(|| {
            Diagnostic::new(Code::MissingColon, span, format!("the label `{name}` has no colon"))
                .fix(format!("write `{name}:`"), span.after(), ":")
        })
    }

    /// `data x`, for `.data x`.
    pub(super) fn missing_dot(&self) -> Option<Diagnostic> {
        let (word, span) = (self.text(0), self.words[0].1);
        let dotted = format!(".{}", word.to_ascii_lowercase());
        let directive = Directive::parse(&dotted).filter(|_| !self.is_operation(0))?;
        // Elsewhere these two are instructions, which have their own advice.
        if matches!(directive, Directive::Input | Directive::Output) && word != &dotted[1..] {
            return None;
        }
        let error = Diagnostic::new(Code::ForeignHabit, span, "a directive starts with a dot");
        Some(error.fix(format!("write `{dotted}`"), span, dotted))
    }

    /// `LOAD =5`.
    pub(super) fn foreign_immediate(&self) -> Option<Diagnostic> {
        let &(Token::Equals, sign) = self.words.get(1)? else { return None };
        self.is_operation(0).then(|| {
            let ours = format!("write `{} #{}`", self.text(0), excerpt(self.rest(2)));
            Diagnostic::new(Code::ForeignHabit, sign, "an immediate starts with `#`, not `=`")
                .fix(ours, sign, "#")
        })
    }

    /// `LDA x`, `LOADI 5`, `INP`.
    pub(super) fn foreign_mnemonic(&self) -> Option<Diagnostic> {
        let (word, span) = (self.text(0), self.words[0].1);
        let equivalent = foreign::mnemonic(word).filter(|_| !self.is_operation(0))?;
        let message = format!("`{word}` is another assembler's instruction");
        let error = Diagnostic::new(Code::ForeignHabit, span, message);
        Some(match equivalent {
            Equivalent::Renamed(ours) => error.fix(format!("write `{ours}`"), span, ours),
            Equivalent::Immediate(ours) => {
                let ours = format!("{ours} #{}", self.rest(1).trim_start_matches(['#', '=']));
                error.fix(format!("write `{}`", excerpt(&ours)), self.span, ours)
            }
            Equivalent::Advice(advice) => error.help(advice),
        })
    }
}
