//! Why a request gets no response, and the status that says so.

use std::path::Path;
use std::time::Duration;

use hyper::StatusCode;

use crate::error::{Error, ErrorKind};
use crate::format::FormatError;

/// What messages call a request's body.
pub const REQUEST: &str = "the request";

#[derive(Clone, Debug)]
pub struct Fault {
    pub status: StatusCode,
    /// One line.
    pub message: String,
}

impl Fault {
    pub fn new(status: StatusCode, message: impl Into<String>) -> Fault {
        Fault { status, message: message.into() }
    }

    pub fn busy() -> Fault {
        Fault::new(StatusCode::SERVICE_UNAVAILABLE, "the service is busy; send the request again")
    }

    /// Not a 5xx, which clients and proxies would send again.
    pub fn out_of_time(time: Duration) -> Fault {
        let time = humantime::format_duration(time);
        let message = format!("the run was stopped after {time}; raise the service's --max-time");
        Fault::new(StatusCode::UNPROCESSABLE_ENTITY, message)
    }

    pub fn not_a_request(error: FormatError) -> Fault {
        Error::at(ErrorKind::BadRequest, Path::new(REQUEST), error).into()
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Fault {
        let status = match error.kind() {
            ErrorKind::BadRequest => StatusCode::BAD_REQUEST,
            ErrorKind::OutOfOrder | ErrorKind::Invalid => StatusCode::CONFLICT,
            ErrorKind::Network => StatusCode::SERVICE_UNAVAILABLE,
            ErrorKind::OutOfMemory => StatusCode::INSUFFICIENT_STORAGE,
            _ => StatusCode::INTERNAL_SERVER_ERROR,
        };
        Fault::new(status, error.to_string())
    }
}

/// Runs `task` on a thread that may block.
pub async fn blocking<T: Send + 'static>(
    task: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> Result<T, Error> {
    let crashed = |_| Error::new(ErrorKind::Io, "the service met a fault of its own; see its log");
    tokio::task::spawn_blocking(task).await.map_err(crashed)?
}
