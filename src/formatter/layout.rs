//! The column of each part of a line.

use super::line::{Kind, Line};

/// Columns are multiples of this.
const STEP: usize = 4;

const MNEMONIC_COLUMN: usize = 8;
const COMMENT_COLUMN: usize = 24;
const BLOCK_INDENT: usize = 2;

/// A label that reaches past this moves only its own instruction.
const LAST_MNEMONIC_COLUMN: usize = 20;

/// Code that reaches past this moves only its own comment.
const LAST_COMMENT_COLUMN: usize = 56;

/// Blocks that are deeper are not indented further.
const DEEPEST_BLOCK: usize = 16;

pub fn write(lines: &[Line<'_>]) -> String {
    let labelled = lines.iter().filter(|line| line.kind == Kind::Instruction);
    let after_labels = labelled.map(|line| width(&line.labels) + 1);
    let mnemonics = column_after(after_labels, MNEMONIC_COLUMN, LAST_MNEMONIC_COLUMN);
    let last_end = lines.first().map(|line| line.end).filter(|end| !end.is_empty()).unwrap_or("\n");
    let mut text = String::new();
    let mut codes = code_of_each(lines, mnemonics).into_iter();
    for paragraph in lines.split_inclusive(is_blank) {
        let codes: Vec<_> = codes.by_ref().take(paragraph.len()).collect();
        let commented = paragraph.iter().zip(&codes).filter(|(line, _)| line.comment.is_some());
        let after_code = commented.map(|(_, code)| width(code) + 2);
        let comments = column_after(after_code, COMMENT_COLUMN, LAST_COMMENT_COLUMN);
        // Where the comment beside the line above started, and where it goes.
        let mut above = None;
        for (line, mut code) in paragraph.iter().zip(codes) {
            above = line.comment.as_ref().and_then(|comment| {
                let beside = match above {
                    _ if !code.is_empty() => Some(comments.max(width(&code) + 2)),
                    Some((started, goes)) if started == comment.column => Some(goes),
                    _ => None,
                };
                let alone = if comment.column == 0 { 0 } else { mnemonics };
                append(&mut code, beside.unwrap_or(alone), comment.text);
                beside.map(|goes| (comment.column, goes))
            });
            // A blank line between a CR and an LF would vanish if it lost its last space.
            if code.is_empty() && text.ends_with('\r') && line.end == "\n" {
                code.push(' ');
            }
            text += &code;
            text += if line.end.is_empty() { last_end } else { line.end };
        }
    }
    text
}

/// The lines without their comments.
fn code_of_each(lines: &[Line<'_>], mnemonics: usize) -> Vec<String> {
    let mut codes = Vec::with_capacity(lines.len());
    let continues = |line: &Line<'_>| matches!(line.kind, Kind::Values { .. } | Kind::Empty);
    for statement in lines.chunk_by(|_, next| continues(next)) {
        // The lines of a list move together, so its numbers stay under each other.
        let columns = statement.iter().filter_map(|line| match line.kind {
            Kind::Values { column } => Some(column),
            _ => None,
        });
        let leftmost = columns.min().unwrap_or(0);
        codes.extend(statement.iter().map(|line| {
            let column = match line.kind {
                Kind::Empty => return line.labels.clone(),
                Kind::Directive { .. } if !line.labels.is_empty() => mnemonics,
                Kind::Directive { depth } => BLOCK_INDENT * depth.min(DEEPEST_BLOCK),
                Kind::Instruction => mnemonics,
                Kind::Values { column } => MNEMONIC_COLUMN + column - leftmost,
                Kind::Brace => 0,
            };
            let mut code = line.labels.clone();
            append(&mut code, column, &line.code);
            code
        }));
    }
    codes
}

fn is_blank(line: &Line<'_>) -> bool {
    line.kind == Kind::Empty && line.labels.is_empty() && line.comment.is_none()
}

/// The first column from `least` on that is clear of all `ends`, but for those past `most`.
fn column_after(ends: impl Iterator<Item = usize>, least: usize, most: usize) -> usize {
    ends.filter(|&end| end <= most).fold(least, usize::max).next_multiple_of(STEP)
}

/// Puts `part` at `column`, or else after one space.
fn append(line: &mut String, column: usize, part: &str) {
    let blanks = column.saturating_sub(width(line)).max(usize::from(!line.is_empty()));
    line.extend(std::iter::repeat_n(' ', blanks));
    *line += part;
}

fn width(text: &str) -> usize {
    text.chars().count()
}
