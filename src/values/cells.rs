//! Splits text into rows and cells.
//!
//! This is not a CSV reader's job: spaces, commas and semicolons may all separate cells in one
//! file, and no cell holds a quote or a line end.

use super::number;

/// A line that has something in it.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    /// Counted from 1.
    pub line: usize,
    pub text: &'a str,
}

impl<'a> Row<'a> {
    /// Its cells, without the empty ones that a spreadsheet pads it with.
    pub fn cells(self) -> Cells<'a> {
        let mut text = self.text;
        loop {
            text = text.trim_end_matches(|c| is_space(c) || is_delimiter(c));
            match text.strip_suffix("\"\"") {
                Some(shorter) => text = shorter,
                None => return of(text),
            }
        }
    }
}

/// The rows of `text`, whose lines may end in LF, CRLF or CR.
pub fn rows(text: &str) -> impl Iterator<Item = Row<'_>> + Clone {
    let lines = text.lines().flat_map(|line| line.split('\r'));
    // Excel reads and writes a first line that names the delimiter.
    let is_hint = |row: &Row<'_>| row.line == 1 && row.text.starts_with("sep=");
    let rows = lines.zip(1..).map(|(text, line)| Row { line, text });
    rows.filter(move |row| !is_hint(row) && row.cells().next().is_some())
}

/// The cells of one line, without their quotes. Only a comma or a semicolon makes an empty one.
pub fn of(line: &str) -> Cells<'_> {
    Cells { rest: line.trim_start_matches(is_space), in_separate_numbers: 0 }
}

#[derive(Clone)]
pub struct Cells<'a> {
    rest: &'a str,
    /// How many bytes of `rest` are known to be numbers that no-break spaces separate.
    in_separate_numbers: usize,
}

impl<'a> Iterator for Cells<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        if self.rest.is_empty() {
            return None;
        }
        let (cell, after) = self.quoted_cell().unwrap_or_else(|| self.bare_cell());
        let after = after.trim_start_matches(is_space);
        let after = after.strip_prefix(is_delimiter).unwrap_or(after).trim_start_matches(is_space);
        let consumed = self.rest.len() - after.len();
        self.in_separate_numbers = self.in_separate_numbers.saturating_sub(consumed);
        self.rest = after;
        Some(cell)
    }
}

impl<'a> Cells<'a> {
    fn quoted_cell(&self) -> Option<(&'a str, &'a str)> {
        let (cell, after) = self.rest.strip_prefix('"')?.split_once('"')?;
        let is_whole = after.chars().next().is_none_or(|c| is_space(c) || is_delimiter(c));
        is_whole.then(|| (cell.trim_matches(is_space), after))
    }

    /// A no-break space separates cells, unless it may group the digits of one number. Such a
    /// number stays whole, to be refused by name.
    fn bare_cell(&mut self) -> (&'a str, &'a str) {
        let rest = self.rest;
        let up_to = |ends: fn(char) -> bool| rest.split_at(rest.find(ends).unwrap_or(rest.len()));
        if self.in_separate_numbers == 0 {
            let (joined, after) = up_to(|c| is_delimiter(c) || is_space(c) && !groups_digits(c));
            let joined = joined.trim_end_matches(is_space);
            if number::is_grouped(joined) {
                return (joined, after);
            }
            self.in_separate_numbers = joined.len();
        }
        up_to(|c| is_delimiter(c) || is_space(c))
    }
}

fn is_delimiter(c: char) -> bool {
    c == ',' || c == ';'
}

/// Includes the invisible characters that come along when text is pasted or files are joined.
pub fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}')
}

/// The no-break, figure, thin and narrow no-break spaces.
fn groups_digits(c: char) -> bool {
    matches!(c, '\u{a0}' | '\u{2007}' | '\u{2009}' | '\u{202f}')
}
