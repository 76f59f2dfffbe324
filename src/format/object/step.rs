//! The steps in a frame. Each is a head, which says what to do, and a payload of rows or keys.

use super::{Computation, Constants, Elements, Lookup, Operand, Packing, Read, Selector};
use super::{KEY_BYTES, Link, Slot, SlotKind};
use crate::circuit::Shape;
use crate::crypto::label::{LABEL_BYTES, word_label_bytes};
use crate::isa::SourceLine;
use crate::machine::{Status, Width};

/// `Target` names another segment. The last four steps end a frame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step<Target = Link> {
    /// The payload is its rows.
    Compute(Slot, Computation),
    /// A T circuit on the way into a merge. The payload is an offset for each chunk, except on the
    /// first way, which is `free`: its offsets are keystream of its segment.
    Move {
        result: Slot,
        source: Operand,
        packing: Packing,
        free: bool,
    },
    /// An indexed load from constants by the vector of its whole index, for no rows.
    Load {
        result: Slot,
        hot: Slot,
        selector: Selector,
        constants: Constants,
        shape: Shape,
    },
    /// Any other indexed load. Only `Continue` may follow it.
    Lookup(Slot, Lookup),
    /// If the run traps next, it does so on this line.
    Mark(SourceLine),
    /// Starts an exit. The payload is the status key.
    Exit(Status),
    /// The next output. The payload of the one that `closes` a group of 128 bits, or the last group,
    /// is the offset that takes their packed label to τ.
    Output {
        source: Operand,
        closes: bool,
    },
    /// The T circuit that takes a persistent word to τ: an offset for each of its W bits.
    Persist {
        address: u32,
        source: Operand,
    },
    /// The segment goes on in another frame.
    Continue(Link),
    /// A B circuit on one bit of `condition`. The arms are for clear and set, and the payload is
    /// their sealed keys.
    Branch {
        condition: Operand,
        bit: u8,
        arms: [Target; 2],
    },
    /// The payload is the target's key.
    Goto(Target),
    End,
}

impl<Target> Step<Target> {
    #[inline]
    pub fn payload_bytes(&self, width: Width) -> usize {
        match self {
            Step::Compute(_, computation) => computation.rows() * LABEL_BYTES,
            Step::Move { packing, free: false, .. } => usize::from(packing.chunks) * LABEL_BYTES,
            Step::Output { closes, .. } => usize::from(*closes) * LABEL_BYTES,
            Step::Persist { .. } => word_label_bytes(width),
            Step::Exit(_) | Step::Goto(_) => KEY_BYTES,
            Step::Branch { .. } => 2 * KEY_BYTES,
            Step::Move { free: true, .. } | Step::Load { .. } | Step::Lookup(..) => 0,
            Step::Mark(_) | Step::Continue(_) | Step::End => 0,
        }
    }

    /// The slot that it writes, after it has read all that it reads.
    #[inline]
    pub fn result(&mut self) -> Option<(SlotKind, &mut Slot)> {
        match self {
            Step::Compute(result, computation) => Some((computation.result_kind(), result)),
            Step::Move { result, packing, .. } | Step::Lookup(result, Lookup { packing, .. }) => {
                Some((packing.kind(), result))
            }
            Step::Load { result, .. } => Some((SlotKind::Word, result)),
            Step::Mark(_) | Step::Exit(_) | Step::Output { .. } | Step::Persist { .. } => None,
            Step::Continue(_) | Step::Branch { .. } | Step::Goto(_) | Step::End => None,
        }
    }

    /// Shows `visit` each thing that its head says it reads. A table's entries name more.
    #[inline]
    pub fn visit_reads(&mut self, mut visit: impl FnMut(Read<'_>)) {
        match self {
            Step::Compute(_, computation) => computation.visit_reads(&mut visit),
            Step::Move { source, .. }
            | Step::Output { source, .. }
            | Step::Persist { source, .. }
            | Step::Branch { condition: source, .. } => visit(Read::Word(source)),
            Step::Load { hot, .. } => visit(Read::Other(SlotKind::Hot, hot)),
            Step::Lookup(_, lookup) => {
                visit(Read::Word(&mut lookup.index));
                if let Elements::Paged { hot, .. } = &mut lookup.elements {
                    visit(Read::Other(SlotKind::Hot, hot));
                }
            }
            Step::Mark(_) | Step::Exit(_) | Step::Continue(_) | Step::Goto(_) | Step::End => {}
        }
    }
}
