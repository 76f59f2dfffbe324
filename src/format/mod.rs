//! Bytes to types and back, for every kind of file. `docs/formats.md` gives the layouts.

#[cfg(feature = "engine")]
pub mod chain;
mod checksum;
mod envelope;
mod input;
pub mod key;
#[cfg(feature = "engine")]
pub mod key_names;
#[cfg(feature = "engine")]
pub mod object;
mod output;
mod reader;
mod request;
mod response;
pub mod sealed;
#[cfg(feature = "engine")]
pub mod state;
#[cfg(feature = "engine")]
pub mod supply;
mod types;
mod v1;

pub use checksum::Checksum;
#[cfg(feature = "engine")]
pub use checksum::{CHECKSUM_BYTES, checksum};
pub use envelope::{FormatError, Kind, PREFIX_BYTES, Version};
pub use input::{InputLayout, InputSize};
pub use output::{OutputLayout, OutputSize};
pub use reader::Reader;
pub use request::{Request, RequestHead};
pub use response::{Response, response_bytes};
pub use types::{TypeRun, Types};
