//! Diagnostics with their source lines, drawn by ariadne.
//!
//! Ariadne is given only the lines that it will show, made safe and cut to a readable length, so
//! the work for one diagnostic does not grow with the file.

use super::{location, steers_terminal};
use crate::limits;
use crate::syntax::{Diagnostic, Severity, Sources, Span};
use crate::text::{counted, printable};
use ariadne::{Cache, Color, Config, Fmt, Label, Report, ReportKind, Source};
use std::fmt;
use std::ops::Range;

/// Characters of a long line that are shown before a span's start, and from it on.
const SHOWN_BEFORE: usize = 80;
const SHOWN_FROM: usize = 100;

pub fn render(diagnostics: &[Diagnostic], sources: &Sources, colour: bool) -> String {
    let (drawn, left_out) = diagnostics.split_at(diagnostics.len().min(limits::DIAGNOSTICS_DRAWN));
    let mut text: String =
        drawn.iter().map(|diagnostic| draw(diagnostic, sources, colour)).collect();
    if !left_out.is_empty() {
        let count = counted(left_out.len(), "more diagnostic");
        text += &format!("note: {count} not shown; `--message-format short` lists them\n");
    }
    text
}

fn draw(diagnostic: &Diagnostic, sources: &Sources, colour: bool) -> String {
    let severity = diagnostic.code.severity();
    let tint = if severity == Severity::Error { Color::Red } else { Color::Yellow };
    let title = format!("{severity}[{}]", diagnostic.code).fg(colour.then_some(tint));
    let heading = format!("{title}: {}\n", printable(&diagnostic.message));
    let Some(span) = diagnostic.span else {
        let help = diagnostic.remedies().map(|remedy| format!("  help: {}\n", printable(remedy)));
        return heading + &help.collect::<String>();
    };

    let label = diagnostic.label.as_str();
    let related = diagnostic.related.iter().map(|it| (it.span, &*it.message, Color::Blue));
    let mut excerpts = Excerpts(Vec::new());
    let mut labels = Vec::new();
    for (id, (span, message, tint)) in [(span, label, tint)].into_iter().chain(related).enumerate()
    {
        let excerpt = Excerpt::new(span, sources);
        let label = Label::new((id, excerpt.marked.clone())).with_message(printable(message));
        labels.push(label.with_color(tint).with_order(id as i32));
        excerpts.0.push(excerpt);
    }
    let mut report = Report::build(ReportKind::Error, (0, excerpts.0[0].marked.clone()))
        .with_config(Config::new().with_color(colour))
        .with_labels(labels);
    report.with_helps(diagnostic.remedies().map(|remedy| printable(remedy)));
    let mut drawing = Vec::new();
    report.finish().write(&mut excerpts, &mut drawing).expect("writing to memory cannot fail");
    heading + &excerpts.finish(&String::from_utf8_lossy(&drawing))
}

/// The part of one line around the start of a span.
struct Excerpt {
    source: Source,
    line: u32,
    /// What is underlined, in characters of the excerpt.
    marked: Range<usize>,
    location: String,
}

impl Excerpt {
    fn new(span: Span, sources: &Sources) -> Excerpt {
        let file = &sources[span.file];
        let number = file.line_of(span.start);
        let line = file.line(number);
        let (before, from) =
            line.split_at(line.len().min((span.start - file.line_start(number)) as usize));
        let cut_before = before.char_indices().rev().nth(SHOWN_BEFORE).map(|(at, _)| at);
        let cut_from = from.char_indices().nth(SHOWN_FROM).map(|(at, _)| at);
        let (before, from) =
            (&before[cut_before.unwrap_or(0)..], &from[..cut_from.unwrap_or(from.len())]);
        let ellipsis = |cut: Option<usize>| if cut.is_some() { "…" } else { "" };

        let start = before.chars().count() + usize::from(cut_before.is_some());
        let length = from.char_indices().take_while(|&(at, _)| at < span.range().len()).count();
        // The last space gives a span at the end of the line something to point at.
        let text = format!("{}{before}{from}{} ", ellipsis(cut_before), ellipsis(cut_from));
        let text: String = text.chars().map(visible).collect();
        Excerpt {
            source: Source::from(text),
            line: number,
            marked: start..start + length.max(1),
            location: printable(&location(span, sources)).into_owned(),
        }
    }
}

/// One character for one, so that columns stay where they are.
fn visible(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\t' => character,
        '\0'..='\x1F' => char::from_u32(CONTROL_PICTURES + u32::from(character)).unwrap_or(' '),
        _ if steers_terminal(character) => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

struct Excerpts(Vec<Excerpt>);

/// Stands for an excerpt's name in the drawing. Nothing else there can hold this character.
const NAME: char = '\0';

impl Excerpts {
    /// Drops ariadne's heading, and gives each excerpt its place in the file: to ariadne, every one
    /// is line 1 of a file of its own.
    fn finish(&self, drawing: &str) -> String {
        let digits = self.0.iter().map(|excerpt| excerpt.line.ilog10() as usize + 1).max();
        let digits = digits.unwrap_or(1);
        let indent = " ".repeat(digits - 1);
        let mut excerpts = self.0.iter();
        let mut awaited_line = None;
        let mut text = String::new();
        for line in drawing.lines().skip(1).map(str::trim_end) {
            if let Some((before, after)) = line.split_once(NAME)
                && let Some(excerpt) = excerpts.next()
            {
                let after = after.trim_start_matches(|c: char| c == ':' || c.is_ascii_digit());
                text += &format!("{indent}{before}{}{after}", excerpt.location);
                awaited_line = Some(excerpt.line);
            } else if let Some(number) = awaited_line.take_if(|_| line.contains("1 │")) {
                text += &line.replacen("1 │", &format!("{number:digits$} │"), 1);
            } else if line.starts_with(' ') || !line.contains('╯') {
                text += &format!("{indent}{line}");
            } else {
                text += &line.replacen('─', &"─".repeat(digits), 1);
            }
            text.push('\n');
        }
        text
    }
}

impl Cache<usize> for Excerpts {
    type Storage = String;

    fn fetch(&mut self, id: &usize) -> Result<&Source, impl fmt::Debug> {
        self.0.get(*id).map(|excerpt| &excerpt.source).ok_or("no such excerpt")
    }

    fn display<'a>(&self, _: &'a usize) -> Option<impl fmt::Display + 'a> {
        Some(NAME)
    }
}
