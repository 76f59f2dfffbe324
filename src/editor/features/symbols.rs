//! The outline of a document, and the search for a name over all open programs.

use std::collections::{HashMap, HashSet};

use gen_lsp_types::{
    self as lsp, BaseSymbolInformation, DocumentSymbol, DocumentSymbolParams,
    DocumentSymbolResponse, SymbolInformation, WorkspaceSymbolParams,
};

use super::{Answer, locate, meanings};
use crate::editor::workspace::{Assembly, Workspace};
use crate::program::{Symbol, SymbolId, SymbolKind};

pub fn in_document(
    workspace: &Workspace,
    asked: DocumentSymbolParams,
) -> Answer<DocumentSymbolResponse> {
    let (assembly, file) = locate(workspace, &asked.text_document)?;
    let mut here: Vec<(SymbolId, _)> = (0..).zip(&assembly.loaded.symbols).collect();
    here.retain(|(_, symbol)| symbol.definition.file == file);
    here.sort_by_key(|(_, symbol)| symbol.definition);
    if !workspace.editor.nests_symbols {
        return Ok(Vec::from_iter(here.iter().map(|(_, it)| flat(assembly, it))).into());
    }
    let mut members = HashMap::<_, Vec<_>>::new();
    for &(id, symbol) in &here {
        if let Some(owner) = symbol.owner {
            members.entry(owner).or_default().push(nested(assembly, id, None));
        }
    }
    let outermost = here.iter().filter(|(_, symbol)| symbol.owner.is_none());
    Ok(Vec::from_iter(outermost.map(|&(id, _)| nested(assembly, id, members.remove(&id)))).into())
}

/// The symbols whose names hold the query, in any letter case.
pub fn in_workspace(
    workspace: &Workspace,
    asked: WorkspaceSymbolParams,
) -> Answer<Vec<SymbolInformation>> {
    let query = asked.query.to_lowercase();
    let (mut found, mut seen) = (Vec::new(), HashSet::new());
    for assembly in &workspace.assemblies {
        for symbol in &assembly.loaded.symbols {
            let file = &assembly.files[symbol.definition.file as usize].identity;
            if symbol.name.to_lowercase().contains(&query)
                && seen.insert((file, symbol.definition.start))
            {
                found.push(flat(assembly, symbol));
            }
        }
    }
    Ok(found)
}

#[expect(deprecated, reason = "the type has no default for its deprecated field")]
fn nested(
    assembly: &Assembly,
    id: SymbolId,
    children: Option<Vec<DocumentSymbol>>,
) -> DocumentSymbol {
    let symbol = assembly.symbol(id);
    DocumentSymbol {
        name: symbol.name.clone(),
        detail: Some(meanings::signature(assembly, id)),
        kind: kind(symbol),
        tags: None,
        deprecated: None,
        range: assembly.range(symbol.kind.extent().unwrap_or(symbol.definition)),
        selection_range: assembly.range(symbol.definition),
        children,
    }
}

#[expect(deprecated, reason = "the type has no default for its deprecated field")]
fn flat(assembly: &Assembly, symbol: &Symbol) -> SymbolInformation {
    SymbolInformation {
        base_symbol_information: BaseSymbolInformation {
            name: symbol.name.clone(),
            kind: kind(symbol),
            tags: None,
            container_name: symbol.owner.map(|owner| assembly.symbol(owner).name.clone()),
        },
        deprecated: None,
        location: assembly.location(symbol.definition),
    }
}

fn kind(symbol: &Symbol) -> lsp::SymbolKind {
    match symbol.kind {
        SymbolKind::Label | SymbolKind::Import => lsp::SymbolKind::Function,
        SymbolKind::Cell { shape: Some(ref shape), .. } if !shape.is_scalar() => {
            lsp::SymbolKind::Array
        }
        SymbolKind::Cell { .. } | SymbolKind::Parameter => lsp::SymbolKind::Variable,
        SymbolKind::Constant { .. } | SymbolKind::Counter { .. } => lsp::SymbolKind::Constant,
        SymbolKind::Macro { .. } => lsp::SymbolKind::Method,
    }
}
