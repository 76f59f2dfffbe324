//! From source files to a program, in passes that each go on past errors:
//!
//! 1. [`gather`] reads and parses the files, and sets the macros' bodies apart.
//! 2. [`select`] follows the includes, and the conditions of [`blocks`] outside macros.
//! 3. [`expand`] follows every use of a macro, and declares every name. A loop stays a loop.
//! 4. [`survey`] visits each statement once, as written: its mistakes, and the names it uses.
//! 5. [`layout`], [`loops`] and [`lower`] give cells their addresses, loops their bounds and
//!    instructions their operands, with the values that [`evaluate`] finds.
//! 6. [`flow`], [`hazards`] and [`unused`] look at the whole.

mod blocks;
mod bytes;
mod constants;
mod counters;
mod data_files;
mod evaluate;
mod expand;
mod flow;
mod gather;
mod hazards;
mod initial;
mod intervals;
mod iterations;
mod layout;
mod lists;
mod loops;
mod lower;
mod macros;
mod operators;
mod patches;
mod places;
mod scope;
mod select;
mod sums;
mod survey;
mod undeclared;
mod unused;
mod value;
mod words;

use super::origin::ScopeId;
use super::{Definition, FileReader, Finder, Loaded, Origins, Program, Symbol};
use crate::interface::Dimensions;
use crate::isa::SourceLine;
use crate::syntax::tree::Tree;
use crate::syntax::{Diagnostic, Diagnostics, NameId, Names, Sources, Speller};
use rustc_hash::FxHashSet;
use std::io;
use std::path::Path;
use std::sync::Arc;

struct Resolver<'a> {
    tree: &'a Tree,
    sources: &'a Sources,
    outline: &'a gather::Outline,
    files: &'a dyn FileReader,
    finder: Finder<'a>,
    definitions: &'a [Definition],
    selection: select::Selection,
    macros: macros::Macros,
    names: scope::Scopes<'a>,
    expansion: expand::Expansion<'a>,
    /// Of the variables that are laid out so far. `None` after an error.
    shapes: Vec<Option<Dimensions>>,
    data_files: data_files::DataFiles,
    long_operand_parts: u64,
    iteration_work: u64,
    /// Whether it is working out a condition, which cannot wait for later declarations.
    is_deciding: bool,
    undeclared: undeclared::Undeclared,
    /// Names that a faulty line may have been meant to declare.
    excused: FxHashSet<NameId>,
    /// Whether part of the source is missing, so that any name may be declared there.
    incomplete: bool,
    symbols: Vec<Symbol>,
    origins: Origins,
    speller: Speller,
    diagnostics: Diagnostics,
    /// They are shown if no error turns up.
    early_warnings: Diagnostics,
}

pub fn resolve(
    path: &Path,
    text: io::Result<String>,
    files: &dyn FileReader,
    definitions: &[Definition],
) -> Loaded {
    let gathered = gather::gather(path, text, files, Names::default());
    let has_loose_accents = gathered.tree.names.has_loose_accents();
    let loaded = resolve_gathered(gathered, files, definitions);
    if loaded.program.is_some() || !has_loose_accents {
        return loaded;
    }
    // Only now, so that a source which declares both forms of a name keeps its meaning.
    let text = Ok(loaded.sources[0].text.clone());
    drop(loaded);
    resolve_gathered(gather::gather(path, text, files, Names::composing()), files, definitions)
}

fn resolve_gathered(
    gathered: gather::Gathered,
    files: &dyn FileReader,
    definitions: &[Definition],
) -> Loaded {
    let gather::Gathered { tree, sources, outline, origins, diagnostics, incomplete } = gathered;
    let sources = Arc::new(sources);
    let mut resolver = Resolver {
        tree: &tree,
        sources: &sources,
        outline: &outline,
        files,
        finder: Finder::new(files),
        definitions,
        selection: select::Selection::default(),
        macros: macros::Macros::default(),
        names: scope::Scopes::new(sources.files().len()),
        expansion: expand::Expansion::default(),
        shapes: Vec::new(),
        data_files: data_files::DataFiles::default(),
        long_operand_parts: 0,
        iteration_work: 0,
        is_deciding: false,
        undeclared: undeclared::Undeclared::default(),
        excused: FxHashSet::default(),
        incomplete,
        symbols: Vec::new(),
        origins,
        speller: Speller::default(),
        diagnostics,
        early_warnings: Diagnostics::default(),
    };
    resolver.check_blocks();
    resolver.select();
    resolver.define_macros();
    resolver.expand();
    resolver.check_definitions();
    resolver.survey();
    let mut layout = resolver.lay_out();
    resolver.apply_inits(&mut layout);
    resolver.resolve_loops();
    let instructions = resolver.lower(&layout);
    resolver.check_lists(&instructions, &layout);
    resolver.evaluate_the_rest();
    resolver.report_undeclared();
    let reachable = resolver.check_flow(&instructions);
    if !resolver.diagnostics.has_errors() {
        resolver.diagnostics = std::mem::take(&mut resolver.early_warnings);
        resolver.warn_of_narrow_indices(&instructions, &layout);
        resolver.warn_of_wrapping_comparisons(&instructions, &layout);
        resolver.warn_of_flow(&instructions, &reachable, &layout);
        resolver.warn_of_unused(&instructions, &layout);
    }

    let scopes = resolver.origins.instructions.iter().map(|origin| origin.scope);
    let depths = scopes.map(|scope| resolver.depth_of(scope)).collect();
    let Resolver { symbols, origins, diagnostics, data_files, .. } = resolver;
    let origins = Arc::new(origins);
    let program = (!diagnostics.has_errors()).then(|| Program {
        width: layout.width,
        max_cost: layout.max_cost,
        compact: false,
        variables: layout.variables.into_iter().flatten().collect(),
        depths,
        instructions,
        lines: lines(&origins, &sources),
        files: sources.files().iter().map(|file| file.name().into_owned()).collect(),
        data_files: data_files.paths,
        definitions: definitions.to_vec(),
        imported: Vec::new(),
        sources: Arc::clone(&sources),
        origins: Arc::clone(&origins),
    });
    let diagnostics = diagnostics.into_sorted();
    Loaded { program, diagnostics, sources, width: layout.width, symbols, origins }
}

fn lines(origins: &Origins, sources: &Sources) -> Vec<SourceLine> {
    let spans = origins.instructions.iter().map(|origin| origin.span);
    spans
        .map(|span| SourceLine { file: span.file, line: sources[span.file].line_of(span.start) })
        .collect()
}

impl Resolver<'_> {
    /// Reports something found in `scope`, with the uses that led there.
    fn report(&mut self, scope: ScopeId, diagnostic: Diagnostic) {
        self.diagnostics.push_with(diagnostic, |kept| self.origins.with_uses(scope, kept));
    }

    /// Likewise, for a warning that is found before all the errors are.
    fn warn(&mut self, scope: ScopeId, warning: Diagnostic) {
        self.early_warnings.push_with(warning, |kept| self.origins.with_uses(scope, kept));
    }
}
