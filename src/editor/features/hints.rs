//! Inlay hints: what each line adds to the object.

use std::collections::BTreeMap;

use gen_lsp_types::{InlayHint, InlayHintParams};

use super::{Answer, locate};
use crate::editor::workspace::Workspace;
use crate::report::{byte_size, share};

/// A line of a macro has the sum over its uses, and a use has all that it expands to.
pub fn bytes_by_line(workspace: &Workspace, asked: InlayHintParams) -> Answer<Vec<InlayHint>> {
    let (assembly, file) = locate(workspace, &asked.text_document)?;
    let Some(costs) = assembly.planned.as_ref().and_then(|planned| planned.costs.as_ref()) else {
        return Ok(Vec::new());
    };
    let (source, origins) = (&assembly.loaded.sources[file], &assembly.loaded.origins);
    let mut lines = BTreeMap::<u32, u64>::new();
    let usages = origins.instructions.iter().zip(&costs.instructions);
    for (&origin, usage) in usages.filter(|(_, usage)| usage.cost.bytes > 0) {
        let spans = origins.uses(origin).map(|used| used.at.span).chain([origin.span]);
        for span in spans.filter(|span| span.file == file) {
            *lines.entry(source.line_of(span.start)).or_default() += usage.cost.bytes;
        }
    }
    let encoding = workspace.editor.encoding;
    let range =
        encoding.offset(source, asked.range.start)..=encoding.offset(source, asked.range.end);
    let end_of = |line| source.line_start(line) + source.line(line).len() as u32;
    let ends = lines.into_iter().map(|(line, bytes)| (end_of(line), bytes));
    let hints = ends.filter(|(end, _)| range.contains(end)).map(|(end, bytes)| {
        let (part, whole) = (share(bytes, costs.object_bytes), byte_size(costs.object_bytes));
        InlayHint {
            position: encoding.position(source, end),
            label: byte_size(bytes).into(),
            tooltip: Some(format!("{part} of the object's {whole}").into()),
            padding_left: Some(true),
            kind: None,
            text_edits: None,
            padding_right: None,
            data: None,
        }
    });
    Ok(hints.collect())
}
