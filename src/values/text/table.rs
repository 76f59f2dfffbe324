//! The rows under a header. They have its separator, and their cells keep their columns.

use super::body::{Body, RowIterator};
use super::cells::{Row, Separator};
use super::header::{Column, Columns, Header};
use super::list;
use crate::text::{counted, quoted};
use crate::values::error::ValueError;
use crate::values::filling::Filling;
use crate::values::number;

pub fn read<'a>(
    filling: &mut Filling<'_>,
    header: &Header<'_>,
    rows: impl RowIterator<'a>,
) -> Result<(), ValueError> {
    let has_row_names = rows.clone().next().is_some_and(|first| has_row_names(header, first));
    let labels = header.labels + usize::from(has_row_names);
    let body = Body { rows, separator: header.separator, labels };
    match &header.columns {
        &Columns::Numbered(count) => read_grid(filling, count, body),
        Columns::Named(columns) if columns.len() == 1 && labels == 0 => {
            read_only_column(filling, columns, body)
        }
        Columns::Named(columns) if runs_across(columns, &body) => {
            list::read(filling, columns.iter().cloned().flatten(), &body)
        }
        Columns::Named(columns) => read_down_columns(filling, columns, &body),
    }
}

/// R's `write.table` starts each row with a name in quotes, and puts nothing above it.
fn has_row_names(header: &Header<'_>, first: Row<'_>) -> bool {
    let cells = |row: Row<'_>| row.cells(header.separator).count();
    header.row.text.starts_with('"')
        && first.text.starts_with('"')
        && !first.unpadded(header.separator).ends_with('"')
        && cells(first) == cells(header.row) + 1
}

/// A matrix whose columns are only numbered. It is read row by row.
fn read_grid<'a>(
    filling: &mut Filling<'_>,
    columns: usize,
    body: Body<impl RowIterator<'a>>,
) -> Result<(), ValueError> {
    let height = body.rows.clone().count();
    match filling.slots.all.as_slice() {
        [only] => filling.admit(only, &[height, columns])?,
        _ if columns == 1 || height == 1 => {}
        _ => {
            let expectation = filling.schema.expectation();
            return Err(ValueError(format!("the columns have no names; name them: {expectation}")));
        }
    }
    for (row, width) in body.rows.clone().zip(body.widths()) {
        let mut labels = row.cells(body.separator).take(body.labels);
        let cause = match labels.find(|label| !number::looks_numeric(label)) {
            Some(label) => format!("{} names a row; put names above the columns", quoted(label)),
            None if width == columns => continue,
            None => {
                let (found, wanted) = (counted(width, "value"), counted(columns, "column"));
                format!("it has {found} under {wanted}; leave no cell blank, and add none")
            }
        };
        return Err(ValueError(cause).on_line(row.line));
    }
    list::read(filling, 0..filling.slots.words(), &body)
}

/// One name shows no separator, and may stand above a list of any form. But `1,5` above `2,5` is
/// a column of fractions, unless the name is that of a matrix.
fn read_only_column<'a>(
    filling: &mut Filling<'_>,
    columns: &[Column],
    mut body: Body<impl RowIterator<'a>>,
) -> Result<(), ValueError> {
    if body.separator == Separator::Spaces {
        let is_one_number = |row: Row<'_>| {
            let is_one_cell = row.cells(Separator::Spaces).count() <= 1;
            let text = row.unpadded(Separator::Any);
            let is_fraction = |(_, after): (_, &str)| after.parse::<u64>().is_ok();
            is_one_cell
                && text == row.unpadded(Separator::Spaces)
                && !text.contains(';')
                && text.split_once(',').is_none_or(is_fraction)
        };
        let is_column = filling.slots.all[0].shape.lengths().len() < 2
            && (columns[0].len() == 1 || body.rows.clone().nth(1).is_some())
            && body.rows.clone().all(is_one_number);
        if !is_column {
            body.separator = Separator::Any;
        }
    }
    match body.widths().all(|width| width <= 1) {
        true => read_down_columns(filling, columns, &body),
        false => list::read_all(filling, &body),
    }
}

/// Whether the values are a list in the header's order: in one long row, in a row for each name,
/// or wrapped between spaces. None of these is a table with a cell left blank.
fn runs_across<'a>(columns: &[Column], body: &Body<impl RowIterator<'a>>) -> bool {
    let Some(first) = body.widths().next().filter(|&first| first != columns.len()) else {
        return false;
    };
    let has_spaces = body.separator == Separator::Spaces;
    let is_long = |width| width > columns.len();
    is_long(first) && (has_spaces || body.rows.clone().nth(1).is_none())
        || body.widths().eq(columns.iter().map(Column::len))
            && (has_spaces || body.widths().any(is_long))
}

/// Each array runs down its column. Only the end of a shorter column may be blank.
fn read_down_columns<'a>(
    filling: &mut Filling<'_>,
    columns: &[Column],
    body: &Body<impl RowIterator<'a>>,
) -> Result<(), ValueError> {
    let mut unfinished: Vec<usize> = (0..columns.len()).collect();
    for (depth, row) in body.rows.clone().enumerate() {
        unfinished.retain(|&column| depth < columns[column].len());
        let on_line = |error: ValueError| error.on_line(row.line);
        let width = body.cells(row).count();
        // Between spaces, the columns that have ended leave no trace.
        let is_closed_up = body.separator == Separator::Spaces && width < columns.len();
        if is_closed_up && 0 < width && width < unfinished.len() {
            let (found, wanted) = (counted(width, "value"), counted(unfinished.len(), "column"));
            let cause = format!("a cell is blank: it has {found}, where {wanted} go on");
            return Err(on_line(ValueError(format!("{cause}; write 0 if that is meant"))));
        }
        for (index, cell) in body.cells(row).enumerate() {
            let column = if is_closed_up { unfinished.get(index) } else { Some(&index) };
            match column.and_then(|&column| columns.get(column)?.clone().nth(depth)) {
                Some(position) if cell.is_empty() => return Err(on_line(blank(filling, position))),
                Some(position) => {
                    filling.set(position, cell, body.separator.point()).map_err(on_line)?;
                }
                None if number::is_blank(cell) => {}
                None => return Err(body.extra(filling, row, cell)),
            }
        }
        let reached =
            if is_closed_up { width } else { unfinished.partition_point(|&it| it < width) };
        if let Some(&column) = unfinished.get(reached) {
            return Err(on_line(blank(filling, columns[column].start + depth)));
        }
    }
    let mut pairs = body.rows.clone().zip(body.rows.clone().skip(1));
    filling.missing().map_or(Ok(()), |error| {
        let gap = pairs.find(|(above, below)| below.line > above.line + 1);
        Err(error.hinting(gap.map(|(above, _)| format!("line {} holds no value", above.line + 1))))
    })
}

fn blank(filling: &Filling<'_>, position: usize) -> ValueError {
    ValueError(format!(
        "the cell for {} is blank, and only the end of a shorter column may be empty; write 0 if \
         that is meant",
        filling.slots.name_at(position)
    ))
}
