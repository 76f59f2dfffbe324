//! The row that names a table's columns: `a`, `v` or `m[3][1]`, in any order.

use std::ops::Range;

use super::body::RowIterator;
use super::cells::{Row, Separator, is_space};
use crate::text::quoted;
use crate::values::error::ValueError;
use crate::values::filling::{Filling, truth};
use crate::values::number;
use crate::values::slot::{Slot, Slots};

/// The positions of the words that a column holds. One without a name holds none.
pub type Column = Range<usize>;

pub struct Header<'a> {
    pub row: Row<'a>,
    pub separator: Separator,
    /// How many columns at the left only label the rows.
    pub labels: usize,
    pub columns: Columns,
}

pub enum Columns {
    /// Together they hold each word once.
    Named(Vec<Column>),
    /// This many, headed `0, 1, …` or `V1, V2, …` as pandas and R head those of a matrix.
    Numbered(usize),
}

/// Looks among the rows before the first that is all numbers. Those above the header are titles.
pub fn find<'a>(
    filling: &Filling<'_>,
    mut rows: impl RowIterator<'a>,
    hint: Option<Separator>,
) -> Result<Option<Header<'a>>, ValueError> {
    // `numpy.savetxt` writes its header as a comment.
    let mut commented = None;
    let mut suspect = None;
    let is_value = |cell| number::looks_numeric(cell) || truth(cell).is_some();
    while let Some(row) = rows.next() {
        if row.text.starts_with("```") {
            let cause = "it is a Markdown code fence; keep only what stands between the fences";
            return Err(ValueError(cause.to_owned()).on_line(row.line));
        }
        let candidate = Candidate::new(&filling.slots, row.comment().unwrap_or(row), hint);
        if row.comment().is_some() {
            // A word of a sentence may be a name by chance.
            let is_list = candidate.separator != Separator::Spaces;
            if candidate.has_only_names() || is_list && candidate.names > 0 {
                commented = Some(candidate);
            }
        } else if (candidate.has_only_names() || candidate.counts("", 0))
            && candidate.has_labels_below(filling, rows.clone())
        {
            return Candidate { labels: 1, is_indented: false, ..candidate }
                .into_header(filling)
                .map(Some);
        } else if candidate.has_only_names() || candidate.is_numbered() {
            return candidate.into_header(filling).map(Some);
        } else if row.cells(hint.unwrap_or(Separator::Any)).all(is_value) {
            break;
        } else if candidate.names > 0 || suspect.is_none() && candidate.is_all_words() {
            suspect = Some(candidate);
        }
    }
    // Under a header in a comment, a word is a faulty cell.
    commented.or(suspect).map(|candidate| candidate.into_header(filling)).transpose()
}

struct Candidate<'a> {
    row: Row<'a>,
    separator: Separator,
    labels: usize,
    /// It starts with a tab or a space, which may or may not end a blank cell.
    is_indented: bool,
    /// The cells after the labels, and how many of them name a field or a part of one.
    cells: Vec<&'a str>,
    names: usize,
}

