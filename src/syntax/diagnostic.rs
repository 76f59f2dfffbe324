//! What is wrong with a source, where, and what to do about it. `report::diagnostics` shows it.

use super::{Code, Severity, Span};
use crate::limits;
use std::collections::HashSet;

/// Its texts quote the source as it is: whoever shows them makes them safe to show.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub message: String,
    /// `None` if no place in a source is to blame.
    pub span: Option<Span>,
    /// A few words to write under the span.
    pub label: String,
    /// Other places that matter, such as a first declaration or the use of a macro.
    pub related: Vec<Related>,
    /// Remedies in words, besides the suggestions.
    pub help: Vec<String>,
    /// Edits of which one may be made, best first.
    pub suggestions: Vec<Suggestion>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    pub span: Span,
    pub message: String,
}

/// An edit that would remedy a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Suggestion {
    pub message: String,
    pub span: Span,
    pub replacement: String,
    /// Whether a tool may apply it unasked. Otherwise it is a guess at what was meant.
    pub machine_applicable: bool,
}

impl Diagnostic {
    pub fn new(code: Code, span: impl Into<Option<Span>>, message: impl Into<String>) -> Self {
        Diagnostic {
            code,
            message: message.into(),
            span: span.into(),
            label: code.label().to_owned(),
            related: Vec::new(),
            help: Vec::new(),
            suggestions: Vec::new(),
        }
    }

    pub fn is_error(&self) -> bool {
        self.code.severity() == Severity::Error
    }

    /// The suggestions and the help in words, best first.
    pub fn remedies(&self) -> impl Iterator<Item = &String> {
        self.suggestions.iter().map(|suggestion| &suggestion.message).chain(&self.help)
    }

    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.label = label.into();
        self
    }

    pub fn related(mut self, span: Span, message: impl Into<String>) -> Self {
        self.related.push(Related { span, message: message.into() });
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help.push(help.into());
        self
    }

    /// Adds an edit that is surely what was meant.
    pub fn fix(self, message: impl Into<String>, span: Span, text: impl Into<String>) -> Self {
        self.suggest(message.into(), span, text.into(), true)
    }

    /// Adds an edit that may be what was meant.
    pub fn guess(self, message: impl Into<String>, span: Span, text: impl Into<String>) -> Self {
        self.suggest(message.into(), span, text.into(), false)
    }

    /// Guesses that `span` is a misspelling of `nearest`, if there is one.
    pub fn did_you_mean(self, span: Span, nearest: Option<&str>) -> Self {
        match nearest {
            Some(name) => self.guess(format!("did you mean `{name}`?"), span, name),
            None => self,
        }
    }

    fn suggest(mut self, message: String, span: Span, replacement: String, sure: bool) -> Self {
        self.suggestions.push(Suggestion { message, span, replacement, machine_applicable: sure });
        self
    }
}

/// The diagnostics of one run, up to the limit, and each only once however often a macro repeats it.
#[derive(Default)]
pub struct Diagnostics {
    list: Vec<Diagnostic>,
    seen: HashSet<(Option<Span>, String, Option<Span>)>,
    has_errors: bool,
    /// The code of the first one that was left out.
    overflow: Option<Code>,
}

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.push_with(diagnostic, |kept| kept);
    }

    /// Spends the work of `complete` only on a diagnostic that is kept.
    pub fn push_with(
        &mut self,
        diagnostic: Diagnostic,
        complete: impl FnOnce(Diagnostic) -> Diagnostic,
    ) {
        self.has_errors |= diagnostic.is_error();
        if self.is_full() {
            return;
        }
        let edited = diagnostic.suggestions.first().map(|suggestion| suggestion.span);
        if !self.seen.insert((diagnostic.span, diagnostic.message.clone(), edited)) {
            return;
        }
        if self.list.len() < limits::DIAGNOSTICS {
            self.list.push(complete(diagnostic));
        } else {
            self.overflow = Some(diagnostic.code);
        }
    }

    pub fn has_errors(&self) -> bool {
        self.has_errors
    }

    pub fn is_full(&self) -> bool {
        self.overflow.is_some()
    }

    /// The diagnostics, in the order of their places.
    pub fn into_sorted(mut self) -> Vec<Diagnostic> {
        self.list.sort_by_key(|diagnostic| diagnostic.span);
        if let Some(code) = self.overflow {
            let code = if self.has_errors { Code::Limit } else { code };
            let (limit, severity) = (limits::DIAGNOSTICS, code.severity());
            let message = format!("there are more than {limit} {severity}s; the rest are left out");
            self.list.push(Diagnostic::new(code, None, message));
        }
        self.list
    }
}
