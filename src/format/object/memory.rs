//! The memory that a run's values take. The planner adds it up for the header, and the evaluator
//! counts it again as it goes.

use super::{Computation, GateStep, Slot, SlotKind};
use crate::circuit::gadgets::{Board, Digits, Number, OneHot, Spread};
use crate::crypto::block::Block;
use crate::machine::Width;

/// A slot's share of a hash map at the moment that doubles.
const SLOT_BYTES: u64 = 256;

pub const WORD_BYTES: u64 = size_of::<Block>() as u64 + SLOT_BYTES;

/// A persistent word is held by the run, and again by the transaction that stores it.
pub const WRITTEN_WORD_BYTES: u64 = 2 * WORD_BYTES;

/// An output is in a vector that doubles, and again in the response.
pub fn output_bytes(width: Width) -> u64 {
    4 * width.bytes() as u64
}

pub fn board_bytes(wires: u32) -> u64 {
    SLOT_BYTES + Board::bytes(wires)
}

/// Of the result. `hot_bits` says how many bits the one-hot vector in a slot decodes.
#[inline]
pub fn held_bytes(computation: &Computation, hot_bits: impl FnOnce(Slot) -> u32) -> u64 {
    match *computation {
        Computation::Spread { hot, mask, .. } => {
            SLOT_BYTES + Spread::bytes(hot_bits(hot), mask.count_ones())
        }
        Computation::Gates(GateStep::Begin { wires }) => board_bytes(wires),
        Computation::Digits { bits, .. } => SLOT_BYTES + Digits::bytes(bits.into()),
        _ if computation.result_kind() == SlotKind::Number => SLOT_BYTES + Number::BYTES,
        _ => computation.hot_bits().map_or(WORD_BYTES, |bits| SLOT_BYTES + OneHot::bytes(bits)),
    }
}
