//! Stores differ from S3, and object_store from AWS's own clients. So a reply is put in the form
//! on which object_store does the right thing.

use std::ops::Range;

use hyper::header::{CONTENT_LENGTH, CONTENT_RANGE, HeaderValue, RANGE};
use hyper::{HeaderMap, Response, StatusCode};

/// The codes that AWS's clients retry whatever their status, and those of a clash between writers.
const PASSING_CODES: [&str; 13] = [
    "BandwidthLimitExceeded",
    "ConditionalRequestConflict",
    "IDPCommunicationError",
    "InternalError",
    "OperationAborted",
    "PriorRequestNotComplete",
    "RequestLimitExceeded",
    "RequestThrottled",
    "RequestTimeout",
    "RequestTimeoutException",
    "SlowDown",
    "Throttling",
    "ThrottlingException",
];

/// The object ends before the range starts. For a range from 0, it is empty.
#[derive(Debug, thiserror::Error)]
#[error("the object is shorter than the range")]
pub struct PastTheEnd;

/// The text of the first element `name` in the XML of an error.
pub fn element<'a>(xml: &'a str, name: &str) -> Option<&'a str> {
    xml.split_once(&format!("<{name}>"))?.1.split('<').next()
}

fn code(reply: &Response<Vec<u8>>) -> Option<&str> {
    element(str::from_utf8(reply.body()).ok().filter(|_| !reply.status().is_success())?, "Code")
}

pub fn is_not_implemented(reply: &Response<Vec<u8>>) -> bool {
    reply.status() == StatusCode::NOT_IMPLEMENTED || code(reply) == Some("NotImplemented")
}

/// object_store goes by the status alone, and retries each 5xx and hardly a 4xx.
pub fn mark_for_retry(reply: &mut Response<Vec<u8>>) {
    if code(reply).is_some_and(|code| PASSING_CODES.contains(&code)) {
        *reply.status_mut() = StatusCode::SERVICE_UNAVAILABLE;
    } else if matches!(reply.status().as_u16(), 501 | 505 | 507) {
        if code(reply).is_none() {
            *reply.body_mut() = format!("<Code>{}</Code>", reply.status()).into();
        }
        *reply.status_mut() = StatusCode::BAD_REQUEST;
    }
}

pub fn asked_range(request: &HeaderMap) -> Option<Range<usize>> {
    let text = request.get(RANGE)?.to_str().ok()?;
    let (first, last) = text.strip_prefix("bytes=")?.split_once('-')?;
    Some(first.parse().ok()?..last.parse::<usize>().ok()?.checked_add(1)?)
}

/// HTTP lets a server answer a request for a `range` with the whole object.
pub fn cut_to(range: Range<usize>, reply: &mut Response<Vec<u8>>) -> Result<(), PastTheEnd> {
    let size = reply.body().len();
    match reply.status() {
        StatusCode::RANGE_NOT_SATISFIABLE => Err(PastTheEnd),
        StatusCode::OK | StatusCode::PARTIAL_CONTENT if size == 0 => Err(PastTheEnd),
        StatusCode::OK => {
            *reply.status_mut() = StatusCode::PARTIAL_CONTENT;
            if reply.headers().contains_key(CONTENT_RANGE) {
                return Ok(());
            }
            let (start, end) = (range.start, range.end.min(size));
            let part = reply.body().get(start..end).filter(|part| !part.is_empty());
            *reply.body_mut() = part.ok_or(PastTheEnd)?.to_vec();
            let place = HeaderValue::try_from(format!("bytes {start}-{}/{size}", end - 1));
            reply.headers_mut().insert(CONTENT_RANGE, place.expect("it is plain ASCII"));
            reply.headers_mut().insert(CONTENT_LENGTH, (end - start).into());
            Ok(())
        }
        _ => Ok(()),
    }
}
