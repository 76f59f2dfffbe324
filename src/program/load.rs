//! The way in: from a file or a text to a program and all that is known about its source.

use super::resolve::{Given, resolve, resolve_driver};
use super::{Definition, FileReader, Loaded, driver};
use crate::import;
use crate::syntax::{Code, Diagnostic};
use crate::text;
use std::path::Path;

/// Loads the source at `path`, and what it includes.
pub fn load(path: &Path, files: &dyn FileReader) -> Loaded {
    resolve(path, files.read(path), Given { files, definitions: &[] })
}

/// Loads `text` as if it had been read from `path`.
pub fn load_text(path: &Path, text: String, files: &dyn FileReader) -> Loaded {
    load_text_with(path, text, files, &[])
}

/// Likewise, with other values for some constants. Of two for one name, the later counts.
pub fn load_text_with(
    path: &Path,
    text: String,
    files: &dyn FileReader,
    definitions: &[Definition],
) -> Loaded {
    resolve(path, Ok(text), Given { files, definitions })
}

/// Loads the `bytes` of the file at `path`: a source, or a file that can be imported and run alone.
/// `selector` is then the third operand of its `.import`.
pub fn load_bytes(
    path: &Path,
    bytes: Vec<u8>,
    selector: Option<&str>,
    files: &dyn FileReader,
    definitions: &[Definition],
) -> Loaded {
    let Some(importer) = import::importer_of(&bytes) else {
        let text = text::decode(&bytes);
        drop(bytes);
        return load_text_with(path, text, files, definitions);
    };
    match importer.signature(&bytes) {
        Ok(signature) => {
            let driver = driver::source(path, selector, &signature);
            resolve_driver(path, driver, bytes, Given { files, definitions })
        }
        Err(error) => {
            let line = match error.blame {
                import::Blame::Line(line) => format!(":{line}"),
                _ => String::new(),
            };
            let message = format!("`{}{line}`: {}", path.display(), error.message);
            let refusal = Diagnostic::new(Code::BadImport, None, message);
            Loaded::refused(Diagnostic { help: error.help, ..refusal })
        }
    }
}
