//! The record that each request leaves.

use std::sync::Arc;

use hyper::Method;
use hyper::http::request::Parts;
use tokio::time::Instant;

use super::Shared;
use super::log::Entry;
use super::places::ConnectionPlace;
use crate::crypto::identity::ObjectId;

/// Logged for a request whose connection ended before its reply, as nginx does.
const NO_REPLY: u16 = 499;

#[derive(Clone, Copy, PartialEq)]
pub enum Route {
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
    pub fn description(self) -> (&'static str, &'static str) {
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
    pub place: &'a ConnectionPlace,
    pub object: Option<ObjectId>,
    /// How it ended, for the log.
    pub outcome: String,
    pub head: Parts,
    pub status: u16,
    started: Instant,
}

impl<'a> Exchange<'a> {
    pub fn start(shared: &'a Arc<Shared>, place: &'a ConnectionPlace, head: Parts) -> Exchange<'a> {
        let outcome = "the connection was closed first".into();
        Exchange {
            shared,
            place,
            object: None,
            outcome,
            head,
            status: NO_REPLY,
            started: Instant::now(),
        }
    }

    pub fn route(&self) -> Route {
        Route::of(&self.head)
    }
}

impl Drop for Exchange<'_> {
    fn drop(&mut self) {
        let route = self.route();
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
