//! Reads each file that an `.import` names, once, and tells its format.

use super::{ImportedFile, Imports};
use crate::import::{self, Import};
use crate::limits;
use crate::program::resolve::reporter::Reporter;
use crate::program::resolve::table::SymbolTable;
use crate::program::{FileReader, Finder};
use crate::syntax::{Code, Diagnostic, Span, quoting};
use std::collections::HashMap;
use std::io;
use std::path::PathBuf;

impl Imports {
    /// `lone` are the bytes of the first file, if the source was made to run that.
    pub fn read(
        table: &SymbolTable,
        reporter: &mut Reporter,
        files: &dyn FileReader,
        mut lone: Option<Vec<u8>>,
    ) -> Imports {
        let (mut all, mut finder, sources) =
            (Imports::default(), Finder::new(files), table.sources);
        // By a file's identity, its position, unless it was refused.
        let mut known = HashMap::<PathBuf, Option<usize>>::new();
        for &(statement, at) in &table.imports {
            let (importing, quoted) = (&sources[at.span.file].path, sources.text(statement.path));
            let path =
                if lone.is_some() { importing.clone() } else { finder.find(importing, quoted) };
            let number = *known.entry(files.identity(&path)).or_insert_with(|| {
                let room = all.files.iter().fold(limits::IMPORT_BYTES, |room, file| {
                    room.saturating_sub(file.bytes.len() as u64)
                });
                let bytes = match lone.take() {
                    Some(bytes) => Ok(bytes),
                    None if all.files.len() == limits::IMPORT_FILES => {
                        Err(io::ErrorKind::FileTooLarge.into())
                    }
                    None => files.read_bytes(&path, room),
                };
                let error = match bytes {
                    Ok(bytes) => match ImportedFile::new(path, bytes, statement.path) {
                        Ok(file) => {
                            all.files.push(file);
                            return Some(all.files.len() - 1);
                        }
                        Err(error) => *error,
                    },
                    Err(cause) if cause.kind() == io::ErrorKind::FileTooLarge => {
                        past_limit(statement.path)
                    }
                    Err(cause) => {
                        let message = finder.explain(&path, quoted, &cause);
                        Diagnostic::new(Code::UnreadableFile, statement.path, message)
                            .help("name the file relative to the source that imports it")
                    }
                };
                reporter.report(at.scope, error);
                None
            });
            let place = number.map(|number| {
                let file = &mut all.files[number];
                let name = table.tree.names[statement.name.id].to_owned();
                let selector = statement.selector.map(|it| quoting::unquoted(sources.text(it)));
                file.imports.push(Import { name, selector: selector.map(str::to_owned) });
                file.statements.push((at, statement.path));
                (number, file.imports.len() - 1)
            });
            all.places.push(place);
        }
        all
    }
}

impl ImportedFile {
    fn new(path: PathBuf, bytes: Vec<u8>, quoted: Span) -> Result<ImportedFile, Box<Diagnostic>> {
        let Some(importer) = import::importer_of(&bytes) else {
            let message = format!("`{}` is of no format that can be imported", path.display());
            let error = Diagnostic::new(Code::BadImport, quoted, message)
                .help(format!("`.import` takes {}", import::formats()))
                .help("for assembly, use `.include`; for values, `file(\"…\")`");
            return Err(Box::new(error));
        };
        let (imports, statements, calls, callers, positions) = Default::default();
        Ok(ImportedFile { path, bytes, importer, imports, statements, calls, callers, positions })
    }
}

fn past_limit(quoted: Span) -> Diagnostic {
    let (count, size) = (limits::IMPORT_FILES, limits::IMPORT_BYTES >> 20);
    let message = format!("the program imports more than {count} files or {size} MiB");
    Diagnostic::new(Code::Limit, quoted, message)
        .help("check that it is the right file, or split the program into several")
}
