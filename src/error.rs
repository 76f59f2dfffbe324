//! The library's error.

use std::fmt::{self, Display};
use std::io;
use std::path::Path;

use crate::format::FormatError;
use crate::text::printable;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, for a program to act on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read or written.
    Io,
    /// A file is damaged, of the wrong kind, or from a later release.
    Format,
    /// An input or an option does not fit, or going on would destroy something.
    Invalid,
    /// The key has no object left, or no such request to send again.
    Spent,
    /// A request is damaged, forged, or made for another object.
    BadRequest,
    /// A program of a chain is not the one that the state needs next.
    OutOfOrder,
    /// The service could not be reached, or refused the request.
    Network,
    /// A response is not the true answer to the request. Do not use it.
    Rejected,
    /// A run needs more memory than it was allowed.
    OutOfMemory,
}

/// A failure. It displays as the file, the cause and the remedy, and never holds a secret.
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

impl Error {
    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Display) -> Error {
        Error { kind, message: printable(&message.to_string()).into_owned() }
    }

    /// An error about the file at `path`.
    pub(crate) fn at(kind: ErrorKind, path: &Path, message: impl Display) -> Error {
        Error::new(kind, format_args!("{}: {message}", path.display()))
    }

    pub(crate) fn invalid(path: &Path, message: impl Display) -> Error {
        Error::at(ErrorKind::Invalid, path, message)
    }

    pub(crate) fn format(path: &Path, error: FormatError) -> Error {
        Error::at(ErrorKind::Format, path, error)
    }

    /// `verb` is what could not be done to the file.
    pub(crate) fn io(verb: &str, path: &Path, error: io::Error) -> Error {
        if let Some(&damage) = error.get_ref().and_then(|inner| inner.downcast_ref()) {
            return Error::format(path, damage);
        }
        let remedy = match error.kind() {
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => "; free some space",
            io::ErrorKind::NotFound => "; check the path",
            io::ErrorKind::PermissionDenied => "; check its permissions and its folder's",
            _ => "",
        };
        let stream = if verb == "read" { "standard input" } else { "standard output" };
        let path = if path == "-" { Path::new(stream) } else { path };
        Error::new(ErrorKind::Io, format_args!("cannot {verb} {}: {error}{remedy}", path.display()))
    }

    /// Adds what to do next.
    pub(crate) fn with_remedy(self, remedy: &str) -> Error {
        Error { message: format!("{}; {remedy}", self.message), ..self }
    }
}

impl Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Names the file in the error of an I/O call.
pub(crate) trait IoContext<T> {
    fn or_cannot(self, verb: &str, path: &Path) -> Result<T>;
}

impl<T> IoContext<T> for io::Result<T> {
    fn or_cannot(self, verb: &str, path: &Path) -> Result<T> {
        self.map_err(|error| Error::io(verb, path, error))
    }
}
