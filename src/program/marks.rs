//! How an object says where a run trapped: by a line, and the number of a name in its header.
//!
//! The first names are those of the source files, without their folders. Each later one describes a
//! place in imported code, and starts with a slash, which the name of no file has.

use super::Program;
use crate::isa::{InstructionIndex, SourceLine};
use crate::limits;
use crate::text::printable;
use rustc_hash::FxHashMap;
use std::path::Path;

/// The places in imported code that the marks of one object name, each with its number.
#[derive(Default)]
pub struct MarkNames(FxHashMap<String, u32>);

impl MarkNames {
    /// The mark for a trap at `at`. Once the header is full, that of the user's own line serves.
    pub fn mark(&mut self, program: &Program, at: InstructionIndex) -> SourceLine {
        let written = program.lines[at.index()];
        let Some(imported) = program.origins.imported(at) else { return written };
        let (file, line) = imported.place();
        let within = imported.part.map(|part| format!("`{}`", short(part)));
        let about = match (imported.reason.map(short), within) {
            (Some(reason), Some(part)) => format!("{reason} in {part}, "),
            (Some(either), None) | (None, Some(either)) => format!("{either}, "),
            (None, None) => String::new(),
        };
        let name = format!("/{about}{}", short(&base_name(file)));
        let next = program.files.len() + self.0.len();
        if next >= limits::SOURCE_FILES && !self.0.contains_key(&name) {
            return written;
        }
        SourceLine { file: *self.0.entry(name).or_insert(next as u32), line: line.unwrap_or(0) }
    }

    /// All the names, for the header.
    pub fn into_list(self, program: &Program) -> Vec<String> {
        let mut places = Vec::from_iter(self.0);
        places.sort_unstable_by_key(|&(_, number)| number);
        let files = program.files.iter().map(|file| base_name(file));
        files.chain(places.into_iter().map(|(name, _)| name)).collect()
    }
}

pub fn is_source_name(name: &str) -> bool {
    !name.starts_with('/')
}

/// "gcd.s:12", or "integer overflow in `parse`, text.c:40". `names` are those of the header.
pub fn place_of_mark(names: &[String], SourceLine { file, line }: SourceLine) -> Option<String> {
    let name = names.get(file as usize)?;
    let name = printable(name.strip_prefix('/').unwrap_or(name));
    Some(if line == 0 { name.into_owned() } else { format!("{name}:{line}") })
}

fn base_name(file: &str) -> String {
    Path::new(file).file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn short(text: &str) -> String {
    crate::text::shortened(text, limits::IMPORTED_NAME_CHARACTERS)
}
