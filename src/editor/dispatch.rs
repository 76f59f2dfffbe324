//! Which feature answers which request.

use gen_lsp_types::LspRequestMethod as Method;
use lsp_server::ErrorCode;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, from_value};

use super::features::{
    Answer, completion, fixes, formatting, highlight, hints, hover, navigation, rename, symbols,
};
use super::transport::{self, Json, error};
use super::workspace::Workspace;

pub fn dispatch(workspace: &Workspace, method: &str, parameters: Value) -> Answer<Json> {
    let call = Call { workspace, parameters };
    match Method::from(method) {
        Method::TextDocumentCodeAction => call.to(fixes::quick_fixes),
        Method::TextDocumentCompletion => call.to(completion::complete),
        Method::TextDocumentDefinition => call.to(navigation::definition),
        Method::TextDocumentDocumentHighlight => call.to(navigation::highlights),
        Method::TextDocumentDocumentSymbol => call.to(symbols::in_document),
        Method::TextDocumentFormatting => call.to(formatting::edits),
        Method::TextDocumentHover => call.to(hover::hover),
        Method::TextDocumentInlayHint => call.to(hints::bytes_by_line),
        Method::TextDocumentPrepareRename => call.to(rename::prepare),
        Method::TextDocumentReferences => call.to(navigation::references),
        Method::TextDocumentRename => call.to(rename::rename),
        Method::TextDocumentSemanticTokensFull => call.to(highlight::whole),
        Method::TextDocumentSemanticTokensRange => call.to(highlight::part),
        Method::WorkspaceSymbol => call.to(symbols::in_workspace),
        _ => Err(error(ErrorCode::MethodNotFound, format!("vramls does not offer `{method}`"))),
    }
}

struct Call<'a> {
    workspace: &'a Workspace,
    parameters: Value,
}

impl Call<'_> {
    fn to<P: DeserializeOwned, R: Serialize>(
        self,
        feature: fn(&Workspace, P) -> Answer<R>,
    ) -> Answer<Json> {
        let parameters =
            from_value(self.parameters).map_err(|cause| error(ErrorCode::InvalidParams, cause))?;
        Ok(transport::json(feature(self.workspace, parameters)?))
    }
}
