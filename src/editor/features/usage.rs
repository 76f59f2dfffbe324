//! Follows a name through all the programs that share a file.
//!
//! A macro in an included file may name a cell that each of its includers declares. Those cells
//! then stand or fall together, though no program holds two of them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use gen_lsp_types::Location;

use crate::editor::workspace::{Assembly, Workspace};
use crate::program::SymbolId;
use crate::syntax::Span;

pub struct Usage<'a> {
    workspace: &'a Workspace,
    /// The programs that had to be loaded, beside the workspace's.
    closed: Vec<Assembly>,
    /// A position in [`Usage::assemblies`], and a symbol there.
    symbols: BTreeSet<(usize, SymbolId)>,
    /// The mentions, by the identity of their file and then by offset.
    mentions: BTreeMap<PathBuf, BTreeMap<u32, Mention>>,
}

pub struct Mention {
    pub location: Location,
    pub is_definition: bool,
}

impl<'a> Usage<'a> {
    /// Finds the usage of the symbol that is named at `span`.
    pub fn find(workspace: &'a Workspace, assembly: &Assembly, span: Span) -> Usage<'a> {
        let (symbols, mentions) = Default::default();
        let mut usage = Usage { workspace, closed: Vec::new(), symbols, mentions };
        let mut waiting = vec![(assembly.files[span.file as usize].identity.clone(), span)];
        while let Some((identity, span)) = waiting.pop() {
            if !usage.mentions.contains_key(&identity) {
                usage.load_programs_with(&identity);
                usage.mentions.insert(identity.clone(), BTreeMap::new());
            }
            let mut found = None;
            for (index, assembly) in workspace.assemblies.iter().chain(&usage.closed).enumerate() {
                let Some(file) = assembly.file(&identity) else { continue };
                let span = Span { file, ..span };
                let Some(id) = assembly.symbol_at(span) else { continue };
                let symbol = assembly.symbol(id);
                let is_definition = symbol.definition == span;
                found = Some(Mention { location: assembly.location(span), is_definition });
                if usage.symbols.insert((index, id)) {
                    let file_of = |span: Span| assembly.files[span.file as usize].identity.clone();
                    waiting.extend(symbol.places().map(|span| (file_of(span), span)));
                    // Each arm of an `.if` may define a macro in its own way.
                    let all =
                        assembly.loaded.symbols.iter().filter(|_| symbol.kind.extent().is_some());
                    let twins =
                        all.filter(|it| it.kind.extent().is_some() && it.name == symbol.name);
                    waiting.extend(twins.map(|it| (file_of(it.definition), it.definition)));
                }
            }
            usage.mentions.entry(identity).or_default().extend(found.map(|it| (span.start, it)));
        }
        usage
    }

    /// The symbol in each program that has it.
    pub fn symbols(&self) -> impl Iterator<Item = (&Assembly, SymbolId)> {
        let assemblies: Vec<_> = self.assemblies().collect();
        self.symbols.iter().map(move |&(index, id)| (assemblies[index], id))
    }

    /// For each file, its mentions in order.
    pub fn into_mentions(self) -> impl Iterator<Item = impl Iterator<Item = Mention>> {
        self.mentions.into_values().map(BTreeMap::into_values)
    }

    fn assemblies(&self) -> impl Iterator<Item = &Assembly> {
        self.workspace.assemblies.iter().chain(&self.closed)
    }

    fn load_programs_with(&mut self, file: &Path) {
        for root in self.workspace.roots_above(file) {
            if self.assemblies().all(|assembly| assembly.root != root) {
                self.closed.push(self.workspace.load(&root));
            }
        }
    }
}
