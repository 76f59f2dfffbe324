//! What the editor can do.

use serde_json::Value;

use super::position::Encoding;
use super::uri::Folder;

pub struct Editor {
    pub encoding: Encoding,
    pub folders: Vec<Folder>,
    pub shows_markdown: bool,
    pub nests_symbols: bool,
    pub watches_files: bool,
    pub refreshes_hints: bool,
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
            folders: folders.filter_map(|folder| Folder::new(folder.as_str()?)).collect(),
            shows_markdown: lists("/textDocument/hover/contentFormat", "markdown"),
            nests_symbols: capability(
                "/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport",
            ) == true,
            watches_files: capability("/workspace/didChangeWatchedFiles/dynamicRegistration")
                == true,
            refreshes_hints: capability("/workspace/inlayHint/refreshSupport") == true,
        }
    }
}
