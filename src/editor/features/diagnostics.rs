//! The front end's and the planner's diagnostics, as the editor shows them.

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;

use gen_lsp_types::{
    self as lsp, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag,
    PublishDiagnosticsParams,
};

use crate::editor::workspace::{Assembly, Workspace};
use crate::syntax::{Code, Diagnostic, Span};
use crate::text::printable;

/// What the editor was last told about each file, by its identity.
#[derive(Default)]
pub struct Published(BTreeMap<PathBuf, PublishDiagnosticsParams>);

impl Published {
    /// What the editor has to be told now.
    pub fn update(&mut self, workspace: &Workspace) -> Vec<PublishDiagnosticsParams> {
        let current = gather(workspace);
        let withdrawn = (self.0.iter())
            .filter(|(file, told)| current.get(*file).is_none_or(|now| now.uri != told.uri))
            .map(|(_, told)| PublishDiagnosticsParams::new(told.uri.clone(), None, Vec::new()));
        let changed = current.iter().filter(|(file, now)| self.0.get(*file) != Some(now));
        let updates = withdrawn.chain(changed.map(|(_, now)| now.clone())).collect();
        self.0 = current;
        updates
    }
}

fn gather(workspace: &Workspace) -> BTreeMap<PathBuf, PublishDiagnosticsParams> {
    let documents = &workspace.documents;
    let empty = |file: &PathBuf| {
        let version = documents.at(file).map(|document| document.version);
        PublishDiagnosticsParams::new(documents.uri(file), version, Vec::new())
    };
    let open = documents.all().iter().map(|document| &document.identity);
    let mut all: BTreeMap<_, _> = open.map(|file| (file.clone(), empty(file))).collect();
    // Two programs that include a file find the same faults in it.
    let mut seen = HashSet::new();
    for assembly in &workspace.assemblies {
        let is_open = documents.at(&assembly.root).is_some();
        for diagnostic in assembly.diagnostics() {
            let places =
                places(diagnostic).map(Some).chain(diagnostic.span.is_none().then_some(None));
            for place in places {
                let file =
                    place.map_or(&assembly.root, |it| &assembly.files[it.file as usize].identity);
                let shown = convert(assembly, diagnostic, place);
                if (is_open || documents.at(file).is_some())
                    && seen.insert((file, shown.range, shown.message.clone()))
                {
                    all.entry(file.clone()).or_insert_with(|| empty(file)).diagnostics.push(shown);
                }
            }
        }
    }
    all
}

/// Where a diagnostic is shown. One in an included file is repeated at the `.include` or the use of
/// a macro that led to it, which comes last among its related places.
pub fn places(diagnostic: &Diagnostic) -> impl Iterator<Item = Span> {
    let is_included = diagnostic.span.is_some_and(|span| span.file != 0);
    let outermost_use = diagnostic.related.last().map(|related| related.span);
    diagnostic.span.into_iter().chain(outermost_use.filter(|span| is_included && span.file == 0))
}

/// The diagnostic as it is shown at one of its [`places`], or else at the top of the first file.
pub fn convert(assembly: &Assembly, diagnostic: &Diagnostic, at: Option<Span>) -> lsp::Diagnostic {
    let elsewhere = diagnostic.span.filter(|&span| Some(span) != at);
    let heading = match elsewhere {
        Some(span) => format!("{}: {}", assembly.place(span), diagnostic.message),
        None => diagnostic.message.clone(),
    };
    let remedies = diagnostic.remedies().map(|remedy| format!("\nhelp: {}", printable(remedy)));
    let others = diagnostic.related.iter().map(|related| (related.span, &related.message));
    let related = (elsewhere.map(|span| (span, &diagnostic.label)).into_iter())
        .chain(others.filter(|&(span, _)| Some(span) != at))
        .map(|(span, message)| DiagnosticRelatedInformation {
            location: assembly.location(span),
            message: printable(message).into_owned(),
        });
    let is_needless = matches!(diagnostic.code, Code::Unused | Code::Unreachable);
    lsp::Diagnostic {
        range: at.map(|span| assembly.range(span)).unwrap_or_default(),
        severity: Some(match diagnostic.is_error() {
            true => DiagnosticSeverity::Error,
            false => DiagnosticSeverity::Warning,
        }),
        code: Some(lsp::Code::String(diagnostic.code.to_string())),
        source: Some("vram".to_owned()),
        message: (printable(&heading).into_owned() + &String::from_iter(remedies)).into(),
        related_information: Some(Vec::from_iter(related)).filter(|all| !all.is_empty()),
        tags: (is_needless && elsewhere.is_none()).then(|| vec![DiagnosticTag::Unnecessary]),
        ..lsp::Diagnostic::default()
    }
}
