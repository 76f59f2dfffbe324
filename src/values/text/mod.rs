//! Text and CSV. With a header row it is a table, and without one a bare list.

mod blanks;
mod body;
pub mod cells;
mod doubts;
mod header;
mod list;
mod table;

use super::error::ValueError;
use super::filling::Filling;
use body::Body;
use cells::{Row, Separator};

pub fn read(filling: &mut Filling<'_>, text: &str) -> Result<(), ValueError> {
    let mut rows = cells::rows(text).peekable();
    let hint = rows.peek().copied().and_then(separator_hint);
    let rows = rows.skip(usize::from(hint.is_some()));
    let header = header::find(filling, rows.clone(), hint)?;
    let header_line = header.as_ref().map_or(0, |header| header.row.line);
    let is_in_body = move |row: &Row<'_>| row.line > header_line && row.comment().is_none();
    let (rows, is_open) = (rows.filter(is_in_body), filling.schema.is_open());
    match &header {
        Some(header) => table::read(filling, header, rows.clone())?,
        None => {
            let separator = hint.unwrap_or(Separator::Any);
            let body = Body { rows: rows.clone(), separator, labels: 0 };
            list::read_all(filling, &body)?;
            if is_open {
                doubts::check_first_row(filling, &body)?;
            }
        }
    }
    // A row with a label is never blank.
    if !is_open || header.as_ref().is_some_and(|header| header.labels > 0) {
        return Ok(());
    }
    if header.is_some() && rows.clone().count() == filling.found() {
        return blanks::check_column(cells::rows(text).filter(move |row| row.line >= header_line));
    }
    let first_line = rows.map(|row| row.line).next().unwrap_or_default();
    blanks::check_grid(
        cells::lines(text).filter(is_in_body).filter(move |it| it.line >= first_line),
    )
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
