//! A first row that names the columns: `a`, `v` or `v[3]`, in any order.

use std::ops::Range;

use super::ValueError;
use super::cells::Row;
use super::filling::Filling;
use crate::text::quoted;

/// The positions of the words that a column holds.
pub type Column = Range<usize>;

/// No number starts as a name does. An empty first cell heads a column of row numbers.
pub fn is_header(row: Row<'_>) -> bool {
    let first = row.cells().find(|cell| !cell.is_empty());
    first.is_some_and(|cell| cell.starts_with(|c: char| c.is_alphabetic() || c == '_'))
}

/// The columns that `row` names. Together they hold each word once.
pub fn columns(filling: &Filling<'_>, row: Row<'_>) -> Result<Vec<Column>, ValueError> {
    if row.text.contains('=') {
        let remedy = "write only the numbers, in declaration order, or use `--set` or JSON";
        return Err(ValueError(format!("a text input has no `NAME = VALUE` lines; {remedy}")));
    }
    let mut named = vec![false; filling.schema.words()];
    let mut columns = Vec::new();
    for cell in row.cells() {
        let column = column(filling, cell)?;
        if let Some(position) = column.clone().find(|&position| named[position]) {
            let name = filling.name_at(position);
            return Err(ValueError(format!("the header names {name} twice; keep one of them")));
        }
        named[column.clone()].fill(true);
        columns.push(column);
    }
    match named.iter().position(|named| !named) {
        None => Ok(columns),
        Some(position) => {
            let (name, expectation) = (filling.name_at(position), filling.schema.expectation());
            Err(ValueError(format!("the column for {name} is missing; {expectation}")))
        }
    }
}

fn column(filling: &Filling<'_>, cell: &str) -> Result<Column, ValueError> {
    if cell.is_empty() {
        return Err(ValueError("a column has no name; remove it, or name it".to_owned()));
    }
    let Some((name, index)) = element(cell) else { return Ok(filling.slot(cell)?.words) };
    let slot = filling.slot(name)?;
    match (!slot.field.shape.is_scalar()).then(|| slot.field.shape.words()) {
        Some(length) if index < length => {
            let position = slot.words.start + index as usize;
            Ok(position..position + 1)
        }
        Some(length) => Err(ValueError(format!(
            "{} is out of range; name the whole array {}, or its elements from 0 to {}",
            quoted(cell),
            quoted(name),
            length - 1,
        ))),
        None => Err(ValueError(format!("{} is not an array", quoted(name)))),
    }
}

fn element(cell: &str) -> Option<(&str, u32)> {
    let (name, index) = cell.strip_suffix(']')?.split_once('[')?;
    Some((name, index.parse().ok()?))
}
