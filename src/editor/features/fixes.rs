//! Quick fixes, from the suggestions of the diagnostics.

use gen_lsp_types::{CodeAction, CodeActionKind, CodeActionParams, TextEdit};

use super::{Answer, diagnostics, edit_of};
use crate::editor::workspace::{Assembly, Workspace};
use crate::syntax::{Diagnostic, Span, Suggestion};
use crate::text::printable;

/// Those for the lines of the range, so that the cursor need not be on the very word.
pub fn quick_fixes(workspace: &Workspace, asked: CodeActionParams) -> Answer<Vec<CodeAction>> {
    let mut fixes = Vec::new();
    let wanted = [CodeActionKind::QuickFix, CodeActionKind::Empty];
    if asked.context.only.is_some_and(|kinds| !kinds.iter().any(|kind| wanted.contains(kind))) {
        return Ok(fixes);
    }
    for (assembly, file) in workspace.containing(&asked.text_document.uri) {
        let is_asked_about = |span: &Span| {
            let range = assembly.range(*span);
            span.file == file
                && range.start.line <= asked.range.end.line
                && asked.range.start.line <= range.end.line
        };
        let earlier = fixes.len();
        for diagnostic in assembly.diagnostics() {
            let Some(place) = diagnostics::places(diagnostic).find(is_asked_about) else {
                continue;
            };
            for suggestion in &diagnostic.suggestions {
                let fix = quick_fix(assembly, diagnostic, place, suggestion);
                if fixes[..earlier].iter().all(|other| other.edit != fix.edit) {
                    fixes.push(fix);
                }
            }
        }
    }
    Ok(fixes)
}

fn quick_fix(
    assembly: &Assembly,
    diagnostic: &Diagnostic,
    place: Span,
    suggestion: &Suggestion,
) -> CodeAction {
    let location = assembly.location(suggestion.span);
    let line_end = line_end(&assembly.loaded.sources[suggestion.span.file].text);
    let text = suggestion.replacement.replace("\r\n", "\n").replace('\n', line_end);
    let edits = [(location.uri, vec![TextEdit::new(location.range, text)])];
    CodeAction {
        title: printable(&suggestion.message).into_owned(),
        kind: Some(CodeActionKind::QuickFix),
        diagnostics: Some(vec![diagnostics::convert(assembly, diagnostic, Some(place))]),
        edit: Some(edit_of(edits.into())),
        is_preferred: Some(suggestion.machine_applicable),
        ..CodeAction::default()
    }
}

/// How the first line of `text` ends.
fn line_end(text: &str) -> &'static str {
    let rest = text.trim_start_matches(|character| !matches!(character, '\r' | '\n'));
    ["\r\n", "\r"].into_iter().find(|end| rest.starts_with(end)).unwrap_or("\n")
}
