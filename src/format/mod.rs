//! Bytes to types and back, for every kind of file. `docs/formats.md` gives the layouts.

#[cfg(feature = "engine")]
pub mod chain;
mod checksum;
mod envelope;
pub mod key;
#[cfg(feature = "engine")]
pub mod key_names;
#[cfg(feature = "engine")]
pub mod object;
mod reader;
mod request;
mod response;
#[cfg(feature = "engine")]
pub mod state;

#[cfg(feature = "engine")]
pub use checksum::{CHECKSUM_BYTES, checksum};
pub use envelope::{FormatError, Kind, PREFIX_BYTES};
pub use reader::Reader;
pub use request::{Request, request_bytes, write_request};
pub use response::{Response, response_bytes};
