//! One-hot vectors, packed labels and arithmetic labels. `docs/gadgets.md` explains each.
//!
//! A gadget is written once, over a [`Party`]. It takes wires as labels and their plain value: the
//! evaluator passes the labels that it holds, and the constructor its labels for 0 and any value.
//! A gadget that gives wires fills a slice of labels, and returns their value.
//!
//! No value and no row makes a gadget panic. Sizes may: the caller keeps them within the bounds
//! here, and gives a party as many rows as [`Cost`] says.

mod board;
mod divide;
mod evaluating;
mod garbling;
mod labels;
mod number;
mod one_hot;
mod packed;
mod parts;
mod party;
mod search;
mod split;
#[cfg(test)]
mod tests;
mod wiring;

use std::iter::Sum;
use std::ops::Add;

pub use board::Board;
pub use divide::{Division, MAX_DIVISION_INDEX_BITS};
pub use evaluating::Evaluating;
pub use garbling::Garbling;
pub use number::{DIGIT_BITS, Digits, Number, TooNarrow};
pub use one_hot::{MAX_ONE_HOT_BITS, OneHot, Spread};
pub use packed::{MAX_UNPACKED_BITS, unpack_by_row, unpack_cost};
pub use parts::Parts;
pub use party::Party;
pub use search::{MAX_PLACES, MAX_SEARCH_BITS, Search};
pub use wiring::{Layer, MAX_LAYER_ANDS, Miswired, Unit, Wiring};

/// What a gadget takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cost {
    /// Exactly.
    pub rows: usize,
    /// The AES blocks that the constructor encrypts. The evaluator's are no more.
    pub blocks: usize,
}

impl Add for Cost {
    type Output = Cost;

    fn add(self, other: Cost) -> Cost {
        Cost { rows: self.rows + other.rows, blocks: self.blocks + other.blocks }
    }
}

impl Sum for Cost {
    fn sum<I: Iterator<Item = Cost>>(costs: I) -> Cost {
        costs.fold(Cost::default(), Cost::add)
    }
}

/// The low `bits` bits of `value`, for up to 64.
fn low(value: u64, bits: u32) -> u64 {
    value & !u64::MAX.unbounded_shl(bits)
}
