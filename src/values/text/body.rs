//! The rows that hold values, and what may explain that they hold too many.

use super::cells::{Row, Separator};
use crate::text::quoted;
use crate::values::error::ValueError;
use crate::values::filling::Filling;
use crate::values::number;

pub trait RowIterator<'a>: Iterator<Item = Row<'a>> + Clone {}

impl<'a, T: Iterator<Item = Row<'a>> + Clone> RowIterator<'a> for T {}

/// The rows that hold values.
#[derive(Clone)]
pub struct Body<R> {
    pub rows: R,
    pub separator: Separator,
    /// How many cells at the start of each row only label it.
    pub labels: usize,
}

impl<'a, R: RowIterator<'a>> Body<R> {
    pub fn cells(&self, row: Row<'a>) -> impl Iterator<Item = &'a str> + Clone + use<'a, R> {
        row.cells(self.separator).skip(self.labels)
    }

    /// How many values each row has.
    pub fn widths(&self) -> impl Iterator<Item = usize> + Clone {
        self.rows.clone().map(|row| self.cells(row).count())
    }

    /// The error for a `cell` of `row` that no word is left for.
    pub fn extra(&self, filling: &Filling<'_>, row: Row<'_>, cell: &str) -> ValueError {
        let value = if cell.is_empty() { "an empty cell".to_owned() } else { quoted(cell) };
        let wanted = filling.amount(filling.slots.words());
        let expectation = filling.schema.expectation();
        let error = ValueError(format!("{value} is extra: expected {wanted}; {expectation}"));
        error.hinting(self.cause_of_extra()).on_line(row.line)
    }

    fn cause_of_extra(&self) -> Option<String> {
        let parts = || self.rows.clone().flat_map(|row| row.text.split([';', ' ', '\t']));
        let has_other_separator = self
            .rows
            .clone()
            .any(|row| row.text.contains(';') || row.cells(Separator::Spaces).nth(1).is_some());
        let has_decimal_comma = |part: &&str| {
            part.split_once(',').is_some_and(|(units, fraction)| {
                units.parse::<i64>().is_ok() && fraction.parse::<u64>().is_ok()
            })
        };
        let first_cells = self.rows.clone().filter_map(|row| self.cells(row).next());
        let first_row = self.cells(self.rows.clone().next()?);
        if self.widths().all(|width| width > 1) && counts_up(first_cells, 1, 2) {
            Some("if the first column numbers the rows, remove it".to_owned())
        } else if self.rows.clone().nth(1).is_some() && counts_up(first_row, 0, 1) {
            Some("if the first row numbers the columns, remove it".to_owned())
        } else if let Some(grouped) = parts().find(|part| number::is_grouped(part)) {
            Some(format!("if {} has a thousands separator, remove it", quoted(grouped)))
        } else {
            let is_column = self.widths().all(|width| width <= 2);
            let part =
                parts().find(has_decimal_comma).filter(|_| has_other_separator || is_column)?;
            Some(format!("if {} has a decimal comma, write a whole number", quoted(part)))
        }
    }
}

/// Whether `cells` are at least `fewest` numbers in a row, the first of them at most `latest_start`.
pub fn counts_up<'a>(
    cells: impl Iterator<Item = &'a str>,
    latest_start: usize,
    fewest: usize,
) -> bool {
    let numbers: Option<Vec<usize>> = cells.map(|cell| cell.parse().ok()).collect();
    numbers.is_some_and(|all| {
        all.len() >= fewest
            && all[0] <= latest_start
            && all.iter().copied().eq(all[0]..all[0] + all.len())
    })
}
