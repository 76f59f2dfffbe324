//! The bytes of a step's head in format versions 2 and 3. Version 3 only adds steps.

mod codes;
mod fields;
mod gates;
mod multiples;
mod rank;
mod read;
mod write;

pub use read::{CONTINUE_BYTES, read_continuation};
