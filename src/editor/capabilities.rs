//! What the editor can do, and what the server offers it.

use std::path::PathBuf;

use lsp_types::notification::{DidChangeWatchedFiles, Notification};
use serde_json::{Value, json};

use super::features::highlight;
use super::position::Encoding;
use super::uri;
use super::workspace::SOURCE_EXTENSIONS;

pub struct Editor {
    pub encoding: Encoding,
    pub folders: Vec<PathBuf>,
    pub shows_markdown: bool,
    pub nests_symbols: bool,
    pub watches_files: bool,
}

impl Editor {
    /// Reads only what it needs of `initialize`, so that a field it does not know cannot fail it.
    pub fn new(parameters: &Value) -> Editor {
        let capability = |path| parameters["capabilities"].pointer(path).unwrap_or(&Value::Null);
        let lists = |path, wanted: &str| {
            capability(path).as_array().is_some_and(|all| all.iter().any(|one| one == wanted))
        };
        let folders = parameters["workspaceFolders"].as_array().into_iter().flatten();
        let folders = folders.map(|folder| &folder["uri"]).chain([&parameters["rootUri"]]);
        Editor {
            encoding: match lists("/general/positionEncodings", "utf-8") {
                true => Encoding::Utf8,
                false => Encoding::Utf16,
            },
            folders: folders.filter_map(|folder| uri::to_path(folder.as_str()?)).collect(),
            shows_markdown: lists("/textDocument/hover/contentFormat", "markdown"),
            nests_symbols: capability(
                "/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport",
            ) == true,
            watches_files: capability("/workspace/didChangeWatchedFiles/dynamicRegistration")
                == true,
        }
    }

    /// The answer to `initialize`.
    pub fn offer(&self) -> Value {
        json!({
            "serverInfo": {"name": "vramls", "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "positionEncoding": match self.encoding {
                    Encoding::Utf8 => "utf-8",
                    Encoding::Utf16 => "utf-16",
                },
                "textDocumentSync": {
                    "openClose": true,
                    "change": lsp_types::TextDocumentSyncKind::INCREMENTAL,
                    "save": true,
                },
                "codeActionProvider": {"codeActionKinds": ["quickfix"]},
                "completionProvider": {"triggerCharacters": [".", "#", "[", "\"", "/"]},
                "definitionProvider": true,
                "documentHighlightProvider": true,
                "documentSymbolProvider": true,
                "hoverProvider": true,
                "referencesProvider": true,
                "renameProvider": {"prepareProvider": true},
                "semanticTokensProvider": {"legend": highlight::legend(), "full": true, "range": true},
                "workspaceSymbolProvider": true,
            },
        })
    }
}

/// The parameters of a request to be told when a source changes on disk.
pub fn watch_sources() -> Value {
    let pattern = format!("**/*.{{{}}}", SOURCE_EXTENSIONS.join(","));
    json!({"registrations": [{
        "id": "sources",
        "method": DidChangeWatchedFiles::METHOD,
        "registerOptions": {"watchers": [{"globPattern": pattern}]},
    }]})
}
