//! Carries a store's requests on our own HTTP client, so that proxies and TLS work as elsewhere.

use http_body_util::BodyExt;
use hyper::body::Body;
use hyper::header::{HeaderValue, IF_NONE_MATCH};
use hyper::{Method, Request, Response};
use object_store::ClientOptions;
use object_store::client::{
    HttpClient, HttpConnector, HttpError, HttpErrorKind, HttpRequest, HttpResponse, HttpService,
};
use prometheus_client::metrics::counter::Counter;
use tokio::time::timeout;

use crate::host::http::{Agent, Failure};
use crate::limits;

#[derive(Clone, Debug, Default)]
pub struct Traffic {
    pub requests: Counter,
    pub bytes_fetched: Counter,
}

#[derive(Clone, Debug)]
pub struct Transport {
    pub agent: Agent,
    pub traffic: Traffic,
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
        // This completes an upload in parts, for which object_store has no way to set a condition.
        if head.method == Method::POST
            && head.uri.query().is_some_and(|it| it.contains("uploadId="))
        {
            head.headers.insert(IF_NONE_MATCH, HeaderValue::from_static("*"));
        }
        let request = Request::from_parts(head, body.collect().await?.to_bytes());
        match self.exchange(request).await {
            Ok(reply) => Ok(reply.map(Into::into)),
            // The kind that is always retried: all that we ask of a store is safe to ask twice.
            Err(why @ Failure::Passing(_)) => Err(HttpError::new(HttpErrorKind::Request, why)),
            Err(why @ Failure::Lasting(_)) => Err(HttpError::new(HttpErrorKind::Unknown, why)),
        }
    }
}

impl Transport {
    async fn exchange(
        &self,
        request: Request<hyper::body::Bytes>,
    ) -> Result<Response<Vec<u8>>, Failure> {
        let silent = |_| Failure::Passing("it does not answer".into());
        let time = limits::STORE_SILENCE_TIME + limits::transfer_time(request.body().len());
        self.traffic.requests.inc();
        let (head, mut body) =
            timeout(time, self.agent.send(request)).await.map_err(silent)??.into_parts();

        let limit = limits::STORE_LARGEST_READ_BYTES;
        let mut bytes = Vec::with_capacity(body.size_hint().lower().min(limit) as usize);
        while let Some(frame) =
            timeout(limits::STORE_SILENCE_TIME, body.frame()).await.map_err(silent)?
        {
            let piece = frame.map_err(|error| Failure::of(&error))?.into_data().unwrap_or_default();
            if (bytes.len() + piece.len()) as u64 > limit {
                return Err(Failure::Lasting("it sent more than was asked for".into()));
            }
            self.traffic.bytes_fetched.inc_by(piece.len() as u64);
            bytes.extend_from_slice(&piece);
        }
        Ok(Response::from_parts(head, bytes))
    }
}
