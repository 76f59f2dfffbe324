//! `file("t.csv")`: starting values in any input format.

use super::Placer;
use super::initial::Target;
use crate::interface::Field;
use crate::limits;
use crate::syntax::{Code, Diagnostic, Span};
use crate::values::{self, Extent};
use std::io;
use std::path::PathBuf;

#[derive(Default)]
pub struct DataFiles {
    pub paths: Vec<PathBuf>,
    bytes: u64,
}

impl Placer<'_, '_> {
    /// `None` after an error.
    pub(super) fn read_data_file(&mut self, target: Target, quoted: Span) -> Option<Vec<u64>> {
        let words = self.words_in_file(target, quoted);
        words.map_err(|error| self.report(target.declared.scope, *error)).ok()
    }

    fn words_in_file(&mut self, target: Target, quoted: Span) -> Result<Vec<u64>, Box<Diagnostic>> {
        let written = self.sources.text(quoted);
        let path = self.finder.find(&self.sources[quoted.file].path, written);
        let error = |code, message: String, remedy: &str| {
            Box::new(Diagnostic::new(code, quoted, message).help(remedy))
        };
        if self.data_files.paths.len() == limits::SOURCE_FILES {
            let message =
                format!("the program reads more than {} data files", limits::SOURCE_FILES);
            return Err(error(Code::Limit, message, "join some of them"));
        }
        self.data_files.paths.push(path.clone());

        let (extent, most_words) = match target.is_open {
            true => (Extent::FromFile, limits::MEMORY_WORDS),
            false => (Extent::Declared, target.shape.words()),
        };
        let left = limits::DATA_FILE_BYTES.saturating_sub(self.data_files.bytes);
        let limit = values::file_limit(most_words as usize).min(left);
        let bytes = self.files.read_bytes(&path, limit).map_err(|cause| match cause.kind() {
            io::ErrorKind::FileTooLarge => {
                let message = format!(
                    "`{}` is larger than the {limit} bytes that it may have",
                    path.display()
                );
                error(
                    Code::Limit,
                    message,
                    "check that it is the right file; `.npy` is the most compact format",
                )
            }
            _ => {
                let message = self.finder.explain(&path, written, &cause);
                error(
                    Code::UnreadableFile,
                    message,
                    "name a data file, relative to the source that names it",
                )
            }
        })?;
        self.data_files.bytes += bytes.len() as u64;

        let name = self.tree.names[target.declared.name.id].to_owned();
        let field = Field { name, shape: target.shape.clone(), ty: target.ty };
        values::read_data(&path, &bytes, target.width, &field, extent).map_err(|cause| {
            let cause = cause.to_string();
            let (cause, remedy) =
                cause.rsplit_once("; ").unwrap_or((&cause, "correct the file, or the declaration"));
            Box::new(
                error(Code::BadDeclaration, format!("`{}`: {cause}", path.display()), remedy)
                    .label("read here"),
            )
        })
    }
}
