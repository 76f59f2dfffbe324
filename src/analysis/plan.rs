//! The planner's product: every step, size and position of an object, fixed before any garbling.

use std::ops::Range;

use super::heads;
use super::ir::SegmentId;
use super::options::Budget;
use super::segments::Segment;
use super::usage::Usage;
use crate::format::object::{CONTINUE_BYTES, Constants, Link, Operand, SlotKind, Step};
use crate::format::{CHECKSUM_BYTES, InputLayout, OutputLayout};
use crate::isa::InstructionIndex;
use crate::machine::{Status, Width};

pub struct Plan {
    /// The object's exact size.
    pub bytes: u64,
    /// The most memory that the values of a run take.
    pub run_bytes: u64,
    pub budget: Budget,
    /// The statuses that have an exit. Without `Halted`, no run can halt within the budget.
    pub statuses: Vec<Status>,
    /// The chain's addresses of the persistent words whose starting labels are needed, ascending.
    pub persistent_reads: Vec<u32>,
    /// The chain's addresses of the persistent words that every exit relabels, ascending.
    pub persistent_writes: Vec<u32>,
    pub width: Width,
    pub input: InputLayout,
    pub output: OutputLayout,
    /// The VRAM time of the exits.
    pub tau: u64,
    /// The base names of the source files.
    pub files: Vec<String>,
    /// The lists of constants, as they end the object.
    pub pool: Vec<u8>,
    /// For each instruction.
    pub usage: Vec<Usage>,
    /// Only for a report on a plan that is outside any chain.
    pub in_chain: Option<super::in_chain::InChain>,
    pub lost_indices: super::lost::LostIndices,
    pub wide_pointers: Vec<super::WidePointer>,
    /// What was known of the accumulator after each instruction, each segment's in its own order.
    #[cfg(test)]
    pub claims: Vec<(SegmentId, InstructionIndex, super::facts::Facts)>,
    pub(super) segment_list: Vec<Segment>,
    /// The segments from this one on only bring `HALT`s together, or are the exits of traps.
    pub(super) first_exit: SegmentId,
    pub(super) body: Layout,
}

/// The frames, and all that they hold.
#[derive(Default)]
pub struct Layout {
    pub frames: Vec<Frame>,
    /// For each segment.
    pub first_frames: Vec<u32>,
    pub heads: Vec<u8>,
    pub elements: Vec<Operand>,
    /// How many of each kind there are.
    pub slots: [u32; SlotKind::ALL.len()],
}

pub struct Frame {
    pub link: Link,
    pub segment: SegmentId,
    pub(super) heads: Range<usize>,
    /// Those of the table that follows it.
    pub(super) elements: Range<usize>,
    /// The segment's next frame.
    pub(super) next: Option<Link>,
}

impl Plan {
    pub fn segments(&self) -> u32 {
        self.segment_list.len() as u32
    }

    pub fn slots(&self, kind: SlotKind) -> u32 {
        self.body.slots[kind as usize]
    }

    /// In the order in which the object holds them.
    pub fn frames(&self) -> &[Frame] {
        &self.body.frames
    }

    /// The first frame of `segment`.
    #[inline]
    pub fn link(&self, segment: SegmentId) -> Link {
        self.body.frames[self.body.first_frames[segment.index()] as usize].link
    }

    #[inline]
    pub fn steps(&self, frame: &Frame) -> impl Iterator<Item = Step<SegmentId>> {
        heads::read(&self.body.heads[frame.heads.clone()], self.width)
            .chain(frame.next.map(Step::Continue))
    }

    /// The elements of the listed table that follows `frame`.
    pub fn table(&self, frame: &Frame) -> &[Operand] {
        &self.body.elements[frame.elements.clone()]
    }

    /// The block of `constants` that holds their number `number`, without its checksum.
    pub fn block(&self, constants: Constants, number: u32) -> Option<&[u8]> {
        let link = constants.block(self.pool.len() as u64, number)?;
        self.pool.get(link.position as usize..)?.get(..link.bytes as usize - CHECKSUM_BYTES)
    }

    /// The instructions on all its paths together.
    pub fn unrolled(&self) -> u64 {
        self.usage.iter().map(|usage| usage.unrolled).sum()
    }

    /// The budget under which the interpreter must end as a run of the plan has, with `status`. A run
    /// past the budget may say so, but gets its true answer if it has merged with a shorter one.
    pub fn budget_to_compare(&self, status: Status) -> Option<u64> {
        if status == Status::OutOfBudget { self.budget.limit() } else { Some(self.unrolled()) }
    }

    /// The instruction that takes the most bytes.
    pub(super) fn costliest(&self) -> InstructionIndex {
        let costliest = (0..).zip(&self.usage).max_by_key(|(_, usage)| usage.cost.bytes);
        InstructionIndex(costliest.map_or(0, |(at, _)| at))
    }

    pub(super) fn other_bytes(&self) -> u64 {
        let (frames, segments) = (self.frames().len(), self.segment_list.len());
        let between = frames * CHECKSUM_BYTES + (frames - segments) * CONTINUE_BYTES;
        self.frames()[0].link.position + between as u64
    }
}
