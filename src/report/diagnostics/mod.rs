//! Shows diagnostics to people and to tools, and words those of the analyzer and of a trap.

mod difference;
mod human;
mod json;
mod planning;
mod source_error;
#[cfg(test)]
mod tests;
mod traps;

pub use difference::difference;
pub use planning::{budget_warning, plan_error, plan_warnings};
pub use source_error::SourceError;
pub use traps::{trap, trap_of_run, unsupported};

use crate::syntax::{Diagnostic, Sources, Span};
use crate::text::printable;
use std::borrow::Cow;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "std", derive(clap::ValueEnum))]
pub enum Form {
    /// With the source lines, and the remedy
    #[default]
    Human,
    /// One line each, starting with file:line:column
    Short,
    /// One JSON object a line
    Json,
}

/// The text for `diagnostics`, in whole lines. Only the human form has colour.
pub fn render(diagnostics: &[Diagnostic], sources: &Sources, form: Form, colour: bool) -> String {
    let lines = |line: fn(&Diagnostic, &Sources) -> String| {
        diagnostics.iter().map(|diagnostic| line(diagnostic, sources) + "\n").collect()
    };
    match form {
        Form::Human => human::render(diagnostics, sources, colour),
        Form::Short => lines(short_line),
        Form::Json => lines(json::line),
    }
}

fn short_line(diagnostic: &Diagnostic, sources: &Sources) -> String {
    let Diagnostic { code, message, .. } = diagnostic;
    let place = diagnostic.span.map_or(String::new(), |span| location(span, sources) + ": ");
    let mut line = format!("{place}{}[{code}]: {message}", code.severity());
    if let Some(remedy) = diagnostic.remedies().next() {
        line += &format!("; {remedy}");
    }
    for related in &diagnostic.related {
        line += &format!(" ({}: {})", location(related.span, sources), related.message);
    }
    printable(&line).into_owned()
}

/// `file:line:column`
fn location(span: Span, sources: &Sources) -> String {
    let file = &sources[span.file];
    let position = file.position(span.start);
    format!("{}:{}:{}", file.name(), position.line, position.column)
}

fn steers_terminal(character: char) -> bool {
    let separates_lines = matches!(character, '\u{2028}' | '\u{2029}');
    separates_lines || matches!(printable(character.encode_utf8(&mut [0; 4])), Cow::Owned(_))
}
