//! Reads a request's body, within the limits on its size, its time and its memory.
//!
//! Anyone may send a small body. One that goes on must name an object that takes so much.

use http_body_util::BodyExt;
use hyper::StatusCode;
use hyper::body::{Body, Bytes, Incoming};
use tokio::time::{Instant, timeout_at};

use super::capacity::held;
use super::exchange::Exchange;
use super::fault::Fault;
use super::run;
use crate::crypto::identity::ObjectId;
use crate::format::{Kind, PREFIX_BYTES, Request};
use crate::limits;
use crate::report::byte_size;

/// A request that is whole, and the object that it names.
pub async fn read(
    exchange: &mut Exchange<'_>,
    mut body: Incoming,
) -> Result<(ObjectId, Bytes), Fault> {
    let declared = body.size_hint().exact();
    if declared.is_some_and(|bytes| bytes > limits::REQUEST_BYTES) {
        return Err(too_large("any request"));
    }
    let mut start = Vec::new();
    let request = match read_up_to(&mut body, &mut start, limits::SERVICE_SMALL_BODY_BYTES).await? {
        None => start.into(),
        Some(surplus) => read_large(exchange, body, [&start, &surplus], declared).await?,
    };
    let id = Request::parse(&request).map_err(Fault::not_a_request)?.head.object;
    exchange.object = Some(id);
    Ok((id, request))
}

async fn read_large(
    exchange: &mut Exchange<'_>,
    mut body: Incoming,
    start: [&[u8]; 2],
    declared: Option<u64>,
) -> Result<Bytes, Fault> {
    let id = named_object(start[0])?;
    exchange.object = Some(id);
    let most = run::largest_request(exchange, id).await?;
    let size = declared.unwrap_or(most);
    let excess = || too_large(&format!("the request for object {id}"));
    if size > most || size < (start[0].len() + start[1].len()) as u64 {
        return Err(excess());
    }
    let memory = &exchange.shared.capacity.message_memory;
    if declared.is_some_and(|bytes| bytes > memory.total()) {
        return Err(beyond_memory(memory.total()));
    }

    let _in_hand = exchange.place.hold()?;
    let room = memory.reserve(size).await?;
    let limit = size.min(memory.total()) as usize;
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(limit).map_err(|_| Fault::busy())?;
    start.iter().for_each(|part| bytes.extend_from_slice(part));
    match read_up_to(&mut body, &mut bytes, limit).await? {
        None => Ok(held(bytes, room)),
        Some(_) if size > memory.total() => Err(beyond_memory(memory.total())),
        Some(_) => Err(excess()),
    }
}

/// The id that follows a request's prefix.
fn named_object(start: &[u8]) -> Result<ObjectId, Fault> {
    Kind::Request
        .strip_prefix(start)
        .map_err(|error| too_large(&format!("a small request, and {error}")))?;
    Ok(ObjectId::from_bytes(std::array::from_fn(|byte| start[PREFIX_BYTES + byte])))
}

/// Appends to `bytes` until the body ends, or until they are `limit` long and more has come, which
/// it returns.
async fn read_up_to(
    body: &mut Incoming,
    bytes: &mut Vec<u8>,
    limit: usize,
) -> Result<Option<Bytes>, Fault> {
    let (started, before) = (Instant::now(), bytes.len());
    loop {
        let time = limits::SERVICE_READ_TIME + limits::transfer_time(bytes.len() - before);
        let frame = timeout_at(started + time, body.frame()).await;
        let frame = frame
            .map_err(|_| Fault::new(StatusCode::REQUEST_TIMEOUT, "the body came too slowly"))?;
        let Some(frame) = frame else { return Ok(None) };
        let frame =
            frame.map_err(|_| Fault::new(StatusCode::BAD_REQUEST, "the body was cut short"))?;
        let mut piece = frame.into_data().unwrap_or_default();
        bytes
            .extend_from_slice(&piece.split_to(piece.len().min(limit.saturating_sub(bytes.len()))));
        if !piece.is_empty() {
            return Ok(Some(piece));
        }
    }
}

fn too_large(than: &str) -> Fault {
    Fault::new(StatusCode::PAYLOAD_TOO_LARGE, format!("the body is larger than {than}"))
}

fn beyond_memory(room: u64) -> Fault {
    let room = byte_size(room);
    too_large(&format!("the {room} that this service has for messages; raise its --max-memory"))
}
