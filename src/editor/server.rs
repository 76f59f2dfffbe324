//! The life of a session.

use std::io::{self, Write};
use std::mem;
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};

use gen_lsp_types::{
    LogMessageParams, LspNotificationMethod as Notice, LspRequestMethod as Method, MessageType,
};
use lsp_server::{ErrorCode, Message, Notification, Request};
use serde::Serialize;
use serde_json::{Value, from_value};

use super::client::Editor;
use super::dispatch::dispatch;
use super::features::Answer;
use super::features::diagnostics::Published;
use super::offer;
use super::planner::{Planned, Planner};
use super::transport::{self, Incoming, Json, error, json};
use super::workspace::Workspace;

pub struct Server<W> {
    output: W,
    planner: Planner,
    published: Published,
    phase: Phase,
    /// Requests for hints. An answer before the plan would make the editor drop those it shows.
    awaiting_plan: Vec<Request>,
    requests_sent: u64,
}

enum Phase {
    Starting,
    Running(Box<Workspace>),
    ShutDown,
}

impl<W: Write> Server<W> {
    pub fn new(output: W, planner: Planner) -> Self {
        let (published, awaiting_plan, requests_sent) = Default::default();
        Server { output, planner, published, phase: Phase::Starting, awaiting_plan, requests_sent }
    }

    /// Breaks when the editor leaves.
    pub fn receive(&mut self, incoming: Incoming) -> io::Result<ControlFlow<()>> {
        match incoming {
            Incoming::End => return Ok(ControlFlow::Break(())),
            Incoming::Notification(it) if Notice::from(&*it.method) == Notice::Exit => {
                return Ok(ControlFlow::Break(()));
            }
            Incoming::Notification(notification) => self.take_notice(notification)?,
            Incoming::Request(request) => {
                self.catch_up()?;
                self.take_request(request)?;
            }
            Incoming::Malformed { id, error } => {
                transport::respond(&mut self.output, id, Err(error))?
            }
            Incoming::Response => {}
        }
        Ok(ControlFlow::Continue(()))
    }

    pub fn take_plan(&mut self, planned: Planned) -> io::Result<()> {
        let Phase::Running(workspace) = &mut self.phase else { return Ok(()) };
        // An edit to one file changes the bytes of lines in others.
        if workspace.take_plan(planned) && workspace.editor.refreshes_hints {
            self.ask(Method::WorkspaceInlayHintRefresh, Value::Null)?;
        }
        Ok(())
    }

    /// Checks what has changed, and tells the editor.
    pub fn catch_up(&mut self) -> io::Result<()> {
        if let Phase::Running(workspace) = &mut self.phase
            && workspace.refresh(&self.planner)
        {
            for update in self.published.update(workspace) {
                self.notify(Notice::TextDocumentPublishDiagnostics, update)?;
            }
        }
        mem::take(&mut self.awaiting_plan).into_iter().try_for_each(|it| self.take_request(it))
    }

    pub fn finish(self) -> io::Result<()> {
        match self.phase {
            Phase::ShutDown => Ok(()),
            _ => Err(io::Error::other("it left without asking for `shutdown`")),
        }
    }

    fn take_request(&mut self, request: Request) -> io::Result<()> {
        if Method::from(&*request.method) == Method::TextDocumentInlayHint
            && matches!(&self.phase, Phase::Running(workspace) if workspace.awaits_plan())
        {
            self.awaiting_plan.push(request);
            return Ok(());
        }
        let answer = self.answer(&request.method, request.params);
        transport::respond(&mut self.output, request.id, answer)
    }

    fn answer(&mut self, method: &str, parameters: Value) -> Answer<Json> {
        match (&mut self.phase, Method::from(method)) {
            (Phase::Starting, Method::Initialize) if parameters.is_object() => {
                let editor = Editor::new(&parameters);
                let offer = offer::capabilities(&editor);
                self.phase = Phase::Running(Box::new(Workspace::new(editor)));
                Ok(json(offer))
            }
            (Phase::Starting, Method::Initialize) => {
                Err(error(ErrorCode::InvalidParams, "`initialize` takes an object"))
            }
            (Phase::Starting, _) => {
                Err(error(ErrorCode::ServerNotInitialized, "`initialize` must come first"))
            }
            (Phase::Running(_), Method::Initialize) => {
                Err(error(ErrorCode::InvalidRequest, "the server is initialized already"))
            }
            (Phase::Running(_), Method::Shutdown) => {
                self.phase = Phase::ShutDown;
                Ok(json(()))
            }
            (Phase::Running(workspace), known) => {
                if known == Method::TextDocumentRename {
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
        let outcome = match Notice::from(&*method) {
            Notice::Initialized if workspace.editor.watches_files => {
                return self.ask(Method::ClientRegisterCapability, offer::watch_files());
            }
            Notice::TextDocumentDidOpen => from_value(params).map(|it| workspace.open(it)),
            Notice::TextDocumentDidChange => from_value(params).map(|it| workspace.change(it)),
            Notice::TextDocumentDidClose => from_value(params).map(|it| workspace.close(&it)),
            Notice::TextDocumentDidSave | Notice::WorkspaceDidChangeWatchedFiles => {
                workspace.search_disk();
                Ok(())
            }
            _ => Ok(()),
        };
        outcome.or_else(|cause| {
            let message = format!("a malformed `{method}` was ignored: {cause}");
            let parameters = LogMessageParams { kind: MessageType::Error, message };
            self.notify(Notice::WindowLogMessage, parameters)
        })
    }

    fn notify(&mut self, method: Notice<'_>, parameters: impl Serialize) -> io::Result<()> {
        self.send(Notification::new(method.to_string(), parameters))
    }

    /// Nothing waits for the answer.
    fn ask(&mut self, method: Method<'_>, parameters: Value) -> io::Result<()> {
        self.requests_sent += 1;
        let id = format!("vramls-{}", self.requests_sent);
        self.send(Request::new(id.into(), method.to_string(), parameters))
    }

    fn send(&mut self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(&mut self.output)
    }
}
