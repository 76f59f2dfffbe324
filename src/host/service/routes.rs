//! The service's routes.

use std::sync::Arc;

use http_body_util::Full;
use hyper::body::{Bytes, Incoming};
use hyper::header::{ALLOW, CONNECTION, CONTENT_TYPE, HeaderValue};
use hyper::{Method, Request, Response, StatusCode};

use super::exchange::{Exchange, Route};
use super::fault::Fault;
use super::places::ConnectionPlace;
use super::{Shared, body, health, metrics, run};
use crate::limits;

const ROUTES: &str = "the routes are POST /v1/run, GET /health and GET /metrics";
const TEXT: &str = "text/plain; charset=utf-8";

pub async fn respond(
    shared: &Arc<Shared>,
    place: &ConnectionPlace,
    request: Request<Incoming>,
) -> Response<Full<Bytes>> {
    place.allow(limits::EXCHANGE_TIME + shared.max_time);
    let (head, body) = request.into_parts();
    let mut exchange = Exchange::start(shared, place, head);
    let route = exchange.route();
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
    drop(exchange);
    if status.is_client_error() {
        tokio::time::sleep(limits::SERVICE_REFUSAL_PAUSE).await;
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
