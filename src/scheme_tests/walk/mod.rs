//! Follows a plan on plain words. It checks the planner apart from the cryptography, and says which
//! parts of an object are the true path.

mod values;

use self::values::Values;
use super::coverage::{Kind, Kinds};
use super::parties::Answer;
use crate::analysis::{Frame, Methods, Plan, SegmentId};
use crate::circuit::bits::gather;
use crate::format::object::{
    BLOCK_ELEMENTS, Constants, Elements, Lookup, PAGE_BITS, Selector, Step,
};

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
    let mut values = Values::new(plan.width, input, memory);
    let (mut path, mut segments) = (Vec::new(), Vec::new());
    let (mut status, mut outputs, mut next) = (None, Vec::new(), Some(plan.link(SegmentId(0))));
    while let Some(link) = next.take() {
        assert!(path.last() < Some(&link.position), "a link goes back");
        path.push(link.position);
        let frame = plan.frames().binary_search_by_key(&link.position, |it| it.link.position);
        let frame = &plan.frames()[frame.unwrap()];
        segments.push(frame.segment);
        values.segment = frame.segment;
        for step in plan.steps(frame) {
            values.kinds.extend(Kind::of(&step));
            match step {
                Step::Compute(result, computation) => values.compute(plan, result, &computation),
                Step::Move { result, source, packing, .. } => {
                    values.set(packing.kind(), result, packing.shape, values.word(source));
                }
                Step::Load { result, hot, selector, constants, shape } => {
                    let word = constant(plan, (selector, constants), values.hot(hot));
                    values.set_word(result, shape, word);
                }
                Step::Lookup(result, lookup @ Lookup { packing, .. }) => {
                    let (position, word) = look_up(plan, frame, &lookup, &mut values);
                    path.push(position);
                    values.set(packing.kind(), result, packing.shape, word);
                }
                Step::Exit(exit) => status = Some(exit),
                Step::Output { source, .. } => outputs.push(values.word(source)),
                Step::Persist { address, source } => memory[address as usize] = values.word(source),
                Step::Continue(link) => next = Some(link),
                Step::Branch { condition, bit, arms } => {
                    next = Some(plan.link(arms[(values.word(condition) >> bit & 1) as usize]));
                }
                Step::Goto(target) => next = Some(plan.link(target)),
                Step::Mark(_) | Step::End => {}
            }
        }
    }
    segments.dedup();
    let mut methods = Methods::default();
    plan.usage.iter().for_each(|usage| methods |= usage.methods);
    let answer = (status.expect("every path reaches an exit"), outputs);
    Walk { answer, path, segments, kinds: values.kinds, methods }
}

/// Where the chosen entry lies, and its word.
fn look_up(plan: &Plan, frame: &Frame, lookup: &Lookup, values: &mut Values<'_>) -> (u64, u64) {
    let code = gather(values.index(lookup.index), lookup.entries().mask);
    let entry = lookup.entries().element(code).expect("the table has an entry for the index");
    let word = match lookup.elements {
        Elements::Listed { .. } => values.word(plan.table(frame)[entry as usize]),
        Elements::Paged { hot, constants } => {
            constant(plan, (lookup.selector, constants), code << PAGE_BITS | values.hot(hot))
        }
    };
    let table = frame.link.position + u64::from(frame.link.bytes);
    (table + u64::from(entry) * lookup.entry_bytes() as u64, word)
}

fn constant(plan: &Plan, (selector, constants): (Selector, Constants), code: u64) -> u64 {
    let number = constants.first + selector.element(code).expect("the index has a constant");
    let mut block = plan.block(constants, number).unwrap().chunks(constants.element_bytes.into());
    let bytes = block.nth((number % BLOCK_ELEMENTS) as usize).unwrap();
    bytes.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte))
}
