//! The bytes of a step's head in format version 2.

mod codes;
mod fields;
mod multiples;
mod read;
mod write;

pub use read::{CONTINUE_BYTES, read_continuation};
