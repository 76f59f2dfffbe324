//! What the server offers the editor.

use gen_lsp_types::{LspNotificationMethod, TextDocumentSyncKind};
use serde_json::{Value, json};

use super::client::Editor;
use super::features::highlight;
use super::position::Encoding;
use super::workspace::SOURCE_EXTENSIONS;
use crate::values::InputFormat;

/// The answer to `initialize`.
pub fn capabilities(editor: &Editor) -> Value {
    json!({
        "serverInfo": {"name": "vramls", "version": env!("CARGO_PKG_VERSION")},
        "capabilities": {
            "positionEncoding": match editor.encoding {
                Encoding::Utf8 => "utf-8",
                Encoding::Utf16 => "utf-16",
            },
            "textDocumentSync": {
                "openClose": true,
                "change": TextDocumentSyncKind::Incremental,
                "save": true,
            },
            "codeActionProvider": {"codeActionKinds": ["quickfix"]},
            "completionProvider": {"triggerCharacters": [".", "#", "[", "\"", "/"]},
            "definitionProvider": true,
            "documentFormattingProvider": true,
            "documentHighlightProvider": true,
            "documentSymbolProvider": true,
            "hoverProvider": true,
            "inlayHintProvider": true,
            "referencesProvider": true,
            "renameProvider": {"prepareProvider": true},
            "semanticTokensProvider": {"legend": highlight::legend(), "full": true, "range": true},
            "workspaceSymbolProvider": true,
        },
    })
}

/// The parameters of a request to be told when a file that a source may name changes on disk.
pub fn watch_files() -> Value {
    let data = InputFormat::EXTENSIONS.map(|(extension, _)| extension);
    let extensions = [&SOURCE_EXTENSIONS[..], &data, &["wasm", "tflite"]].concat().join(",");
    let pattern = format!("**/*.{{{extensions},{}}}", extensions.to_ascii_uppercase());
    json!({"registrations": [{
        "id": "files",
        "method": LspNotificationMethod::WorkspaceDidChangeWatchedFiles.to_string(),
        "registerOptions": {"watchers": [{"globPattern": pattern}]},
    }]})
}
