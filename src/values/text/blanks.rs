//! Blank cells that look like layout, and would shift all later values. A declared length shows
//! that one is missing, so these checks are for a file that tells its own.

use super::body::RowIterator;
use super::cells::{Row, Separator};
use crate::values::error::ValueError;

/// `rows` are a header, and one value to a row. An empty line among them is how a spreadsheet saves
/// a blank cell, unless it stands beside a comment or the whole file is double-spaced.
pub fn check_column<'a>(rows: impl RowIterator<'a>) -> Result<(), ValueError> {
    let pairs = rows.clone().zip(rows.skip(1));
    let pairs = pairs.filter(|(above, below)| above.comment().or(below.comment()).is_none());
    let mut steps = pairs.map(|(above, below)| (above.line, below.line - above.line));
    let usual = steps.clone().map(|(_, step)| step).min().unwrap_or(1);
    steps.find(|&(_, step)| step > usual).map_or(Ok(()), |(line, _)| Err(blank(line + usual)))
}

/// `lines` include those without values. If all rows have the same number of one mark, and one of
/// them is full, they are a grid, which may have blank cells only after its last value.
pub fn check_grid<'a>(lines: impl RowIterator<'a>) -> Result<(), ValueError> {
    let width = |row: Row<'_>| row.cells(Separator::Any).count();
    let rows = lines.clone().filter(|&row| row.cells(Separator::Any).next().is_some());
    let Some(first) = rows.clone().next() else { return Ok(()) };
    let Some(mark) = [';', '\t', ','].into_iter().find(|&mark| first.text.contains(mark)) else {
        return Ok(());
    };
    let columns = |row: Row<'_>| row.text.matches(mark).count() + 1;
    let (full, separator) = (columns(first), Separator::Mark(mark));
    let is_full = |row: Row<'_>| row.cells(separator).filter(|it| !it.is_empty()).count() == full;
    if rows.clone().any(|row| columns(row) != full || width(row) > full)
        || !rows.clone().any(is_full)
    {
        return Ok(());
    }
    let last = rows.last().unwrap_or(first);
    let has_blank = |&row: &Row<'_>| match row.line == last.line {
        true => row.cells(separator).any(str::is_empty),
        false => (first.line..last.line).contains(&row.line) && !is_full(row),
    };
    lines
        .filter(|&row| columns(row) == full)
        .find(has_blank)
        .map_or(Ok(()), |it| Err(blank(it.line)))
}

fn blank(line: usize) -> ValueError {
    let remedy = "write 0 if that is meant, or remove the blank, or declare the first length";
    ValueError(format!("it may hold a blank cell, which would shift the later values; {remedy}"))
        .on_line(line)
}
