//! The steps of a list of gates. However long the list is, each is short enough for a frame.

use super::{Operand, Slot, SlotKind};
use crate::circuit::Shape;
use crate::circuit::gadgets::Wiring;

/// `Feed` and `Layers` change their board in place, so its slot is also their result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum GateStep {
    /// Gives a board.
    Begin { wires: u32 },
    /// Puts the bits of `word` under `mask` on the wires from `first` on.
    Feed { board: Slot, first: u32, word: Operand, mask: u64 },
    /// The payload is a row for each AND.
    Layers { board: Slot, layers: Wiring, ands: u16 },
    /// Gives a word. It has a sum for each of its unknown bits.
    Gather { board: Slot, sums: Wiring, shape: Shape },
}

impl GateStep {
    #[inline]
    pub fn result_kind(&self) -> SlotKind {
        if matches!(self, GateStep::Gather { .. }) { SlotKind::Word } else { SlotKind::Board }
    }

    #[inline]
    pub fn rows(&self) -> usize {
        match *self {
            GateStep::Layers { ands, .. } => ands.into(),
            GateStep::Begin { .. } | GateStep::Feed { .. } | GateStep::Gather { .. } => 0,
        }
    }
}
