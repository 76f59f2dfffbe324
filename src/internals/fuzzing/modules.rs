//! WebAssembly modules.

use std::io;
use std::path::Path;

use super::sources::{build_and_run, show};
use crate::import::importer_of;
use crate::program::{FileReader, load_text};

/// Every file is the module.
struct Module<'a>(&'a [u8]);

impl FileReader for Module<'_> {
    fn read(&self, _: &Path) -> io::Result<String> {
        Err(io::ErrorKind::InvalidData.into())
    }

    fn read_bytes(&self, _: &Path, _: u64) -> io::Result<Vec<u8>> {
        Ok(self.0.to_vec())
    }
}

/// A module gives diagnostics that can be shown, or its first export gives an object that agrees
/// with the interpreter.
pub fn module(data: &[u8]) {
    let exports = importer_of(data).map(|importer| importer.exports(data)).unwrap_or_default();
    let (name, parameters) = exports.first().map_or(("f", 0), |export| {
        let list = export.detail.split(')').next().unwrap_or_default();
        (&export.name, list.matches(',').count() + usize::from(list != "("))
    });
    let arguments = String::from_iter((0..parameters).map(|number| format!(", x[{}]", number % 4)));
    let source = format!(
        ".input x[4]: u4\n.maxcost 2000\n.import f, \"m.wasm\", \"{name}\"\nCALL f{arguments}\nHALT\n"
    );
    let loaded = load_text(Path::new("main.s"), source, &Module(data));
    show(&loaded.diagnostics, &loaded.sources);
    if let Some(program) = &loaded.program {
        build_and_run(program, blake3::hash(data).as_bytes());
    }
}
