//! One line for any reply that is not a response, whether the service or a proxy gave it.

use hyper::StatusCode;
use hyper::header::{CONTENT_TYPE, HeaderName, LOCATION, SERVER};
use hyper::http::response::Parts;

use crate::host::http::{Failure, without_password};
use crate::limits;
use crate::report::byte_size;
use crate::text::shortened;

pub fn explain(head: &Parts, body: &[u8], request_bytes: u64) -> Failure {
    let status = head.status;
    let header = |name: HeaderName| {
        let value = head.headers.get(name)?.to_str().ok()?;
        Some(shortened(&without_password(value), limits::QUOTED_CHARACTERS))
    };
    let text = String::from_utf8_lossy(body);
    let text = text.trim();
    let is_page =
        text.starts_with('<') || header(CONTENT_TYPE).is_some_and(|it| it.contains("html"));

    let mut why = format!("{} {}", status.as_u16(), status.canonical_reason().unwrap_or("Error"));
    if text.is_empty() || is_page {
        // The service always gives a line of text, so this is from something on the way to it.
        why.extend(header(SERVER).map(|server| format!(" from {server}")));
        why.extend(meaning(status, header(LOCATION), request_bytes).map(|it| format!(": {it}")));
    } else {
        why.extend([": ", text]);
    }
    let may_pass = status.is_server_error() && status != StatusCode::INSUFFICIENT_STORAGE
        || matches!(status, StatusCode::REQUEST_TIMEOUT | StatusCode::TOO_MANY_REQUESTS);
    if may_pass { Failure::Passing(why) } else { Failure::Lasting(why) }
}

fn meaning(status: StatusCode, location: Option<String>, request_bytes: u64) -> Option<String> {
    Some(match status.as_u16() {
        300..=399 => format!("it points to {}, and no redirect is followed", location?),
        401 => "it wants a log-in; give the right USER:PASSWORD@ in the URL".into(),
        404 | 405 => "no VRAM service is at this URL".into(),
        407 => "the proxy wants a log-in; give the right USER:PASSWORD@ in its variable".into(),
        413 => format!(
            "a proxy takes no request of {}; raise its limit, in nginx client_max_body_size",
            byte_size(request_bytes)
        ),
        502 | 503 => "a proxy cannot reach the service".into(),
        504 => "a proxy gave up waiting for the service; raise its time limit".into(),
        _ => return None,
    })
}
