//! Inputs, outputs and data files in the forms that users write and read.
//!
//! Every reader gives the words of a [`Schema`] in declaration order, or an error that names the
//! value at fault. None guesses.

mod assignments;
mod element;
mod error;
mod fault;
mod filling;
mod float;
mod foreign;
mod ieee;
mod input_format;
mod json;
mod npy;
mod number;
mod output;
mod raw;
mod schema;
mod slot;
#[cfg(test)]
mod tests;
mod text;
mod wide;

use std::path::Path;
use std::slice;

pub use error::ValueError;
pub use foreign::explain as explain_foreign;
pub use input_format::InputFormat;
pub use output::{Notation, output_bytes, output_json, output_lines};
pub use schema::{Extent, Schema};

use crate::interface::Field;
use crate::limits;
use crate::machine::Width;
use filling::Filling;

impl Schema<'_> {
    pub fn read(&self, format: InputFormat, bytes: &[u8]) -> Result<Vec<u64>, ValueError> {
        foreign::refuse_placeholder(bytes)?;
        let mut filling = Filling::new(*self);
        let outcome = match format {
            InputFormat::Json => decode(bytes).and_then(|text| json::read(&mut filling, &text)),
            InputFormat::Text => decode(bytes).and_then(|text| text::read(&mut filling, &text)),
            InputFormat::Npy => npy::read(&mut filling, bytes),
            InputFormat::Raw => raw::read(&mut filling, bytes),
        };
        outcome.map_err(|error| foreign::explain(bytes).unwrap_or(error))?;
        filling.finish()
    }

    /// Reads the arguments of `--set`.
    pub fn read_assignments(&self, assignments: &[String]) -> Result<Vec<u64>, ValueError> {
        let mut filling = Filling::new(*self);
        assignments.iter().try_for_each(|it| assignments::read(&mut filling, it))?;
        filling.finish()
    }
}

/// The starting words of a variable, from the `bytes` of the file that `file()` names.
pub fn read_data(
    path: &Path,
    bytes: &[u8],
    width: Width,
    field: &Field,
    extent: Extent,
) -> Result<Vec<u64>, ValueError> {
    let format = InputFormat::of(path).or_else(|| InputFormat::marked(bytes)).ok_or_else(|| {
        let endings = InputFormat::ENDINGS;
        let unknown = format!("its format is unknown; use a name that ends in {endings}");
        foreign::explain(bytes).unwrap_or(ValueError(unknown))
    })?;
    Schema::data(width, slice::from_ref(field), extent).read(format, bytes)
}

/// No file of this many words needs more bytes, in any format.
pub fn file_limit(words: usize) -> u64 {
    limits::INPUT_FILE_BYTES + limits::INPUT_FILE_BYTES_PER_WORD * words as u64
}

fn decode(bytes: &[u8]) -> Result<String, ValueError> {
    npy::refuse_as_other_format(bytes)?;
    let text = crate::text::decode(bytes);
    if let Some(cause) = crate::text::rich_text(&text) {
        return Err(ValueError(cause.to_owned()));
    }
    let start = text.trim_start().get(..14).unwrap_or_default().to_ascii_lowercase();
    if start.starts_with("<!doctype html") || start.starts_with("<html") {
        return Err(ValueError("it is a web page; download the raw file that it shows".to_owned()));
    }
    if text.contains('\0') {
        let remedy = "save a spreadsheet as CSV, and give binary words a name that ends in .bin";
        return Err(ValueError(format!("it is not text; {remedy}")));
    }
    Ok(text)
}
