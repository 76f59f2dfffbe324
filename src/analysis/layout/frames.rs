//! One pass over the steps, which gives them their final slots and cuts them into frames.

use rustc_hash::FxHashMap;

use super::slots::Allocator;
use crate::analysis::heads;
use crate::analysis::ir::SegmentId;
use crate::analysis::lower::StepBuffer;
use crate::analysis::plan::{Frame, Layout};
use crate::analysis::segments::Segment;
use crate::analysis::usage::Usage;
use crate::circuit::bits::length;
use crate::format::CHECKSUM_BYTES;
use crate::format::object::{CONTINUE_BYTES, Elements, Link, Operand, Read, Slot};
use crate::format::object::{Step, USUAL_FRAME_BYTES, memory};
use crate::machine::Width;

/// Positions count from the first frame.
#[derive(Default)]
pub struct Cut {
    pub body: Layout,
    pub bytes: u64,
    pub run_bytes: u64,
    pub persistent_reads: Vec<u32>,
    pub persistent_writes: Vec<u32>,
}

struct Cutter {
    cut: Cut,
    slots: Allocator,
    /// The bits of the one-hot vector in each slot.
    hot_bits: FxHashMap<Slot, u32>,
    /// The elements that belong to tables so far.
    listed: usize,
}

/// Adds each step's cost to its instruction and its segment.
pub fn cut(width: Width, buffer: StepBuffer, usage: &mut [Usage], segments: &mut [Segment]) -> Cut {
    let body = Layout {
        elements: buffer.elements,
        heads: Vec::with_capacity(buffer.heads.len()),
        ..Layout::default()
    };
    let (cut, slots) = (Cut { body, ..Cut::default() }, Allocator::new(buffer.reads));
    let mut cutter = Cutter { cut, slots, hot_bits: FxHashMap::default(), listed: 0 };
    let (mut segment, mut bytes, mut outputs) = (SegmentId(0), 0, 0);
    for (mut step, at) in heads::read(&buffer.heads, width).zip(buffer.payers) {
        cutter.assign_slots(&mut step);
        let heads = &mut cutter.cut.body.heads;
        let (before, payload) = (heads.len(), step.payload_bytes(width));
        heads::write(&step, width, heads);
        let step_bytes = heads.len() - before + payload;
        bytes += step_bytes;
        usage[at.index()].cost.add(&step, step_bytes, payload);
        segments[segment.index()].cost.add(&step, step_bytes, payload);
        outputs += u64::from(matches!(step, Step::Output { .. }));
        let (continues, table_bytes) = match step {
            Step::Branch { .. } | Step::Goto(_) | Step::End => (false, 0),
            Step::Lookup(_, lookup) => (true, lookup.table_bytes()),
            _ if bytes >= USUAL_FRAME_BYTES as usize => (true, 0),
            _ => continue,
        };
        let framing = CHECKSUM_BYTES + if continues { CONTINUE_BYTES } else { 0 };
        segments[segment.index()].cost.bytes += framing as u64;
        cutter.end_frame(segment, std::mem::take(&mut bytes) + framing, table_bytes);
        segment = segment + u32::from(!continues);
    }
    cutter.finish(outputs * memory::output_bytes(width))
}

impl Cutter {
    #[inline]
    fn assign_slots(&mut self, step: &mut Step<SegmentId>) {
        let Cutter { cut: Cut { body, persistent_reads, persistent_writes, .. }, slots, .. } = self;
        let mut read = |read: Read<'_>| match read {
            Read::Word(&mut Operand::Persistent(address)) => persistent_reads.push(address),
            read => read.slot().into_iter().for_each(|(kind, slot)| slots.read(kind, slot)),
        };
        step.visit_reads(&mut read);
        let mut bytes = memory::WORD_BYTES;
        match step {
            Step::Lookup(_, lookup) => {
                if let Elements::Listed { number_bytes } = &mut lookup.elements {
                    let elements =
                        &mut body.elements[self.listed..][..lookup.selector.count as usize];
                    self.listed += elements.len();
                    elements.iter_mut().for_each(|element| read(Read::Word(element)));
                    let numbers = elements.iter().fold(1, |all, element| all | element.parts().1);
                    *number_bytes = length(numbers).div_ceil(8) as u8;
                }
            }
            Step::Compute(_, computation) => {
                if let Some(multiples) = computation.multiples_mut() {
                    multiples.sort_by_key(|multiple| multiple.number);
                }
                bytes = memory::held_bytes(computation, |hot| self.hot_bits[&hot]);
            }
            Step::Persist { address, .. } => persistent_writes.push(*address),
            _ => {}
        }
        step.result().into_iter().for_each(|(kind, slot)| slots.write(kind, slot, bytes));
        if let Step::Compute(hot, computation) = step {
            self.hot_bits.extend(computation.hot_bits().map(|bits| (*hot, bits)));
        }
    }

    fn end_frame(&mut self, segment: SegmentId, bytes: usize, table_bytes: u64) {
        let (body, link) =
            (&mut self.cut.body, Link { position: self.cut.bytes, bytes: bytes as u32 });
        let (heads, elements) =
            body.frames.last().map_or((0, 0), |last| (last.heads.end, last.elements.end));
        let number = body.frames.len() as u32;
        match body.frames.last_mut() {
            Some(last) if last.segment == segment => last.next = Some(link),
            _ => body.first_frames.push(number),
        }
        let (heads, elements) = (heads..body.heads.len(), elements..self.listed);
        body.frames.push(Frame { link, segment, heads, elements, next: None });
        self.cut.bytes += bytes as u64 + table_bytes;
    }

    fn finish(self, output_bytes: u64) -> Cut {
        let mut cut = self.cut;
        // Every exit writes the same words. The checker sees to it that none writes one twice.
        for addresses in [&mut cut.persistent_reads, &mut cut.persistent_writes] {
            addresses.sort_unstable();
            addresses.dedup();
        }
        let persistent = cut.persistent_reads.len() as u64 * memory::WORD_BYTES
            + cut.persistent_writes.len() as u64 * memory::WRITTEN_WORD_BYTES;
        cut.body.slots = self.slots.counts();
        Cut { run_bytes: self.slots.bytes() + persistent + output_bytes, ..cut }
    }
}
