//! Lists that can be read in two ways. A declared length rules one of them out, so these checks are
//! for a file that tells its own.

use super::body::{Body, RowIterator, counts_up};
use super::cells::{self, Row, Separator};
use crate::text::quoted;
use crate::values::error::ValueError;
use crate::values::filling::Filling;
use crate::values::number;

/// The last length of the only array, if that is a matrix with several columns.
fn columns(filling: &Filling<'_>) -> Option<usize> {
    match filling.slots.all[0].shape.lengths() {
        &[_, .., columns] if columns > 1 => Some(columns as usize),
        _ => None,
    }
}

/// Fails if the first row is what pandas puts above the columns of a matrix.
pub fn check_first_row<'a>(
    filling: &Filling<'_>,
    body: &Body<impl RowIterator<'a>>,
) -> Result<(), ValueError> {
    let mut rows = body.rows.clone();
    let (Some(first), Some(_)) = (rows.next(), rows.next()) else { return Ok(()) };
    let width = body.cells(first).count();
    if !counts_up(body.cells(first), 0, 2) {
        return Ok(());
    }
    // pandas writes one character between two cells, where people tend to line them up.
    let marks =
        first.text.trim_end_matches(' ').replace(|c: char| c.is_ascii_digit() || c == '"', "");
    let has_spaces = marks.contains(' ');
    let counts_on = || counts_up(body.rows.clone().flat_map(|row| body.cells(row)), 0, 0);
    let may_be_header = marks.len() == width - 1
        && match columns(filling) {
            Some(columns) => width == columns && !(has_spaces && counts_on()),
            None => !has_spaces && body.widths().all(|other| other == width) && !counts_on(),
        };
    if !may_be_header {
        return Ok(());
    }
    let remedy = "if it does, remove it, and otherwise declare the first length";
    Err(ValueError(format!("it may only number the columns; {remedy}")).on_line(first.line))
}

/// Fails if the commas or spaces that were taken for separators may stand inside numbers, as in
/// `3,0;4,0` or in `1,234` and `5,678` with a tab between them.
pub fn check_separators<'a>(
    filling: &Filling<'_>,
    body: &Body<impl RowIterator<'a>>,
) -> Result<(), ValueError> {
    let [semicolon, tab, comma] = [';', '\t', ','].map(Separator::Mark);
    let mut separators = [semicolon, tab, Separator::Spaces, comma].into_iter();
    let Some((row, cell)) =
        separators.find_map(|separator| split_number(filling, &Body { separator, ..body.clone() }))
    else {
        return Ok(());
    };
    let (mark, remedy) = match number::is_grouped(cell) {
        true => ("a thousands separator", "write it in digits only"),
        false => ("a decimal comma", "name the separator in a first line such as `sep=;`"),
    };
    let cause = format!("{} may be one number with {mark}", quoted(cell));
    let remedy = format!("if it is, {remedy}, and otherwise declare the first length");
    Err(ValueError(format!("{cause}; {remedy}")).on_line(row.line))
}

/// The first cell that a list would split, if each cell of `table` is one number.
fn split_number<'a>(
    filling: &Filling<'_>,
    table: &Body<impl RowIterator<'a>>,
) -> Option<(Row<'a>, &'a str)> {
    let parts = |cell: &str| cells::of(cell, Separator::Any).count();
    let all = table.rows.clone().flat_map(|row| table.cells(row).map(move |cell| (row, cell)));
    let split = all.clone().filter(|(_, cell)| parts(cell) > 1);
    let first = split.clone().next()?;
    let split = split.map(|(_, cell)| cell);
    if !split.clone().all(|cell| number::is_grouped(cell) || has_decimal_comma(cell)) {
        return None;
    }

    // Nothing pads a value in a list with zeros, and few have a column of zeros alone.
    let is_padded = |cell| number::is_grouped(cell) && (cell.contains(",0") || cell.contains(" 0"));
    let is_whole = |cell: &str| cell.trim_end_matches('0').ends_with(',');
    let has_signs = filling.slots.all[0].element.float().is_some()
        || split.clone().any(is_padded)
        || split.clone().count() > 1 && split.clone().all(is_whole);
    let (height, is_column) = (table.rows.clone().count(), table.widths().all(|width| width <= 1));
    let are_matrix_rows = columns(filling)
        .is_some_and(|columns| all.clone().all(|(_, cell)| parts(cell) % columns == 0));
    let is_doubtful = match (are_matrix_rows, is_column) {
        (true, true) => false,
        // MATLAB writes a matrix as `1,2;3,4`.
        (true, false) => height > 1 || has_signs,
        (false, true) => {
            // Only the last line of a wrapped list is short.
            let is_ragged = all.take(height - 1).any(|(_, cell)| parts(cell) == 1);
            has_signs || is_ragged || first.0.text.contains(';')
        }
        (false, false) => true,
    };
    is_doubtful.then_some(first)
}

/// `-3,5`, `1.234,5` or `1,5E+03`
fn has_decimal_comma(cell: &str) -> bool {
    cell.split_once(',').is_some_and(|(units, fraction)| {
        let digits = fraction.split(['e', 'E']).next().unwrap_or_default();
        let has_units = units.replace('\u{2212}', "-").parse::<i128>().is_ok()
            || number::is_grouped(&units.replace('.', " "));
        has_units && !digits.is_empty() && digits.bytes().all(|digit| digit.is_ascii_digit())
    })
}
