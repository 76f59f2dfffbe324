//! From source files to a program, in passes that each go on past errors:
//!
//! 1. [`gather`] reads and parses the files, and sets the macros' bodies apart.
//! 2. [`expand`] follows the includes, the conditions and every use of a macro, and enters every
//!    name in the [`table`]. A loop stays a loop.
//! 3. [`survey`] visits each statement once, as written: its mistakes, and the names it uses.
//! 4. [`layout`] gives cells their addresses, and [`lower`] instructions their operands, with the
//!    values that [`evaluate`] finds.
//! 5. [`undeclared`] and [`lint`] look at the whole.
//!
//! An importer needs the width and the types of each call's arguments, which only these passes find.
//! So a program with [`imports`] goes through them twice, the second time with the translations.

mod evaluate;
mod expand;
mod gather;
mod imports;
mod intervals;
mod layout;
mod lint;
mod lower;
mod reporter;
mod survey;
mod table;
mod undeclared;
mod value;

use super::{Definition, FileReader, Loaded, Origins, Program, Symbol};
use crate::isa::{Instruction, SourceLine};
use crate::machine::Width;
use crate::syntax::{Diagnostic, Names, Sources, Span};
use evaluate::Evaluator;
use gather::{Gathered, gather};
use imports::{Imports, Linkage};
use layout::Layout;
use reporter::Reporter;
use std::io;
use std::mem::{replace, take};
use std::path::Path;
use std::sync::Arc;
use table::SymbolTable;

/// What a source is resolved with.
#[derive(Clone, Copy)]
pub struct Given<'a> {
    pub files: &'a dyn FileReader,
    pub definitions: &'a [Definition],
}

/// Which of the two times through the passes it is.
enum Round<'a> {
    /// With the bytes of the first file, if the source was made to run that.
    Written(Option<Vec<u8>>),
    Translated(&'a Linkage, Width),
}

/// The result of one round.
struct Resolved {
    instructions: Vec<Instruction>,
    depths: Vec<u8>,
    layout: Layout,
    set_width: Option<Span>,
    is_compact: bool,
    imports: Imports,
    symbols: Vec<Symbol>,
    origins: Origins,
    diagnostics: Vec<Diagnostic>,
}

pub fn resolve(path: &Path, text: io::Result<String>, given: Given) -> Loaded {
    let gathered = gather(path, text, given.files, Names::default());
    let has_loose_accents = gathered.tree.names.has_loose_accents();
    let loaded = resolve_gathered(gathered, given, None);
    if loaded.program.is_some() || !has_loose_accents {
        return loaded;
    }
    // Only now, so that a source which declares both forms of a name keeps its meaning.
    let text = Ok(loaded.sources[0].text.clone());
    drop(loaded);
    resolve_gathered(gather(path, text, given.files, Names::composing()), given, None)
}

/// `driver` is a source that imports only the file at `path`, which holds `bytes`.
pub fn resolve_driver(path: &Path, driver: String, bytes: Vec<u8>, given: Given) -> Loaded {
    let mut gathered = gather(path, Ok(driver), given.files, Names::default());
    gathered.origins.has_driver = true;
    let mut loaded = resolve_gathered(gathered, given, Some(bytes));
    loaded.diagnostics.retain(Diagnostic::is_error);
    loaded.diagnostics.iter_mut().for_each(|error| loaded.origins.hide_driver(error));
    loaded
}

fn resolve_gathered(mut gathered: Gathered, given: Given, lone: Option<Vec<u8>>) -> Loaded {
    let mut resolved = run_passes(&mut gathered, given, Round::Written(lone));
    let imports = take(&mut resolved.imports);
    let imported = Vec::from_iter(imports.files.iter().map(|file| blake3::hash(&file.bytes)));
    let imported_paths = Vec::from_iter(imports.files.iter().map(|file| file.path.clone()));
    let named_files = gathered.outline.included_files().chain(imports.imported_files()).collect();
    let mut notes = Vec::new();
    if !imported.is_empty() && !has_errors(&resolved.diagnostics) {
        match link(imports, &mut gathered, given, &mut resolved) {
            Ok(linkage) => notes = linkage.notes,
            Err(errors) => resolved.diagnostics = errors,
        }
    }
    let Gathered { sources, tree, .. } = gathered;
    drop(tree);
    let Resolved { instructions, depths, layout, symbols, origins, diagnostics, .. } = resolved;
    let (sources, origins) = (Arc::new(sources), Arc::new(origins));
    let program = (!has_errors(&diagnostics)).then(|| Program {
        width: layout.width,
        max_cost: layout.max_cost,
        compact: resolved.is_compact || !imported.is_empty(),
        variables: layout.variables.into_iter().flatten().collect(),
        depths,
        instructions,
        lines: lines(&origins, &sources),
        files: sources.files().iter().map(|file| file.name().into_owned()).collect(),
        data_files: [layout.data_files, imported_paths].concat(),
        definitions: given.definitions.to_vec(),
        imported,
        named_files,
        notes,
        sources: Arc::clone(&sources),
        origins: Arc::clone(&origins),
    });
    Loaded { program, diagnostics, sources, width: layout.width, symbols, origins }
}

