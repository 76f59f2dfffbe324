//! The object: a header, commitments to the request, and frames of garbled steps.
//! `docs/object.md` gives the layout.

mod header;
mod operand;
mod step;

pub use header::{ChainLink, Header};
pub use operand::{Operand, Slot};
pub use step::{Link, Step};

use super::CHECKSUM_BYTES;
use crate::crypto::label::word_label_bytes;
use crate::crypto::lock::Commitment;
use crate::machine::Width;

/// A segment is cut into frames of about this size, so that no party holds a whole one.
pub const USUAL_FRAME_BYTES: u32 = 64 << 10;

/// The bytes in a segment's key, plain or sealed, and in a status key.
pub const KEY_BYTES: usize = 32;

/// The bytes in the commitments to an input, with their checksum.
pub fn commitment_bytes(width: Width, input_words: u32) -> u64 {
    let bits = u64::from(input_words) * u64::from(width.bits());
    bits * size_of::<[Commitment; 2]>() as u64 + CHECKSUM_BYTES as u64
}

/// The bytes in one row of a table: where the element is, its T circuit, and a checksum.
pub const fn table_row_bytes(width: Width) -> usize {
    Operand::FIXED_BYTES + word_label_bytes(width) + CHECKSUM_BYTES
}
