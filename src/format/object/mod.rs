//! The object: a header, commitments to the request, and frames of garbled steps.
//! `docs/object.md` gives the layout.

mod header;
mod operand;
mod preamble;
mod step;

pub use header::{ChainLink, Header};
pub use operand::{Operand, Slot};
pub use step::{Link, Step};

use super::CHECKSUM_BYTES;
use crate::crypto::label::word_label_bytes;
use crate::machine::Width;

/// A segment is cut into frames of about this size, so that no party holds a whole one.
pub const USUAL_FRAME_BYTES: u32 = 64 << 10;

/// The bytes in a segment's key, plain or sealed, and in a status key.
pub const KEY_BYTES: usize = 32;

/// The bytes in one row of a table: where the element is, its T circuit, and a checksum.
pub const fn table_row_bytes(width: Width) -> usize {
    Operand::FIXED_BYTES + word_label_bytes(width) + CHECKSUM_BYTES
}
