//! A diagnostic as one line of JSON. `docs/diagnostics.md` gives the shape.

use crate::syntax::{Diagnostic, Sources, Span};
use serde::Serialize;
use std::borrow::Cow;

#[derive(Serialize)]
struct Record<'a> {
    severity: String,
    code: String,
    message: &'a str,
    #[serde(flatten)]
    place: Option<SourceRange<'a>>,
    label: &'a str,
    related: Vec<Related<'a>>,
    help: Vec<&'a String>,
    suggestions: Vec<Suggestion<'a>>,
}

#[derive(Serialize)]
struct SourceRange<'a> {
    file: Cow<'a, str>,
    line: u32,
    column: u32,
    end_line: u32,
    end_column: u32,
}

#[derive(Serialize)]
struct Related<'a> {
    message: &'a str,
    #[serde(flatten)]
    place: SourceRange<'a>,
}

#[derive(Serialize)]
struct Suggestion<'a> {
    message: &'a str,
    #[serde(flatten)]
    place: SourceRange<'a>,
    replacement: &'a str,
    machine_applicable: bool,
}

pub fn line(diagnostic: &Diagnostic, sources: &Sources) -> String {
    let place = |span: Span| {
        let file = &sources[span.file];
        let (start, end) = (file.position(span.start), file.position(span.end));
        SourceRange {
            file: file.name(),
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
        }
    };
    let related = diagnostic.related.iter();
    let suggestions = diagnostic.suggestions.iter().map(|suggestion| Suggestion {
        message: &suggestion.message,
        place: place(suggestion.span),
        replacement: &suggestion.replacement,
        machine_applicable: suggestion.machine_applicable,
    });
    let record = Record {
        severity: diagnostic.code.severity().to_string(),
        code: diagnostic.code.to_string(),
        message: &diagnostic.message,
        place: diagnostic.span.map(place),
        label: &diagnostic.label,
        related: related
            .map(|it| Related { message: &it.message, place: place(it.span) })
            .collect(),
        help: diagnostic.remedies().collect(),
        suggestions: suggestions.collect(),
    };
    let json = serde_json::to_string(&record).expect("a record is only text and numbers");
    // JSON lets some characters through that would steer a terminal.
    let escaped = |c: char| match super::steers_terminal(c) {
        true => c.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}")).collect(),
        false => String::from(c),
    };
    json.chars().map(escaped).collect()
}
