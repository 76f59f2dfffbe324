//! Splits text into rows and cells.
//!
//! This is not a CSV reader's job: spaces, commas and semicolons may all separate the cells of one
//! list, no cell holds a quote or a line end, and such a reader would take `"1"2` for 12.

use crate::values::float::Point;
use crate::values::number;

/// What stands between two cells.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Separator {
    /// Spaces, a comma or a semicolon, as in a bare list.
    Any,
    /// Spaces and tabs, which leave no trace of a blank cell.
    Spaces,
    Mark(char),
}

impl Separator {
    /// In a table, a comma that is left inside a cell is part of one number.
    pub fn point(self) -> Point {
        if self == Separator::Any { Point::Dot } else { Point::DotOrComma }
    }

    fn is_mark(self, c: char) -> bool {
        match self {
            Separator::Any => c == ',' || c == ';',
            Separator::Spaces => false,
            Separator::Mark(mark) => c == mark,
        }
    }

    fn is_padding(self, c: char) -> bool {
        is_space(c) && !self.is_mark(c)
    }
}

/// One line.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    /// Counted from 1.
    pub line: usize,
    pub text: &'a str,
}

impl<'a> Row<'a> {
    /// Its text, without the empty cells that a spreadsheet pads it with.
    pub fn unpadded(self, separator: Separator) -> &'a str {
        let mut text = self.text;
        loop {
            text = text.trim_end_matches(|c| is_space(c) || separator.is_mark(c));
            match text.strip_suffix("\"\"") {
                Some(shorter) => text = shorter,
                None => return text,
            }
        }
    }

    pub fn cells(self, separator: Separator) -> Cells<'a> {
        of(self.unpadded(separator), separator)
    }

    /// `""` is how CSV writers tell a blank cell from a blank line, where there is one column.
    pub fn is_blank_cell(self) -> bool {
        self.text.trim_matches(is_space) == "\"\""
    }

    /// What follows the `#` or `//` of a comment line.
    pub fn comment(self) -> Option<Row<'a>> {
        let start = self.text.trim_start_matches(is_space);
        // A spreadsheet puts a comment in quotes if it has a separator in it.
        let start = start.strip_prefix('"').unwrap_or(start);
        let text = start.strip_prefix('#').or_else(|| start.strip_prefix("//"))?;
        let word = text.split(|c| is_space(c) || matches!(c, ',' | ';' | '"')).next()?;
        (!is_spreadsheet_error(word)).then_some(Row { text, ..self })
    }
}

/// `N/A`, `DIV/0!` or `WERT!` after a `#` is a cell whose formula failed, and must not be skipped.
fn is_spreadsheet_error(word: &str) -> bool {
    let is_shouted = word.contains(char::is_uppercase) && !word.contains(char::is_lowercase);
    is_shouted && (word.ends_with(['!', '?']) || word.contains('/') || matches!(word, "NV" | "NB"))
}

/// All lines of `text`. They may end in LF, CRLF or CR.
pub fn lines(text: &str) -> impl Iterator<Item = Row<'_>> + Clone {
    let lines = text.lines().flat_map(|line| line.split('\r'));
    lines.zip(1..).map(|(text, line)| Row { line, text })
}

/// The lines that have something in them.
pub fn rows(text: &str) -> impl Iterator<Item = Row<'_>> + Clone {
    lines(text).filter(|row| !row.unpadded(Separator::Any).is_empty() || row.is_blank_cell())
}

/// The cells of one line, without their quotes. Only a mark makes an empty one.
pub fn of(line: &str, separator: Separator) -> Cells<'_> {
    let rest = line.trim_start_matches(|c| separator.is_padding(c));
    Cells { rest, separator, in_separate_numbers: 0 }
}

#[derive(Clone)]
pub struct Cells<'a> {
    rest: &'a str,
    separator: Separator,
    /// How many bytes of `rest` are known to be numbers that no-break spaces separate.
    in_separate_numbers: usize,
}

impl<'a> Iterator for Cells<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        if self.rest.is_empty() {
            return None;
        }
        let separator = self.separator;
        let (cell, after) = self.quoted_cell().unwrap_or_else(|| self.bare_cell());
        let after = after.trim_start_matches(|c| separator.is_padding(c));
        let after = after.strip_prefix(|c| separator.is_mark(c)).unwrap_or(after);
        let after = after.trim_start_matches(|c| separator.is_padding(c));
        let consumed = self.rest.len() - after.len();
        self.in_separate_numbers = self.in_separate_numbers.saturating_sub(consumed);
        self.rest = after;
        Some(cell.trim_matches(is_space))
    }
}

impl<'a> Cells<'a> {
    fn quoted_cell(&self) -> Option<(&'a str, &'a str)> {
        let separator = self.separator;
        let (cell, after) = self.rest.strip_prefix('"')?.split_once('"')?;
        let next = match separator {
            Separator::Mark(_) => after.chars().find(|&c| !separator.is_padding(c)),
            Separator::Any | Separator::Spaces => after.chars().next(),
        };
        next.is_none_or(|c| is_space(c) || separator.is_mark(c)).then_some((cell, after))
    }

    /// A no-break space separates cells as a space does, unless it may group the digits of one
    /// number. Such a number stays whole, to be refused by name.
    fn bare_cell(&mut self) -> (&'a str, &'a str) {
        let (rest, separator) = (self.rest, self.separator);
        if let Separator::Mark(mark) = separator {
            return up_to(rest, |c| c == mark);
        }
        if self.in_separate_numbers == 0 {
            let (joined, after) =
                up_to(rest, |c| separator.is_mark(c) || is_space(c) && !groups_digits(c));
            if joined.is_ascii() || number::is_grouped(joined.trim_end_matches(is_space)) {
                return (joined, after);
            }
            self.in_separate_numbers = joined.len();
        }
        up_to(rest, |c| separator.is_mark(c) || is_space(c))
    }
}

fn up_to(text: &str, ends: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(ends).unwrap_or(text.len()))
}

/// Includes the invisible characters that come along when text is pasted or files are joined.
pub fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}')
}

/// The no-break, figure, thin and narrow no-break spaces.
fn groups_digits(c: char) -> bool {
    matches!(c, '\u{a0}' | '\u{2007}' | '\u{2009}' | '\u{202f}')
}
