//! The service's routes, and the status that each fault gets.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use axum::Router;
use axum::body::{Body, HttpBody};
use axum::extract;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use http_body_util::BodyExt;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::time::{Duration, Instant, timeout, timeout_at};

use super::catalog::Catalog;
use crate::error::{Error, ErrorKind};
use crate::evaluator::Evaluation;
use crate::format::Request;
use crate::host::files::Access;
use crate::host::state::State;
use crate::limits;

pub type Log = Box<dyn Fn(&str) + Send + Sync>;

/// What all connections share.
pub struct Shared {
    pub catalog: Catalog,
    pub state: Option<PathBuf>,
    /// One permit for each request that may be worked on.
    pub workers: Arc<Semaphore>,
    /// How long a request may wait for one of those.
    pub queue_time: Duration,
    /// One permit for each byte of a body that may be held.
    pub buffers: Arc<Semaphore>,
    pub log: Log,
}

struct Fault(StatusCode, String);

pub fn router(shared: Shared) -> Router {
    const ROUTES: &str = "the routes are POST /v1/run and GET /health\n";
    Router::new()
        .route("/v1/run", post(run))
        .route("/health", get(async || "ok\n"))
        .fallback(async || (StatusCode::NOT_FOUND, ROUTES))
        .method_not_allowed_fallback(async || (StatusCode::METHOD_NOT_ALLOWED, ROUTES))
        .with_state(Arc::new(shared))
}

async fn run(extract::State(shared): extract::State<Arc<Shared>>, body: Body) -> Response {
    let outcome = match read_body(&shared, body).await {
        Ok(held) => {
            work(&shared, move |shared| {
                let (request, _room) = held;
                shared.answer(&request)
            })
            .await
        }
        Err(fault) => Err(fault),
    };
    match outcome {
        Ok(evaluation) => {
            let content_type = [(header::CONTENT_TYPE, "application/octet-stream")];
            (content_type, evaluation.response).into_response()
        }
        Err(Fault(status, message)) => {
            (shared.log)(&format!("{} {message}", status.as_u16()));
            (status, message + "\n").into_response()
        }
    }
}

/// Reads a body, within the limits on its size, its time, and the memory of all bodies.
async fn read_body(
    shared: &Arc<Shared>,
    mut body: Body,
) -> Result<(Vec<u8>, OwnedSemaphorePermit), Fault> {
    let started = Instant::now();
    let reserve = |bytes: usize| {
        let bytes = u32::try_from(bytes).map_err(|_| busy())?;
        shared.buffers.clone().try_acquire_many_owned(bytes).map_err(|_| busy())
    };
    let mut room = reserve(0)?;
    let mut bytes = Vec::new();
    let mut limit = limits::SERVICE_SMALL_BODY_BYTES.max(shared.catalog.index().largest_request);
    loop {
        let size = body.size_hint().lower().saturating_add(bytes.len() as u64);
        if size > limit as u64 {
            let refresh = |shared: &Shared| Ok(shared.catalog.refresh()?.largest_request);
            limit = work(shared, refresh).await?;
        }
        if size > limit as u64 {
            let message = "the body is larger than the request of any object here";
            return Err(Fault(StatusCode::PAYLOAD_TOO_LARGE, message.into()));
        }
        let earned = (bytes.len() / limits::SERVICE_BODY_BYTES_PER_SECOND) as u64;
        let deadline = started + limits::SERVICE_READ_TIME + Duration::from_secs(earned);
        let piece = match timeout_at(deadline, body.frame()).await {
            Ok(None) => return Ok((bytes, room)),
            Ok(Some(Ok(frame))) => frame.into_data().unwrap_or_default(),
            Ok(Some(Err(_))) => {
                return Err(Fault(StatusCode::BAD_REQUEST, "the body was cut short".into()));
            }
            Err(_) => {
                return Err(Fault(StatusCode::REQUEST_TIMEOUT, "the body came too slowly".into()));
            }
        };
        room.merge(reserve(piece.len())?);
        bytes.extend_from_slice(&piece);
    }
}

/// Runs `task` on a thread of its own once a worker is free. The worker stays taken until the
/// task ends, even if its client has gone.
async fn work<T: Send + 'static>(
    shared: &Arc<Shared>,
    task: impl FnOnce(&Shared) -> Result<T, Fault> + Send + 'static,
) -> Result<T, Fault> {
    let waiting = timeout(shared.queue_time, shared.workers.clone().acquire_owned());
    let Ok(Ok(worker)) = waiting.await else { return Err(busy()) };
    let shared = shared.clone();
    let running = tokio::task::spawn_blocking(move || {
        let _worker = worker;
        task(&shared)
    });
    let crashed = |_| Fault(StatusCode::INTERNAL_SERVER_ERROR, "the evaluation failed".into());
    running.await.map_err(crashed)?
}

fn busy() -> Fault {
    Fault(StatusCode::SERVICE_UNAVAILABLE, "the service is busy; send the request again".into())
}

impl Shared {
    fn answer(&self, request: &[u8]) -> Result<Evaluation, Fault> {
        let name = Path::new("the request");
        let parsed = Request::parse(request);
        let id = parsed.map_err(|error| Error::at(ErrorKind::BadRequest, name, error))?.head.object;
        let evaluation = match (self.catalog.find(id)?, &self.state) {
            (Some(object), state) => {
                let state = state.as_deref().filter(|_| object.header().chain.is_some());
                Some(object.answer_named(request, name, state)?)
            }
            // An object that has run may be deleted, and its response still be asked for.
            (None, Some(state)) => State::open(state, Access::Write)?.replay(id, request)?,
            (None, None) => None,
        };
        let Some(evaluation) = evaluation else {
            let hint = self.catalog.index().damage.as_ref().map(|why| format!(", unless in {why}"));
            let message = format!("object {id} is not in this folder{}", hint.unwrap_or_default());
            return Err(Fault(StatusCode::NOT_FOUND, message));
        };
        let replayed = if evaluation.replayed { " (replayed)" } else { "" };
        (self.log)(&format!("200 object {id}: {}{replayed}", evaluation.status));
        Ok(evaluation)
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Fault {
        let status = match error.kind() {
            ErrorKind::BadRequest => StatusCode::BAD_REQUEST,
            ErrorKind::OutOfOrder | ErrorKind::Invalid => StatusCode::CONFLICT,
            _ => StatusCode::INTERNAL_SERVER_ERROR,
        };
        Fault(status, error.to_string())
    }
}
