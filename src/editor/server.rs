//! The life of a session, and which feature answers which message.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as notice, Notification as _};
use lsp_types::request::{self, Request as _};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, from_value, json};

use super::capabilities::{self, Editor};
use super::features::diagnostics::Published;
use super::features::{Answer, completion, fixes, highlight, hover, navigation, rename, symbols};
use super::planner::{Planned, Planner};
use super::transport::{self, Incoming, error};
use super::workspace::Workspace;

pub struct Server<W> {
    output: W,
    planner: Planner,
    published: Published,
    phase: Phase,
}

enum Phase {
    Starting,
    Running(Box<Workspace>),
    ShutDown,
}

impl<W: Write> Server<W> {
    pub fn new(output: W, planner: Planner) -> Self {
        Server { output, planner, published: Published::default(), phase: Phase::Starting }
    }

    /// Breaks when the editor leaves.
    pub fn receive(&mut self, incoming: Incoming) -> io::Result<ControlFlow<()>> {
        match incoming {
            Incoming::End => return Ok(ControlFlow::Break(())),
            Incoming::Notification(it) if it.method == notice::Exit::METHOD => {
                return Ok(ControlFlow::Break(()));
            }
            Incoming::Notification(notification) => self.take_notice(notification)?,
            Incoming::Request(Request { id, method, params }) => {
                self.catch_up()?;
                let response_result = self.answer(&method, params);
                self.send(Response { id, response_result })?;
            }
            Incoming::Malformed { id, error } => transport::reject(&mut self.output, &id, &error)?,
            Incoming::Response => {}
        }
        Ok(ControlFlow::Continue(()))
    }

    pub fn take_plan(&mut self, planned: Planned) {
        if let Phase::Running(workspace) = &mut self.phase {
            workspace.take_plan(planned);
        }
    }

    /// Checks what has changed, and tells the editor.
    pub fn catch_up(&mut self) -> io::Result<()> {
        let Phase::Running(workspace) = &mut self.phase else { return Ok(()) };
        if workspace.refresh(&self.planner) {
            for update in self.published.update(workspace) {
                self.notify::<notice::PublishDiagnostics>(update)?;
            }
        }
        Ok(())
    }

    pub fn finish(self) -> io::Result<()> {
        match self.phase {
            Phase::ShutDown => Ok(()),
            _ => Err(io::Error::other("it left without asking for `shutdown`")),
        }
    }

    fn answer(&mut self, method: &str, parameters: Value) -> Answer<Value> {
        match (&mut self.phase, method) {
            (Phase::Starting, request::Initialize::METHOD) if parameters.is_object() => {
                let editor = Editor::new(&parameters);
                let offer = editor.offer();
                self.phase = Phase::Running(Box::new(Workspace::new(editor)));
                Ok(offer)
            }
            (Phase::Starting, request::Initialize::METHOD) => {
                Err(error(ErrorCode::InvalidParams, "`initialize` takes an object"))
            }
            (Phase::Starting, _) => {
                Err(error(ErrorCode::ServerNotInitialized, "`initialize` must come first"))
            }
            (Phase::Running(_), request::Initialize::METHOD) => {
                Err(error(ErrorCode::InvalidRequest, "the server is initialized already"))
            }
            (Phase::Running(_), request::Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Running(workspace), _) => {
                if method == request::Rename::METHOD {
                    // A source that is missed would be left broken.
                    workspace.search_disk();
                }
                // A feature only reads, so a fault in one need not end the session.
                panic::catch_unwind(AssertUnwindSafe(|| dispatch(workspace, method, parameters)))
                    .unwrap_or_else(|_| Err(error(ErrorCode::InternalError, "a fault in vramls")))
            }
            (Phase::ShutDown, _) => {
                Err(error(ErrorCode::InvalidRequest, "only `exit` may follow `shutdown`"))
            }
        }
    }

    fn take_notice(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        let Phase::Running(workspace) = &mut self.phase else { return Ok(()) };
        let outcome = match method.as_str() {
            notice::Initialized::METHOD if workspace.editor.watches_files => {
                let method = request::RegisterCapability::METHOD.to_owned();
                return self.send(Request::new(0.into(), method, capabilities::watch_sources()));
            }
            notice::DidOpenTextDocument::METHOD => from_value(params).map(|it| workspace.open(it)),
            notice::DidChangeTextDocument::METHOD => {
                from_value(params).map(|it| workspace.change(it))
            }
            notice::DidCloseTextDocument::METHOD => {
                from_value(params).map(|it| workspace.close(&it))
            }
            notice::DidSaveTextDocument::METHOD | notice::DidChangeWatchedFiles::METHOD => {
                workspace.search_disk();
                Ok(())
            }
            _ => Ok(()),
        };
        outcome.or_else(|cause| {
            self.notify::<notice::LogMessage>(lsp_types::LogMessageParams {
                typ: lsp_types::MessageType::ERROR,
                message: format!("a malformed `{method}` was ignored: {cause}"),
            })
        })
    }

    fn notify<N: notice::Notification>(&mut self, parameters: N::Params) -> io::Result<()> {
        self.send(Notification::new(N::METHOD.to_owned(), parameters))
    }

    fn send(&mut self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(&mut self.output)
    }
}

fn dispatch(workspace: &Workspace, method: &str, parameters: Value) -> Answer<Value> {
    let call = Call { workspace, parameters };
    match method {
        request::CodeActionRequest::METHOD => call.to(fixes::quick_fixes),
        request::Completion::METHOD => call.to(completion::complete),
        request::DocumentHighlightRequest::METHOD => call.to(navigation::highlights),
        request::DocumentSymbolRequest::METHOD => call.to(symbols::in_document),
        request::GotoDefinition::METHOD => call.to(navigation::definition),
        request::HoverRequest::METHOD => call.to(hover::hover),
        request::PrepareRenameRequest::METHOD => call.to(rename::prepare),
        request::References::METHOD => call.to(navigation::references),
        request::Rename::METHOD => call.to(rename::rename),
        request::SemanticTokensFullRequest::METHOD => call.to(highlight::whole),
        request::SemanticTokensRangeRequest::METHOD => call.to(highlight::part),
        request::WorkspaceSymbolRequest::METHOD => call.to(symbols::in_workspace),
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
    ) -> Answer<Value> {
        let parameters =
            from_value(self.parameters).map_err(|cause| error(ErrorCode::InvalidParams, cause))?;
        Ok(json!(feature(self.workspace, parameters)?))
    }
}
