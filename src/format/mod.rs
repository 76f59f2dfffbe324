//! Bytes to types and back, for every kind of file. `docs/formats.md` gives the layouts.

mod envelope;
#[cfg(feature = "std")]
pub mod object;
mod reader;

pub use envelope::{FormatError, Kind, PREFIX_BYTES};
pub use reader::Reader;