/// Puts the program with its translations in the place of `resolved`. The symbols and the warnings
/// stay, since they are about what the user wrote.
fn link(
    imports: Imports,
    gathered: &mut Gathered,
    given: Given,
    resolved: &mut Resolved,
) -> Result<Linkage, Vec<Diagnostic>> {
    let width = resolved.layout.width;
    let linkage = imports.translate((width, resolved.set_width), &resolved.origins, gathered)?;
    (resolved.instructions, resolved.layout.variables) = Default::default();
    let whole = run_passes(gathered, given, Round::Translated(&linkage, width));
    if has_errors(&whole.diagnostics) {
        let shown = |error| imports::without_translations(error, &gathered.sources);
        return Err(whole.diagnostics.into_iter().map(shown).collect());
    }
    let Resolved { symbols, diagnostics, .. } = replace(resolved, whole);
    (resolved.symbols, resolved.diagnostics) = (symbols, diagnostics);
    Ok(linkage)
}

fn run_passes(gathered: &mut Gathered, given: Given, round: Round) -> Resolved {
    let Gathered { tree, sources, outline, origins, diagnostics, incomplete } = gathered;
    let reporter = &mut Reporter::new(origins.clone(), take(diagnostics), *incomplete);
    let table = &mut SymbolTable::new(tree, sources, given.definitions);

    let call_macros = match round {
        Round::Written(_) => &[][..],
        Round::Translated(linkage, _) => &linkage.call_macros,
    };
    let (selection, expansion) = expand::expand(outline, call_macros, table, reporter);
    let (selection, reached_faulty) = (&selection, &expansion.faulty);
    survey::Surveyor { outline, selection, reached_faulty, table, reporter }.survey();
    let (default_width, mut imports) = match round {
        Round::Written(lone) => {
            let imports = Imports::read(table, reporter, given.files, lone);
            (imports.default_width(), imports)
        }
        Round::Translated(_, width) => (width, Imports::default()),
    };
    let evaluator = Evaluator::new(table, reporter);
    let layout = layout::lay_out(evaluator, &expansion, given.files, default_width);
    Evaluator::new(table, reporter).resolve_loops();
    let evaluator = Evaluator::new(table, reporter);
    let instructions = lower::lower(evaluator, expansion.instructions, &layout, &mut imports);
    Evaluator::new(table, reporter).evaluate_the_rest();
    undeclared::Adviser { table, selection, reporter }.report_undeclared();
    let passed = imports.passed.iter().filter_map(|&id| layout.variables[id].as_ref());
    let passed = &Vec::from_iter(passed.map(|variable| variable.address));
    lint::Linter {
        instructions: &instructions,
        layout: &layout,
        passed,
        selection,
        table,
        reporter,
    }
    .lint();

    let depths = reporter.origins.instructions.iter().map(|origin| table.depth_of(origin.scope));
    Resolved {
        instructions,
        depths: depths.collect(),
        layout,
        set_width: expansion.widths.first().map(|(width, _)| width.span),
        is_compact: expansion.is_compact,
        imports,
        symbols: take(&mut table.symbols),
        origins: take(&mut reporter.origins),
        diagnostics: take(&mut reporter.diagnostics).into_sorted(),
    }
}

fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(Diagnostic::is_error)
}

fn lines(origins: &Origins, sources: &Sources) -> Vec<SourceLine> {
    let spans = origins.instructions.iter().map(|&origin| origins.written(origin).span);
    spans
        .map(|span| SourceLine { file: span.file, line: sources[span.file].line_of(span.start) })
        .collect()
}
