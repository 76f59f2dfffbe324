//! Values one after another, wherever the lines end.

use super::body::{Body, RowIterator};
use super::cells::Separator;
use super::doubts;
use crate::text::counted;
use crate::values::error::ValueError;
use crate::values::filling::Filling;

/// Reads all words in declaration order.
pub fn read_all<'a>(
    filling: &mut Filling<'_>,
    body: &Body<impl RowIterator<'a>>,
) -> Result<(), ValueError> {
    let grid = check_grid(filling, body);
    // A faulty cell is the better explanation of a line that has too many.
    read(filling, 0..filling.slots.words(), body)?;
    if filling.schema.is_open() && body.separator == Separator::Any {
        doubts::check_separators(filling, body)?;
    }
    grid
}

/// Gives each cell to the next of `positions`.
pub fn read<'a>(
    filling: &mut Filling<'_>,
    mut positions: impl Iterator<Item = usize>,
    body: &Body<impl RowIterator<'a>>,
) -> Result<(), ValueError> {
    let point = body.separator.point();
    for row in body.rows.clone() {
        if row.is_blank_cell()
            && let Some(position) = positions.next()
        {
            return filling.set(position, "", point).map_err(|error| error.on_line(row.line));
        }
        for cell in body.cells(row) {
            let position = positions.next().ok_or_else(|| body.extra(filling, row, cell))?;
            filling.set(position, cell, point).map_err(|error| error.on_line(row.line))?;
        }
    }
    Ok(())
}

/// A line of the only matrix holds whole rows, or a part of one. Any other grid is more likely
/// another matrix, or has a cell too few or too many.
fn check_grid<'a>(
    filling: &Filling<'_>,
    body: &Body<impl RowIterator<'a>>,
) -> Result<(), ValueError> {
    let [slot] = filling.slots.all.as_slice() else { return Ok(()) };
    let &[_, .., columns] = slot.shape.lengths() else { return Ok(()) };
    let (columns, height) = (columns as usize, body.rows.clone().count());
    let Some(first) = body.rows.clone().next().filter(|_| columns > 1 && height > 1) else {
        return Ok(());
    };
    let width = body.cells(first).count();
    if height == columns && body.widths().all(|other| other == width) {
        filling.admit(slot, &[height, width])?;
    }
    let mut column = 0;
    for (row, width) in body.rows.clone().zip(body.widths()) {
        if column + width > columns && (column > 0 || width % columns != 0) {
            let (found, declared) =
                (counted(width, "value"), filling.schema.declaration(slot.field));
            let cause = format!("its {found} run past the end of a row of {declared}");
            let remedy = format!("start each row of {columns} on a line of its own");
            return Err(ValueError(format!("{cause}; {remedy}")).on_line(row.line));
        }
        column = (column + width) % columns;
    }
    Ok(())
}
