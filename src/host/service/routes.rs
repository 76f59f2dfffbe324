//! The service's routes, and the record that each request leaves.

use std::sync::Arc;

use http_body_util::Full;
use hyper::body::{Bytes, Incoming};
use hyper::header::{ALLOW, CONNECTION, CONTENT_TYPE, HeaderValue};
use hyper::http::request::Parts;
use hyper::{Method, Request, Response, StatusCode};
use tokio::time::Instant;

use super::fault::Fault;
use super::log::Entry;
use super::places::Place;
use super::{Shared, body, health, metrics, run};
use crate::crypto::identity::ObjectId;
use crate::limits;

const ROUTES: &str = "the routes are POST /v1/run, GET /health and GET /metrics";
const TEXT: &str = "text/plain; charset=utf-8";

/// Logged for a request whose connection ended before its reply, as nginx does.
const NO_REPLY: u16 = 499;

#[derive(Clone, Copy, PartialEq)]
enum Route {
    Run,
    Health,
    Metrics,
    Other,
}

impl Route {
    fn of(head: &Parts) -> Route {
        match head.uri.path() {
            "/v1/run" => Route::Run,
            "/health" => Route::Health,
            // What HAProxy's check asks for unless it is told otherwise.
            "/" | "*" if head.method == Method::OPTIONS => Route::Health,
            "/metrics" => Route::Metrics,
            _ => Route::Other,
        }
    }

    /// Its label in the metrics, and its methods.
    fn description(self) -> (&'static str, &'static str) {
        match self {
            Route::Run => ("run", "POST"),
            Route::Health => ("health", "GET, HEAD, OPTIONS"),
            Route::Metrics => ("metrics", "GET, HEAD"),
            Route::Other => ("other", ""),
        }
    }
}

/// One request. It is logged and counted when this is dropped, so also if it is cut off.
pub struct Exchange<'a> {
    pub shared: &'a Arc<Shared>,
    pub place: &'a Place,
    pub object: Option<ObjectId>,
    /// How it ended, for the log.
    pub outcome: String,
    head: Parts,
    started: Instant,
    status: u16,
}

pub async fn respond(
    shared: &Arc<Shared>,
    place: &Place,
    request: Request<Incoming>,
) -> Response<Full<Bytes>> {
    place.allow(limits::EXCHANGE_TIME);
    let (head, body) = request.into_parts();
    let route = Route::of(&head);
    let mut exchange = Exchange {
        shared,
        place,
        object: None,
        outcome: "the connection was closed first".into(),
        head,
        started: Instant::now(),
        status: NO_REPLY,
    };
    let (status, content_type, content) = match exchange.serve(route, body).await {
        Ok((content_type, content)) => (StatusCode::OK, content_type, content),
        Err(Fault { status, message }) => {
            let line = format!("{message}\n");
            exchange.outcome = message;
            (status, TEXT, line.into())
        }
    };
    exchange.status = status.as_u16();
    place.allow(limits::SERVICE_IDLE_TIME + limits::transfer_time(content.len()));

    let mut response = Response::new(Full::new(content));
    *response.status_mut() = status;
    let headers = response.headers_mut();
    headers.insert(CONTENT_TYPE, HeaderValue::from_static(content_type));
    if status == StatusCode::METHOD_NOT_ALLOWED || exchange.head.method == Method::OPTIONS {
        headers.insert(ALLOW, HeaderValue::from_static(route.description().1));
    }
    // After a fault, part of the body may be unread.
    if status != StatusCode::OK || shared.places.are_all_taken() {
        headers.insert(CONNECTION, HeaderValue::from_static("close"));
    }
    response
}

impl Exchange<'_> {
    /// The reply's type and content.
    async fn serve(
        &mut self,
        route: Route,
        body: Incoming,
    ) -> Result<(&'static str, Bytes), Fault> {
        let is_allowed = route.description().1.split(", ").any(|method| self.head.method == method);
        let reply = match route {
            Route::Other => return Err(Fault::new(StatusCode::NOT_FOUND, ROUTES)),
            _ if !is_allowed => return Err(Fault::new(StatusCode::METHOD_NOT_ALLOWED, ROUTES)),
            Route::Run => {
                let (id, request) = body::read(self, body).await?;
                return Ok(("application/octet-stream", run::answer(self, id, request).await?));
            }
            Route::Health => health::check(self.shared).await.map(|()| (TEXT, "ok\n".into()))?,
            Route::Metrics => (metrics::CONTENT_TYPE, metrics::render(self.shared).into()),
        };
        self.outcome = "ok".into();
        Ok(reply)
    }
}

impl Drop for Exchange<'_> {
    fn drop(&mut self) {
        let route = Route::of(&self.head);
        let entry = Entry {
            peer: self.place.peer,
            method: self.head.method.as_str(),
            path: self.head.uri.path(),
            object: self.object,
            status: self.status,
            duration: self.started.elapsed(),
            outcome: &self.outcome,
        };
        self.shared.metrics.count(route.description().0, &entry);
        if let Some(log) = &self.shared.log {
            log.request(&entry);
        }
        if let Some(on_answer) = &self.shared.on_answer
            && route == Route::Run
            && self.head.method == Method::POST
        {
            on_answer(&entry.summary());
        }
    }
}
