//! The object: a header, what checks a request, frames of garbled steps, and constants.
//! `docs/object.md` gives the layout.

mod computation;
mod gates;
mod header;
mod heads;
mod link;
pub mod memory;
mod operand;
mod packing;
mod preamble;
mod rank;
mod step;
mod table;
pub mod v1;

pub use computation::{Computation, Read, Widths};
pub use gates::GateStep;
pub use header::{ChainLink, Header};
pub use heads::{CONTINUE_BYTES, read_continuation};
pub use link::Link;
pub use operand::{Multiple, Operand, Shaped, Slot, SlotKind};
pub use packing::Packing;
pub use rank::{Places, Rank, RankForm, RankInput};
pub use step::Step;
pub use table::{
    BLOCK_ELEMENTS, Constants, Elements, LARGEST_ENTRY_BYTES, Lookup, PAGE_BITS, Selector,
    VECTOR_BITS,
};

/// A segment is cut into frames of about this size, so that no party holds a whole one.
pub const USUAL_FRAME_BYTES: u32 = 64 << 10;

/// The bytes in a segment's key, plain or sealed, and in a status key.
pub const KEY_BYTES: usize = 32;
