//! From source files to a program, in passes that each go on past errors:
//!
//! 1. [`gather`] reads and parses the files, and sets the macros' bodies apart.
//! 2. [`expand`] follows every use of a macro, and declares every name.
//! 3. [`survey`] visits each statement once, as written: its mistakes, and the names it uses.
//! 4. [`layout`] and [`lower`] give cells their addresses and instructions their operands, with
//!    the values that [`evaluate`] finds.
//! 5. [`flow`] and [`unused`] look at the whole.

mod evaluate;
mod expand;
mod flow;
mod gather;
mod layout;
mod lower;
mod macros;
mod operators;
mod scope;
mod survey;
mod undeclared;
mod unused;
mod value;

use super::origin::ScopeId;
use super::{FileReader, Loaded, Origins, Program, Symbol};
use crate::isa::SourceLine;
use crate::syntax::tree::Tree;
use crate::syntax::{Diagnostic, Diagnostics, NameId, Sources, Speller};
use rustc_hash::FxHashSet;
use std::io;
use std::path::Path;
use std::sync::Arc;

struct Resolver<'a> {
    tree: &'a Tree,
    sources: &'a Sources,
    outline: &'a gather::Outline,
    macros: macros::Macros,
    names: scope::Scopes<'a>,
    expansion: expand::Expansion<'a>,
    undeclared: undeclared::Undeclared,
    /// Names that a faulty line may have been meant to declare.
    excused: FxHashSet<NameId>,
    /// Whether part of the source is missing, so that any name may be declared there.
    incomplete: bool,
    symbols: Vec<Symbol>,
    origins: Origins,
    speller: Speller,
    diagnostics: Diagnostics,
}

pub fn resolve(path: &Path, text: io::Result<String>, files: &dyn FileReader) -> Loaded {
    let gather::Gathered { mut tree, sources, outline, origins, diagnostics, incomplete } =
        gather::gather(path, text, files);
    macros::let_macros_win(&mut tree);
    let sources = Arc::new(sources);
    let mut resolver = Resolver {
        tree: &tree,
        sources: &sources,
        outline: &outline,
        macros: macros::Macros::default(),
        names: scope::Scopes::new(sources.files().len()),
        expansion: expand::Expansion::default(),
        undeclared: undeclared::Undeclared::default(),
        excused: FxHashSet::default(),
        incomplete,
        symbols: Vec::new(),
        origins,
        speller: Speller::default(),
        diagnostics,
    };
    resolver.define_macros();
    resolver.expand();
    resolver.survey();
    let layout = resolver.lay_out();
    let instructions = resolver.lower(&layout);
    resolver.evaluate_the_rest();
    resolver.report_undeclared();
    let reachable = resolver.check_flow(&instructions);
    if !resolver.diagnostics.has_errors() {
        resolver.warn_of_flow(&instructions, &reachable, &layout);
        resolver.warn_of_unused(&instructions, &layout);
    }

    let Resolver { symbols, origins, diagnostics, .. } = resolver;
    let origins = Arc::new(origins);
    let program = (!diagnostics.has_errors()).then(|| Program {
        width: layout.width,
        max_cost: layout.max_cost,
        variables: layout.variables.into_iter().flatten().collect(),
        depths: vec![0; instructions.len()],
        instructions,
        lines: lines(&origins, &sources),
        files: sources.files().iter().map(|file| file.name().into_owned()).collect(),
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
}
