//! Inputs and outputs in the forms that users write and read.
//!
//! Every reader gives the words of a [`Schema`] in declaration order, or an error that names the
//! value at fault. None guesses.

mod assignments;
mod cells;
mod filling;
mod header;
mod json;
mod number;
mod output;
mod table;
#[cfg(test)]
mod tests;

use std::path::Path;

pub use output::{Notation, output_json, output_lines};

use crate::interface::Field;
use crate::limits;
use crate::machine::Width;
use crate::text::{self, counted};

/// What is wrong with some values, and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ValueError(String);

impl ValueError {
    fn on_line(self, line: usize) -> ValueError {
        ValueError(format!("line {line}: {self}"))
    }
}

/// The form of a file of values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "std", derive(clap::ValueEnum))]
pub enum InputFormat {
    /// An object of numbers and arrays
    Json,
    /// Integers between spaces, commas, semicolons or line ends
    #[cfg_attr(feature = "std", value(alias = "csv", alias = "txt"))]
    Text,
    /// Little-endian words
    #[cfg_attr(feature = "std", value(alias = "bin"))]
    Raw,
}

impl InputFormat {
    /// The format that a file's extension stands for, in any letter case.
    pub fn of(path: &Path) -> Option<InputFormat> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "json" => Some(InputFormat::Json),
            "txt" | "csv" => Some(InputFormat::Text),
            "bin" => Some(InputFormat::Raw),
            _ => None,
        }
    }
}

/// The values that a reader must find.
#[derive(Clone, Copy)]
pub struct Schema<'a> {
    width: Width,
    fields: &'a [Field],
    /// What messages call a field.
    noun: &'static str,
}

impl<'a> Schema<'a> {
    pub fn inputs(width: Width, fields: &'a [Field]) -> Schema<'a> {
        Schema { width, fields, noun: "input" }
    }

    pub fn persistent(width: Width, fields: &'a [Field]) -> Schema<'a> {
        Schema { width, fields, noun: "persistent variable" }
    }

    pub fn words(&self) -> usize {
        self.fields.iter().map(|field| field.shape.words() as usize).sum()
    }

    /// The exact size of these values in the raw format.
    pub fn raw_bytes(&self) -> usize {
        self.words() * self.width.bytes()
    }

    pub fn read(&self, format: InputFormat, bytes: &[u8]) -> Result<Vec<u64>, ValueError> {
        match format {
            InputFormat::Json => json::read(*self, &decode(bytes)?),
            InputFormat::Text => table::read(*self, &decode(bytes)?),
            InputFormat::Raw => self.read_raw(bytes),
        }
    }

    /// Reads the arguments of `--set`.
    pub fn read_assignments(&self, assignments: &[String]) -> Result<Vec<u64>, ValueError> {
        assignments::read(*self, assignments)
    }

    fn read_raw(&self, bytes: &[u8]) -> Result<Vec<u64>, ValueError> {
        if bytes.len() == self.raw_bytes() {
            return Ok(self.width.words(bytes).collect());
        }
        let is_text = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
        let looks_like_text = !bytes.is_empty() && bytes.iter().all(is_text);
        Err(ValueError(format!(
            "expected {} ({} of {} bits, little-endian), found {}; {}{}",
            counted(self.raw_bytes(), "byte"),
            counted(self.words(), "word"),
            self.width.bits(),
            counted(bytes.len(), "byte"),
            self.expectation(),
            if looks_like_text { "; if this is text, pass `--input-format text`" } else { "" },
        )))
    }

    /// "the program's inputs are a, v[8]"
    fn expectation(&self) -> String {
        match self.fields {
            [] => format!("the program has no {}s", self.noun),
            [only] => format!("the program's only {} is {}", self.noun, declaration(only)),
            fields => format!("the program's {}s are {}", self.noun, declarations(fields)),
        }
    }
}

/// No file of this many words needs more bytes, in any format.
pub fn file_limit(words: usize) -> u64 {
    limits::INPUT_FILE_BYTES + limits::INPUT_FILE_BYTES_PER_WORD * words as u64
}

fn decode(bytes: &[u8]) -> Result<String, ValueError> {
    let text = text::decode(bytes);
    if text.contains('\0') {
        let remedy = "save a spreadsheet as CSV, and pass `--input-format raw` for binary words";
        return Err(ValueError(format!("it is not text; {remedy}")));
    }
    Ok(text)
}

fn declaration(field: &Field) -> String {
    field.shape.declaration(&text::shortened(&field.name, limits::QUOTED_CHARACTERS))
}

/// Fields as a source declares them: `a, v[8]`. A long list is cut short.
fn declarations(fields: &[Field]) -> String {
    const SHOWN: usize = 16;
    let shown = fields.iter().take(SHOWN).map(declaration).collect::<Vec<_>>().join(", ");
    match fields.len().saturating_sub(SHOWN) {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
