//! The text in the editor, and the values in the form.

use std::io;
use std::path::{Component, Path, PathBuf};

use serde::Deserialize;

use super::page::{Outcome, Page};
use crate::interface::{Field, Interface};
use crate::machine::Width;
use crate::program::{self, FileReader, Loaded, Program};
use crate::text;
use crate::values::{self, Notation, Schema};

#[derive(Deserialize)]
pub struct Source {
    path: PathBuf,
    text: String,
}

impl Source {
    pub fn load(self, page: &dyn Page) -> Loaded {
        program::load_text(&self.path, self.text, &PageFiles(page))
    }

    pub fn program(self, page: &dyn Page) -> Outcome<Program> {
        Ok(self.load(page).program.ok_or("the program has errors; they are listed under it")?)
    }
}

struct PageFiles<'a>(&'a dyn Page);

impl FileReader for PageFiles<'_> {
    fn read(&self, path: &Path) -> io::Result<String> {
        Ok(text::decode(&self.read_bytes(path, u64::MAX)?))
    }

    fn read_bytes(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>> {
        let missing = || io::Error::other("the playground has only the files of the examples");
        let bytes = self.0.read(&self.identity(path).to_string_lossy()).ok_or_else(missing)?;
        if bytes.len() as u64 > limit { Err(io::ErrorKind::FileTooLarge.into()) } else { Ok(bytes) }
    }

    /// The page has no links, so `..` just undoes the folder before it.
    fn identity(&self, path: &Path) -> PathBuf {
        path.components().fold(PathBuf::new(), |mut plain, component| {
            match component {
                Component::CurDir => {}
                Component::ParentDir if plain.pop() => {}
                _ => plain.push(component),
            }
            plain
        })
    }
}

/// Each name with its value, as `--set` takes it.
pub type Values = Vec<(String, String)>;

pub fn words_of(values: &Values, schema: Schema<'_>) -> Outcome<Vec<u64>> {
    let assignments = Vec::from_iter(values.iter().map(|(name, value)| format!("{name}={value}")));
    Ok(schema.read_assignments(&assignments)?)
}

/// `words` as the commands would print them.
pub fn values_of(width: Width, fields: &[Field], words: &[u64], notation: Notation) -> Values {
    let interface = Interface { width, inputs: Vec::new(), outputs: fields.to_vec() };
    let lines = values::output_lines(&interface, words, notation);
    let values = lines.lines().filter_map(|line| Some(line.split_once(" = ")?.1.to_owned()));
    fields.iter().map(|field| field.name.clone()).zip(values).collect()
}