impl<'a> Candidate<'a> {
    fn new(slots: &Slots<'_>, row: Row<'a>, hint: Option<Separator>) -> Candidate<'a> {
        let separator = hint.filter(|&it| it != Separator::Any).unwrap_or_else(|| separator(row));
        let is_name = |cell: &str| slots.resembling(split(cell).0).next().is_some();
        let mut cells: Vec<_> = row.cells(separator).collect();
        let labels = cells.iter().take_while(|cell| heads_labels(cell) && !is_name(cell)).count();
        cells.drain(..labels);
        let names = cells.iter().filter(|cell| is_name(cell)).count();
        let is_indented = row.text.starts_with([' ', '\t']);
        let is_indented =
            is_indented && matches!(separator, Separator::Spaces | Separator::Mark('\t'));
        Candidate { row, separator, labels, is_indented, cells, names }
    }

    fn has_only_names(&self) -> bool {
        self.names > 0 && self.names == self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    fn counts(&self, prefix: &str, first: usize) -> bool {
        let mut cells = self.cells.iter().zip(first..);
        !self.cells.is_empty() && cells.all(|(cell, index)| *cell == format!("{prefix}{index}"))
    }

    /// Only the blank above the row numbers tells pandas's header from a row of values.
    fn is_numbered(&self) -> bool {
        self.labels == 1 && !self.is_indented && self.counts("", 0)
            || self.counts("V", 1)
            || self.counts("X", 1)
    }

    /// Whether its indent is the blank above a column of row numbers. Then each row `below` has one
    /// cell more, and the program has no room for those.
    fn has_labels_below(&self, filling: &Filling<'_>, below: impl RowIterator<'a>) -> bool {
        if !self.is_indented {
            return false;
        }
        let below = below.filter(|row| row.comment().is_none());
        let (width, height) = (self.cells.len(), below.clone().count());
        let values = (width + 1) * height + if self.names == 0 { width } else { 0 };
        let is_labelled = |(index, row): (usize, Row<'_>)| {
            let mut cells = row.cells(self.separator);
            // `to_csv` starts each label at the margin. `print` lines them up.
            let is_label = |cell: &str| match row.text.starts_with(is_space) {
                true => cell == index.to_string(),
                false => cell.parse::<u64>().is_ok(),
            };
            cells.next().is_some_and(is_label) && cells.count() == width
        };
        height > 0
            && (filling.schema.is_open() || values != filling.slots.words())
            && below.enumerate().all(is_labelled)
    }

    /// Otherwise it is a row of values, of which one is faulty.
    fn is_all_words(&self) -> bool {
        let starts_word = |c: char| c.is_alphabetic() || c == '_';
        self.cells.first().is_some_and(|cell| cell.starts_with(starts_word))
            && !self.cells.iter().any(|cell| !cell.is_empty() && number::looks_numeric(cell))
    }

    fn into_header(self, filling: &Filling<'_>) -> Result<Header<'a>, ValueError> {
        let columns = match self.names == 0 && self.is_numbered() {
            true => Columns::Numbered(self.cells.len()),
            false => Columns::Named(self.columns(filling).map_err(|it| it.on_line(self.row.line))?),
        };
        Ok(Header { row: self.row, separator: self.separator, labels: self.labels, columns })
    }

    fn columns(&self, filling: &Filling<'_>) -> Result<Vec<Column>, ValueError> {
        if self.row.text.contains('=') {
            let remedy = "write only the numbers, in declaration order, or use `--set` or JSON";
            return Err(ValueError(format!("a text input has no `NAME = VALUE` lines; {remedy}")));
        }
        let slots = &filling.slots;
        let mut named = vec![false; slots.words()];
        let mut columns = Vec::new();
        for cell in &self.cells {
            let column = self.column(slots, cell)?;
            if let Some(position) = column.clone().find(|&position| named[position]) {
                let name = slots.name_at(position);
                return Err(ValueError(format!("the header names {name} twice; keep one of them")));
            }
            named[column.clone()].fill(true);
            columns.push(column);
        }
        match named.iter().position(|named| !named) {
            None => Ok(columns),
            Some(position) => {
                let (name, expectation) = (slots.name_at(position), filling.schema.expectation());
                Err(ValueError(format!("the column for {name} is missing; {expectation}")))
            }
        }
    }

    fn column(&self, slots: &Slots<'_>, cell: &str) -> Result<Column, ValueError> {
        if cell.is_empty() {
            return Ok(0..0);
        }
        let (name, subscripts) = split(cell);
        if let Some(slot) = slots.loosely_named(name) {
            return part(slot, subscripts).ok_or_else(|| no_such_part(slot, cell));
        }
        let remedy = if number::looks_numeric(cell) {
            "a table has its names in a row above the values, not beside them"
        } else if self.names == 0 {
            "if this line is a title, start it with `#`"
        } else {
            "rename that column, or remove it"
        };
        let is_near = slots.resembling(name).next().is_some();
        Err(slots.unknown(name).hinting((!is_near).then_some(remedy)))
    }
}

/// Tabs count as spaces where they only line the names up.
fn separator(row: Row<'_>) -> Separator {
    if let Some(mark) = [';', ',', '|'].into_iter().find(|&mark| row.text.contains(mark)) {
        return Separator::Mark(mark);
    }
    let tab = Separator::Mark('\t');
    let mut names = row.cells(tab).skip_while(|cell| heads_labels(cell));
    let is_one_name = |cell: &str| !cell.is_empty() && !cell.contains(is_space);
    if row.text.contains('\t') && names.all(is_one_name) { tab } else { Separator::Spaces }
}

/// What pandas and R put above a column of row numbers, when they write one or read one back.
fn heads_labels(cell: &str) -> bool {
    matches!(cell, "" | "index" | "...1") || cell.starts_with("Unnamed: ")
}

/// `m` and `[3][1]`
fn split(cell: &str) -> (&str, &str) {
    cell.split_at(cell.find('[').unwrap_or(cell.len()))
}

fn part(slot: &Slot<'_>, subscripts: &str) -> Option<Column> {
    let index = |text: &str| text.strip_prefix('[')?.strip_suffix(']')?.trim().parse().ok();
    slot.part(&subscripts.split_inclusive(']').map(index).collect::<Option<Vec<_>>>()?)
}

fn no_such_part(slot: &Slot<'_>, cell: &str) -> ValueError {
    if slot.shape.is_scalar() {
        return ValueError(format!("{} is not an array", slot.name()));
    }
    ValueError(format!(
        "{} is out of range; name the whole array {}, or its elements from {} to {}",
        quoted(cell),
        slot.name(),
        slot.name_at(slot.words.start),
        slot.name_at(slot.words.end - 1),
    ))
}
