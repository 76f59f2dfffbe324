//! Walks a plan in the clear, and notes which parts of its object are the true path.

use rustc_hash::FxHashMap;

use super::coverage::{Kind, Kinds};
use super::parties::Answer;
use crate::analysis::walk::{self, Observer, Values};
use crate::analysis::{Frame, Methods, Plan, SegmentId};
use crate::format::object::{Computation, Slot, SlotKind, Step};
use crate::machine::Width;

pub struct Walk {
    pub answer: Answer,
    /// The positions of the frames and the table entries that it went through, ascending.
    pub path: Vec<u64>,
    pub segments: Vec<SegmentId>,
    pub kinds: Kinds,
    /// Those of the whole plan.
    pub methods: Methods,
}

/// `memory` is the chain's, and is updated.
pub fn walk(plan: &Plan, input: &[u64], memory: &mut [u64]) -> Walk {
    let read = Vec::from_iter(plan.persistent_reads.iter().map(|&it| memory[it as usize]));
    let (path, segments, kinds, made) = Default::default();
    let mut notes = Notes { width: plan.width, path, segments, kinds, made, steps: 0 };
    let walked = walk::walk(plan, input, &read, &mut notes).expect("every index has its element");
    walked.writes.iter().for_each(|&(address, word)| memory[address as usize] = word);
    let Notes { path, mut segments, kinds, .. } = notes;
    assert!(path.is_sorted_by(|left, right| left < right), "a link goes back");
    segments.dedup();
    let mut methods = Methods::default();
    plan.usage.iter().for_each(|usage| methods |= usage.methods);
    Walk { answer: (walked.status, walked.outputs), path, segments, kinds, methods }
}

struct Notes {
    width: Width,
    path: Vec<u64>,
    segments: Vec<SegmentId>,
    kinds: Kinds,
    /// The segment and the step that made each value. A lift counts as the step of its digits.
    made: FxHashMap<(SlotKind, Slot), (SegmentId, u64)>,
    steps: u64,
}

impl Observer for Notes {
    fn frame(&mut self, frame: &Frame) {
        self.path.push(frame.link.position);
        self.segments.push(frame.segment);
    }

    fn table_entry(&mut self, position: u64) {
        self.path.push(position);
    }

    fn step(&mut self, step: &Step<SegmentId>, values: &Values<'_>) {
        let (mut step, segment) = (step.clone(), *self.segments.last().unwrap());
        self.kinds.extend(Kind::of(&step));
        step.visit_reads(|read| {
            let Some((kind, &mut slot)) = read.slot() else { return };
            let kept = match kind {
                SlotKind::Hot => Kind::KeptVector,
                SlotKind::Digits | SlotKind::Number => Kind::KeptNumber,
                SlotKind::Word | SlotKind::Packed | SlotKind::Spread | SlotKind::Board => return,
            };
            self.kinds.extend((self.made[&(kind, slot)].0 != segment).then_some(kept));
        });
        self.steps += 1;
        let maker = match &step {
            Step::Compute(_, Computation::Lift { digits, .. }) => {
                self.made[&(SlotKind::Digits, *digits)].1
            }
            Step::Compute(_, computation) => {
                self.note_arithmetic(computation, values);
                self.steps
            }
            _ => self.steps,
        };
        if let Some((kind, &mut slot)) = step.result() {
            self.made.insert((kind, slot), (segment, maker));
        }
    }
}

impl Notes {
    fn note_arithmetic(&mut self, computation: &Computation, values: &Values<'_>) {
        let width = self.width;
        let signed = |word: u64| i128::from(width.signed(word & width.mask()));
        let number = |slot| signed(values.get(SlotKind::Number, slot));
        let (exact, lanes) = match *computation {
            Computation::Multiply { digits, number: other, widths } => {
                let is_square = self.made[&(SlotKind::Digits, digits)].1
                    == self.made[&(SlotKind::Number, other)].1;
                self.kinds.extend(is_square.then_some(Kind::Square));
                (signed(values.get(SlotKind::Digits, digits)) * number(other), widths.lanes)
            }
            Computation::Sum { ref multiples, constant, lanes } => {
                let terms = multiples.iter().map(|it| number(it.number) * i128::from(it.factor));
                (terms.fold(constant.into(), i128::wrapping_add), lanes)
            }
            _ => return,
        };
        let overflows = u32::from(lanes) == width.bits() && exact != signed(exact as u64);
        self.kinds.extend(overflows.then_some(Kind::Overflow));
    }
}
