//! Document formatting, as one edit for each line that changes, so that the cursor stays put.

use gen_lsp_types::{DocumentFormattingParams, TextEdit};

use super::{Answer, locate};
use crate::editor::workspace::Workspace;
use crate::syntax::{SourceFile, Span};
use crate::{formatter, limits};

/// A source that does not parse gets no edits. Its diagnostics say why, and an error here would
/// interrupt every save.
pub fn edits(workspace: &Workspace, asked: DocumentFormattingParams) -> Answer<Vec<TextEdit>> {
    let (assembly, file) = locate(workspace, &asked.text_document)?;
    let old = &assembly.loaded.sources[file];
    let Ok(text) = formatter::format(&old.text) else { return Ok(Vec::new()) };
    let new = SourceFile::new(old.path.clone(), text);
    let edit = |line| {
        let (start, is_last) = (old.line_start(line), line == old.line_count());
        // The last line may gain its line end.
        let text =
            if is_last { &new.text[new.line_start(line) as usize..] } else { new.line(line) };
        let span = Span { file, start, end: start + old.line(line).len() as u32 };
        (text != old.line(line)).then(|| TextEdit::new(assembly.range(span), text.to_owned()))
    };
    let edits = (1..=old.line_count()).filter_map(edit).take(limits::EDITOR_LINE_EDITS + 1);
    let edits = Vec::from_iter(edits);
    if edits.len() <= limits::EDITOR_LINE_EDITS {
        return Ok(edits);
    }
    let whole = Span { file, start: 0, end: old.text.len() as u32 };
    Ok(vec![TextEdit::new(assembly.range(whole), new.text)])
}
