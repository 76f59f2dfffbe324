//! Reads messages, and writes responses. The reader of `lsp_server` ends the session at the first
//! malformed message, and allocates whatever a header claims.

use std::io::{self, BufRead, ErrorKind, Read, Write};

use lsp_server::{ErrorCode, Notification, Request, ResponseError};
use serde::Serialize;
use serde_json::Value;
use serde_json::value::{RawValue, to_raw_value};

use crate::limits;

/// A result as text. As a `Value`, the highlighting of a source would take a hundred times its size.
pub type Json = Box<RawValue>;

pub enum Incoming {
    Request(Request),
    Notification(Notification),
    /// The answer to a request of ours. Nothing waits for one.
    Response,
    /// `id` is null if it cannot be made out.
    Malformed {
        id: Value,
        error: ResponseError,
    },
    End,
}

pub fn error(code: ErrorCode, message: impl ToString) -> ResponseError {
    ResponseError { code: code as i32, message: message.to_string(), data: None }
}

/// After an error, there is no telling where the next message starts.
pub fn read(input: &mut impl BufRead) -> io::Result<Incoming> {
    let Some(length) = content_length(input)? else { return Ok(Incoming::End) };
    if length > limits::EDITOR_MESSAGE_BYTES {
        let limit = limits::EDITOR_MESSAGE_BYTES;
        return Err(io::Error::other(format!("a message is longer than {limit} bytes")));
    }
    let mut body = Vec::new();
    if input.take(length).read_to_end(&mut body)? as u64 != length {
        return Err(io::Error::new(ErrorKind::UnexpectedEof, "a message is cut short"));
    }
    // An editor may pass on a file's stray bytes as they are.
    Ok(match serde_json::from_str(&String::from_utf8_lossy(&body)) {
        Ok(message) => classify(message),
        Err(cause) => {
            Incoming::Malformed { id: Value::Null, error: error(ErrorCode::ParseError, cause) }
        }
    })
}

/// `None` at the end of the input.
fn content_length(input: &mut impl BufRead) -> io::Result<Option<u64>> {
    const LONGEST_HEADER: u64 = 1024;
    let malformed = || io::Error::other("a message does not start with its `Content-Length`");
    let mut length = None;
    loop {
        let mut line = String::new();
        if input.take(LONGEST_HEADER).read_line(&mut line)? == 0 {
            return Ok(None);
        }
        if line.trim().is_empty() {
            return length.map(Some).ok_or_else(malformed);
        }
        let (name, value) = line.split_once(':').ok_or_else(malformed)?;
        if name.eq_ignore_ascii_case("Content-Length") {
            length = value.trim().parse().ok();
        }
    }
}

fn classify(message: Value) -> Incoming {
    let has = |field| message.get(field).is_some();
    if !has("method") && (has("result") || has("error")) {
        return Incoming::Response;
    }
    let id = message.get("id").cloned();
    let parsed = match id {
        Some(_) => serde_json::from_value(message).map(Incoming::Request),
        None => serde_json::from_value(message).map(Incoming::Notification),
    };
    parsed.unwrap_or_else(|cause| Incoming::Malformed {
        id: id.filter(|id| id.is_number() || id.is_string()).unwrap_or_default(),
        error: error(ErrorCode::InvalidRequest, cause),
    })
}

pub fn json(result: impl Serialize) -> Json {
    to_raw_value(&result).expect("the protocol's types are valid JSON")
}

/// A response of `lsp_server` could have neither a null id, nor a result that is text already.
pub fn respond(
    output: &mut impl Write,
    id: impl Serialize,
    answer: Result<Json, ResponseError>,
) -> io::Result<()> {
    let (field, value) = answer.map_or_else(|error| ("error", json(error)), |it| ("result", it));
    let start = format!(r#"{{"jsonrpc":"2.0","id":{},"{field}":"#, json(id));
    let length = start.len() + value.get().len() + 1;
    write!(output, "Content-Length: {length}\r\n\r\n{start}{value}}}")?;
    output.flush()
}
