//! The files that a program imports, and what its calls ask of each.

mod errors;
mod read;

pub use errors::without_translations;

use super::gather::Gathered;
use super::value::ImportId;
use crate::import::{Argument, Call, Import, Importer, Job, Translation};
use crate::limits;
use crate::machine::Width;
use crate::program::origin::{ScopeId, Translated};
use crate::program::{Origin, Origins};
use crate::syntax::{Diagnostic, NameId, Span, tree};
use rustc_hash::{FxHashMap, FxHashSet};
use std::path::PathBuf;

#[derive(Default)]
pub struct Imports {
    /// The files, in the order of their first imports.
    pub files: Vec<ImportedFile>,
    /// For each `.import`, its file and its position among that file's. `None` after an error.
    places: Vec<Option<(usize, usize)>>,
    /// For each `CALL` in order, the file and the position of its call, unless it calls a label.
    sites: Vec<Option<(usize, usize)>>,
    /// The positions of the variables that calls are given.
    pub passed: FxHashSet<usize>,
}

impl Imports {
    /// The file of each `.import`, in order.
    pub fn imported_files(&self) -> impl Iterator<Item = usize> {
        self.places.iter().flatten().map(|&(file, _)| file)
    }
}

pub struct ImportedFile {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
    importer: &'static dyn Importer,
    imports: Vec<Import>,
    /// In step with the imports: each statement, and the path in it.
    statements: Vec<(Origin, Span)>,
    calls: Vec<Call>,
    /// In step with the calls: the scope and the operands of the first `CALL` that makes each.
    callers: Vec<(ScopeId, Vec<Span>)>,
    positions: FxHashMap<Call, usize>,
}

/// What the translations add to a program besides their text.
#[derive(Default)]
pub struct Linkage {
    /// For each `CALL` in order, the macro that stands for it, unless it calls a label.
    pub call_macros: Vec<Option<NameId>>,
    pub notes: Vec<String>,
}

impl Imports {
    /// The width of a program that sets none.
    pub fn default_width(&self) -> Width {
        let wanted = self.files.iter().filter_map(|file| file.importer.width());
        wanted.max_by_key(|width| width.bits()).unwrap_or_default()
    }

    pub fn note_other_call(&mut self) {
        self.sites.push(None);
    }

    pub fn note_call(
        &mut self,
        id: ImportId,
        arguments: Vec<Argument>,
        operands: &[tree::Operand],
        scope: ScopeId,
    ) {
        let Some(&Some((number, import))) = self.places.get(id.0 as usize) else { return };
        let ImportedFile { calls, callers, positions, .. } = &mut self.files[number];
        let position = positions.entry(Call { import, arguments }).or_insert_with_key(|call| {
            calls.push(call.clone());
            callers.push((scope, operands.iter().map(|operand| operand.span).collect()));
            calls.len() - 1
        });
        self.sites.push(Some((number, *position)));
    }

    /// Adds a translation of each file to `gathered`, or none at all. `origins` are those of the
    /// program without them, and `set_width` is where it sets its width.
    pub fn translate(
        self,
        (width, set_width): (Width, Option<Span>),
        origins: &Origins,
        gathered: &mut Gathered,
    ) -> Result<Linkage, Vec<Diagnostic>> {
        let (mut translations, mut errors) = (Vec::new(), Vec::new());
        let mut room = limits::SOURCE_BYTES as usize;
        for file in &self.files {
            let job = Job { bytes: &file.bytes, width, imports: &file.imports, calls: &file.calls };
            match file.importer.translate(&job) {
                Ok(translation) if translation.text.len() <= room => {
                    room -= translation.text.len();
                    translations.push(translation);
                }
                Ok(_) => errors.push(file.too_large()),
                Err(error) => {
                    errors.push(file.explain(error, set_width, origins, &mut gathered.sources));
                }
            }
        }
        if !errors.is_empty() {
            return Err(errors);
        }
        let (mut linkage, mut macros) = (Linkage::default(), Vec::new());
        for (file, translation) in self.files.into_iter().zip(translations) {
            let ImportedFile { path, statements, calls, bytes, .. } = file;
            drop(bytes);
            let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            let Translation { text, provenances, notes, gate_lists, .. } = translation;
            linkage.notes.extend(notes.into_iter().map(|note| format!("{name}: {note}")));
            let wanted = (0..calls.len()).map(Translation::macro_name);
            macros.push(gathered.add_translation((&path, statements[0].0.span), text, wanted));
            gathered.origins.add_translation(Translated { name, provenances, gate_lists });
        }
        let macro_of = |(file, call): (usize, usize)| macros[file][call];
        linkage.call_macros = self.sites.into_iter().map(|site| site.map(macro_of)).collect();
        Ok(linkage)
    }
}
