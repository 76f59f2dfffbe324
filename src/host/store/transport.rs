//! Carries a store's requests, each within a deadline, and remembers what they show of the store.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use http_body_util::BodyExt;
use hyper::body::{Body, Bytes};
use hyper::header::{HeaderValue, IF_NONE_MATCH, RANGE};
use hyper::{Method, Request, Response};
use object_store::ClientOptions;
use object_store::client::{
    HttpClient, HttpConnector, HttpError, HttpErrorKind, HttpRequest, HttpResponse, HttpService,
};
use prometheus_client::metrics::counter::Counter;
use tokio::time::{Instant, timeout_at};

use super::replies;
use crate::host::http::{Agent, Failure};
use crate::limits;

#[derive(Debug, Default)]
pub struct Traffic {
    pub requests: Counter,
    pub bytes_fetched: Counter,
    first_request: OnceLock<Instant>,
    has_answered: AtomicBool,
    lacks_conditions: AtomicBool,
    sample: Mutex<Option<String>>,
}

impl Traffic {
    /// Whether the store has said that it does not implement `If-None-Match`.
    pub fn lacks_conditions(&self) -> bool {
        self.lacks_conditions.load(Ordering::Relaxed)
    }

    /// The file name of the last object that the store began to send, or was silent about.
    pub fn sample(&self) -> Option<String> {
        self.sample.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// A store that has never answered is more likely misnamed than having a bad day.
    fn seems_absent(&self) -> bool {
        let is_long_ago = |time: &Instant| time.elapsed() > limits::STORE_FIRST_CONTACT_TIME;
        !self.has_answered.load(Ordering::Relaxed)
            && self.first_request.get().is_some_and(is_long_ago)
    }
}

#[derive(Clone, Debug)]
pub struct Transport {
    pub agent: Agent,
    pub traffic: Arc<Traffic>,
}

impl HttpConnector for Transport {
    fn connect(&self, _: &ClientOptions) -> object_store::Result<HttpClient> {
        Ok(HttpClient::new(self.clone()))
    }
}

#[async_trait::async_trait]
impl HttpService for Transport {
    async fn call(&self, request: HttpRequest) -> Result<HttpResponse, HttpError> {
        let (mut head, body) = request.into_parts();
        // object_store has no way to set a condition on the end of an upload in parts.
        let adds_condition = head.method == Method::POST
            && head.uri.query().is_some_and(|it| it.contains("uploadId="))
            && !self.traffic.lacks_conditions();
        if adds_condition {
            head.headers.insert(IF_NONE_MATCH, HeaderValue::from_static("*"));
        }
        let is_conditional = head.headers.contains_key(IF_NONE_MATCH);
        let range = replies::asked_range(&head.headers);

        let request = Request::from_parts(head, body.collect().await?.to_bytes());
        let mut reply = self.exchange(request).await?;
        if is_conditional && replies::is_not_implemented(&reply) {
            self.traffic.lacks_conditions.store(true, Ordering::Relaxed);
            if adds_condition {
                return Err(Failure::Passing("it takes no If-None-Match".into()).into());
            }
        }
        if let Some(range) = range {
            replies::cut_to(range, &mut reply)
                .map_err(|error| HttpError::new(HttpErrorKind::Unknown, error))?;
        }
        replies::mark_for_retry(&mut reply);
        Ok(reply.map(Into::into))
    }
}

impl From<Failure> for HttpError {
    fn from(failure: Failure) -> HttpError {
        match failure {
            // The kind that is always retried: all that we ask of a store is safe to ask twice.
            Failure::Passing(_) => HttpError::new(HttpErrorKind::Request, failure),
            Failure::Lasting(_) => HttpError::new(HttpErrorKind::Unknown, failure),
        }
    }
}

impl Transport {
    async fn exchange(&self, request: Request<Bytes>) -> Result<Response<Vec<u8>>, Failure> {
        let (started, is_read) = (Instant::now(), request.method().is_safe());
        let (head, mut body) = self.start(request, started).await?.into_parts();
        let limit = limits::STORE_LARGEST_READ_BYTES;
        let mut bytes = Vec::with_capacity(body.size_hint().lower().min(limit) as usize);
        loop {
            // While S3 joins the parts of an upload, it sends a space now and then.
            let deadline = match is_read {
                true => started + limits::store_read_time(bytes.len()),
                false => (Instant::now() + limits::STORE_WRITE_TIME)
                    .min(started + limits::STORE_UPLOAD_RETRY_TIME),
            };
            let frame = timeout_at(deadline, body.frame()).await;
            let frame = frame.map_err(|_| Failure::Passing("it sends too slowly".into()))?;
            let Some(frame) = frame else { return Ok(Response::from_parts(head, bytes)) };
            let piece = frame.map_err(|error| Failure::of(&error))?.into_data().unwrap_or_default();
            if (bytes.len() + piece.len()) as u64 > limit {
                let why = "it sent more than was asked for; it must serve ranges";
                return Err(Failure::Lasting(why.into()));
            }
            self.traffic.bytes_fetched.inc_by(piece.len() as u64);
            bytes.extend_from_slice(&piece);
        }
    }

    /// Sends `request`, and waits for the head of its reply.
    async fn start(
        &self,
        request: Request<Bytes>,
        started: Instant,
    ) -> Result<Response<reqwest::Body>, Failure> {
        let traffic = &self.traffic;
        let time = match request.method().is_safe() {
            true => limits::store_read_time(0),
            false => limits::STORE_WRITE_TIME + limits::transfer_time(request.body().len()),
        };
        let name = request.uri().path().rsplit('/').next().map(str::to_owned);
        let is_fetch = request.headers().contains_key(RANGE);
        traffic.requests.inc();
        traffic.first_request.get_or_init(|| started);

        let outcome = timeout_at(started + time, self.agent.send(request.try_into())).await;
        let is_found = |reply: &Response<_>| reply.status().is_success();
        if is_fetch && outcome.as_ref().map_or(true, |reply| reply.as_ref().is_ok_and(is_found)) {
            *traffic.sample.lock().unwrap_or_else(PoisonError::into_inner) = name;
        }
        match outcome.map_err(|_| Failure::Passing("it does not answer".into()))? {
            Ok(reply) => {
                traffic.has_answered.store(true, Ordering::Relaxed);
                Ok(reply)
            }
            Err(Failure::Passing(why)) if traffic.seems_absent() => {
                Err(Failure::Lasting(format!("{why}; it has never answered, so check its address")))
            }
            Err(failure) => Err(failure),
        }
    }
}
