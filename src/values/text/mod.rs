//! Text and CSV. With a header row it is a table, and without one a bare list.

pub mod cells;
mod header;
mod list;
mod table;

use super::error::ValueError;
use super::filling::Filling;
use cells::{Row, Separator};
use list::Body;

pub fn read(filling: &mut Filling<'_>, text: &str) -> Result<(), ValueError> {
    let mut rows = cells::rows(text).peekable();
    let hint = rows.peek().copied().and_then(separator_hint);
    let rows = rows.skip(usize::from(hint.is_some()));
    let header = header::find(filling, rows.clone(), hint)?;
    let header_line = header.as_ref().map_or(0, |header| header.row.line);
    let rows = rows.filter(move |row| row.line > header_line && row.comment().is_none());
    match header {
        Some(header) => table::read(filling, &header, rows),
        None => {
            let body = Body { rows, separator: hint.unwrap_or(Separator::Any), labels: 0 };
            list::read_all(filling, &body)
        }
    }
}

/// Excel reads and writes a first line that names the separator: `sep=;`.
fn separator_hint(row: Row<'_>) -> Option<Separator> {
    let (key, mark) = row.text.trim_start_matches('"').split_once('=')?;
    let separator = match mark.chars().next() {
        Some(mark @ (',' | ';' | '|' | ':' | '\t')) => Separator::Mark(mark),
        _ => Separator::Any,
    };
    key.eq_ignore_ascii_case("sep").then_some(separator)
}
