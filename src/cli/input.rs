//! `--input`, `--input-format` and `--set`, and the file of `--init`.

use std::path::{Path, PathBuf};

use clap::ValueHint;

use super::failure::{Failure, shown};
use crate::format::Kind;
use crate::host::files;
use crate::interface::Interface;
use crate::values::{self, InputFormat, Schema};

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub struct InputArguments {
    /// Read the input from a .json, .txt, .csv, .tsv, .npy or .bin file, or from - (standard input)
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub input: Option<PathBuf>,

    /// The input's format, where its name does not tell
    #[arg(long, value_name = "FORMAT", requires = "input", ignore_case = true)]
    pub input_format: Option<InputFormat>,

    /// Give one input: a=12, v=1,2,3, key=hex:00ff10 or s=text:hello
    #[arg(long, value_name = "NAME=VALUE", conflicts_with_all = ["input", "input_format"])]
    #[arg(value_parser = assignment)]
    pub set: Vec<String>,
}

fn assignment(text: &str) -> Result<String, &'static str> {
    text.contains('=').then(|| text.to_owned()).ok_or("write NAME=VALUE, without spaces")
}

impl InputArguments {
    /// The program's input words, from wherever the arguments say.
    pub fn read(&self, interface: &Interface) -> Result<Vec<i64>, Failure> {
        let schema = Schema::inputs(interface.width, &interface.inputs);
        if let Some(path) = &self.input {
            return read_file(path, self.input_format, schema);
        }
        let remedy = match self.set.is_empty() {
            true => "; pass `--set NAME=VALUE` for each, or `--input FILE`",
            false => "",
        };
        let words = schema.read_assignments(&self.set);
        Ok(schema.numbers(&words.map_err(|error| Failure::Fault(format!("{error}{remedy}")))?))
    }
}

pub fn read_file(
    path: &Path,
    format: Option<InputFormat>,
    schema: Schema<'_>,
) -> Result<Vec<i64>, Failure> {
    ValuesFile::read(path, format, values::file_limit(schema.words()))?.words(schema)
}

/// A file that is read once, since it may be a pipe, and may then turn out to be a request.
pub struct ValuesFile<'a> {
    pub path: &'a Path,
    pub format: Option<InputFormat>,
    pub bytes: Vec<u8>,
}

impl<'a> ValuesFile<'a> {
    pub fn read(
        path: &'a Path,
        format: Option<InputFormat>,
        limit: u64,
    ) -> Result<ValuesFile<'a>, Failure> {
        let bytes = files::read(path, limit)?;
        let format = format.or_else(|| InputFormat::of(path)).or(InputFormat::marked(&bytes));
        Ok(ValuesFile { path, format, bytes })
    }

    /// Whether it may be raw values, which can start with anything and take at most `bytes`.
    pub fn is_raw(&self, bytes: usize) -> bool {
        self.format == Some(InputFormat::Raw) && self.bytes.len() <= bytes
    }

    pub fn words(&self, schema: Schema<'_>) -> Result<Vec<i64>, Failure> {
        let fits = self.format == Some(InputFormat::Raw) && self.bytes.len() == schema.raw_bytes();
        if let Some(kind) = Kind::of(&self.bytes).filter(|_| !fits) {
            let remedy = match kind {
                Kind::Request => "; evaluate it with `vramrun OBJECT --input REQUEST -o RESPONSE`",
                Kind::Response => "; check it with `vramctl verify KEY RESPONSE`",
                _ => "",
            };
            let cause = format!("it is a VRAM {kind}, where plain values are needed{remedy}");
            return Err(Failure::in_file(self.path, cause));
        }
        let Some(format) = self.format else {
            if let Some(cause) = values::explain_foreign(&self.bytes) {
                return Err(Failure::Usage(format!("{}: {cause}", shown(self.path))));
            }
            return Err(Failure::Usage(format!(
                "the format of {} is unknown; pass `--input-format json|text|raw`, or use a name \
                 that ends in {}",
                shown(self.path),
                InputFormat::ENDINGS,
            )));
        };
        let words = schema.read(format, &self.bytes);
        Ok(schema.numbers(&words.map_err(|error| Failure::in_file(self.path, error))?))
    }
}
