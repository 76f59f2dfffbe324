//! Text and CSV: integers in declaration order, or in the order of a header row.

use super::cells::{self, Row};
use super::filling::Filling;
use super::header::{self, Column};
use super::{Schema, ValueError, number};
use crate::text::{counted, quoted};

pub fn read(schema: Schema<'_>, text: &str) -> Result<Vec<u64>, ValueError> {
    let mut filling = Filling::new(schema);
    let mut rows = cells::rows(text).peekable();
    let Some(names) = rows.next_if(|&row| header::is_header(row)) else {
        read_in_order(&mut filling, 0..schema.words(), rows)?;
        return filling.finish();
    };
    let columns = header::columns(&filling, names).map_err(|error| error.on_line(names.line))?;
    if rows.peek().is_some_and(|row| row.cells().count() == columns.len()) {
        read_down_columns(&mut filling, &columns, rows)?;
    } else {
        read_in_order(&mut filling, columns.into_iter().flatten(), rows)?;
    }
    filling.finish()
}

/// Gives each cell to the next of `positions`, wherever the lines end.
fn read_in_order<'a>(
    filling: &mut Filling<'_>,
    mut positions: impl Iterator<Item = usize>,
    rows: impl Iterator<Item = Row<'a>>,
) -> Result<(), ValueError> {
    for row in rows {
        for cell in row.cells() {
            let position = positions.next().ok_or_else(|| extra(filling, row, cell))?;
            filling.set(position, cell).map_err(|error| error.on_line(row.line))?;
        }
    }
    Ok(())
}

/// Reads a table in which each array runs down its column. Shorter columns end in empty cells,
/// which leave no trace where spaces or tabs separate the cells.
fn read_down_columns<'a>(
    filling: &mut Filling<'_>,
    columns: &[Column],
    rows: impl Iterator<Item = Row<'a>>,
) -> Result<(), ValueError> {
    if let [only] = columns {
        return read_in_order(filling, only.clone(), rows);
    }
    let mut unfinished: Vec<&Column> = columns.iter().collect();
    for (depth, row) in rows.enumerate() {
        unfinished.retain(|column| depth < column.len());
        let marks_empty_cells = row.text.contains([',', ';']);
        let (mut all, mut open) = (columns.iter(), unfinished.iter().copied());
        for cell in row.cells() {
            let column = if marks_empty_cells { all.next() } else { open.next() };
            match column.and_then(|column| column.clone().nth(depth)) {
                Some(position) => {
                    filling.set(position, cell).map_err(|error| error.on_line(row.line))?;
                }
                None if cell.is_empty() => {}
                None => return Err(extra(filling, row, cell)),
            }
        }
    }
    Ok(())
}

fn extra(filling: &Filling<'_>, row: Row<'_>, cell: &str) -> ValueError {
    let schema = filling.schema;
    let hint = match row.text.split([';', ' ', '\t']).find(|part| number::is_grouped(part)) {
        Some(grouped) => format!("; if {} has a thousands separator, remove it", quoted(grouped)),
        None => String::new(),
    };
    let value = if cell.is_empty() { "an empty cell".to_owned() } else { quoted(cell) };
    let (wanted, expectation) = (counted(schema.words(), "value"), schema.expectation());
    ValueError(format!("{value} is extra: expected {wanted}; {expectation}{hint}"))
        .on_line(row.line)
}
