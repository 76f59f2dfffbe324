//! Follows a finished plan on plain words, step by step, as an evaluator would on labels.

mod gates;
mod inputs;
mod rehearsal;
mod values;

pub use self::rehearsal::{Difference, rehearse};
pub use self::values::Values;

use super::{Frame, Plan, SegmentId};
use crate::circuit::bits::gather;
use crate::format::object::{BLOCK_ELEMENTS, Constants, Elements, Lookup, PAGE_BITS};
use crate::format::object::{Selector, SlotKind, Step};
use crate::machine::Status;

/// What a run answers, and leaves behind.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Walked {
    pub status: Status,
    pub outputs: Vec<u64>,
    /// Persistent words, by their addresses in the chain.
    pub writes: Vec<(u32, u64)>,
}

/// Is shown each part of the object that a walk goes through, before the walk takes it.
pub trait Observer {
    fn frame(&mut self, _frame: &Frame) {}
    fn step(&mut self, _step: &Step<SegmentId>, _values: &Values<'_>) {}
    fn table_entry(&mut self, _position: u64) {}
}

/// The plan has passed its check. `persistent` has the words at its `persistent_reads`.
/// `None` if an index turns out to have no element.
pub fn walk(
    plan: &Plan,
    input: &[u64],
    persistent: &[u64],
    observer: &mut impl Observer,
) -> Option<Walked> {
    let mut values = Values::new(plan, input, persistent);
    let (mut status, mut outputs, mut writes) = (None, Vec::new(), Vec::new());
    let first_frame = |segment: SegmentId| plan.body.first_frames[segment.index()] as usize;
    let mut next = Some(first_frame(SegmentId(0)));
    while let Some(number) = next.take() {
        let frame = &plan.frames()[number];
        observer.frame(frame);
        for step in plan.steps(frame) {
            observer.step(&step, &values);
            match step {
                Step::Compute(result, computation) => values.compute(result, &computation)?,
                Step::Move { result, source, packing, .. } => {
                    values.deliver(packing.kind(), result, packing.shape, values.word(source));
                }
                Step::Load { result, hot, selector, constants, shape } => {
                    let code = values.get(SlotKind::Hot, hot);
                    let word = constant(plan, (selector, constants), code)?;
                    values.deliver(SlotKind::Word, result, shape, word);
                }
                Step::Lookup(result, lookup @ Lookup { packing, .. }) => {
                    let (position, word) = look_up(plan, frame, &lookup, &values)?;
                    observer.table_entry(position);
                    values.deliver(packing.kind(), result, packing.shape, word);
                }
                Step::Exit(exit) => status = Some(exit),
                Step::Output { source, .. } => outputs.push(values.word(source)),
                Step::Persist { address, source } => writes.push((address, values.word(source))),
                Step::Continue(_) => next = Some(number + 1),
                Step::Branch { condition, bit, arms } => {
                    next = Some(first_frame(arms[(values.word(condition) >> bit & 1) as usize]));
                }
                Step::Goto(target) => next = Some(first_frame(target)),
                Step::Mark(_) | Step::End => {}
            }
        }
    }
    Some(Walked { status: status?, outputs: plan.output.joined(outputs), writes })
}

/// Where the chosen entry lies, and its word.
fn look_up(plan: &Plan, frame: &Frame, lookup: &Lookup, values: &Values<'_>) -> Option<(u64, u64)> {
    let code = gather(values.index(lookup.index), lookup.entries().mask);
    let entry = lookup.entries().element(code)?;
    let word = match lookup.elements {
        Elements::Listed { .. } => values.word(plan.table(frame)[entry as usize]),
        Elements::Paged { hot, constants } => {
            let code = code << PAGE_BITS | values.get(SlotKind::Hot, hot);
            constant(plan, (lookup.selector, constants), code)?
        }
    };
    let table = frame.link.position + u64::from(frame.link.bytes);
    Some((table + u64::from(entry) * lookup.entry_bytes() as u64, word))
}

fn constant(plan: &Plan, (selector, constants): (Selector, Constants), code: u64) -> Option<u64> {
    let number = constants.first + selector.element(code)?;
    let mut block = plan.block(constants, number)?.chunks(constants.element_bytes.into());
    let bytes = block.nth((number % BLOCK_ELEMENTS) as usize)?;
    Some(bytes.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte)))
}
