//! Follows a plan on plain words. It checks the planner apart from the cryptography, and says which
//! parts of an object are the true path.

use std::collections::HashMap;

use super::coverage::{Kind, Kinds};
use super::parties::Answer;
use crate::analysis::Plan;
use crate::circuit::Circuit;
use crate::format::object::{Operand, Slot, Step, table_row_bytes};
use crate::machine::{Status, Width};

pub struct Walk {
    pub answer: Answer,
    /// The positions of the frames and the table rows that it went through, ascending.
    pub path: Vec<u64>,
    pub kinds: Kinds,
}

/// `memory` is the chain's, and is updated.
pub fn walk(plan: &Plan, input: &[u64], memory: &mut [u64]) -> Walk {
    let before = memory.to_vec();
    let read = |slots: &HashMap<Slot, u64>, operand| match operand {
        Operand::Slot(slot) => slots[&slot],
        Operand::Input(word) => input[word as usize],
        Operand::Persistent(address) => before[address as usize],
        Operand::Constant(word) => word,
    };
    let (mut slots, mut path, mut next) = (HashMap::new(), Vec::new(), Some(plan.link(0)));
    let (mut status, mut outputs, mut kinds) = (None::<Status>, Vec::new(), Kinds::new());
    while let Some(link) = next.take() {
        assert!(path.last() < Some(&link.position), "a link goes back");
        path.push(link.position);
        let frame = plan.frames().binary_search_by_key(&link.position, |it| it.link.position);
        for planned in plan.steps(&plan.frames()[frame.unwrap()]) {
            kinds.extend(Kind::of(&planned.step));
            match planned.step {
                Step::Circuit { result, circuit, .. } => {
                    let word = compute(plan.width, circuit.map(|it| read(&slots, it)));
                    slots.insert(result, word);
                }
                Step::FastForward { result, source } => {
                    slots.insert(result, read(&slots, source));
                }
                Step::Lookup { result, index, .. } => {
                    let row = read(&slots, index);
                    let table = link.position + u64::from(link.bytes);
                    path.push(table + row * table_row_bytes(plan.width) as u64);
                    let source = plan.table(planned.value).nth(row as usize).unwrap();
                    slots.insert(result, read(&slots, source));
                }
                Step::Exit(exit) => status = Some(exit),
                Step::Output(source) | Step::PackOutput { source, .. } => {
                    outputs.push(read(&slots, source))
                }
                Step::Persist { address, source } => {
                    memory[address as usize] = read(&slots, source);
                }
                Step::Continue(link) => next = Some(link),
                Step::Branch { condition, arms } => {
                    let taken = plan.width.signed(read(&slots, condition)) < 0;
                    next = Some(plan.link(arms[usize::from(taken)]));
                }
                Step::Goto(target) => next = Some(plan.link(target)),
                Step::Mark(_) | Step::End => {}
            }
        }
    }
    Walk { answer: (status.expect("every path reaches an exit"), outputs), path, kinds }
}

fn compute(width: Width, circuit: Circuit<u64>) -> u64 {
    match circuit {
        Circuit::Binary(op, left, right) => op.apply(width, left, right).expect("checked first"),
        Circuit::IsZero(word) => width.sign_bit() * u64::from(word == 0),
        Circuit::Select { selector, bit, if_set, .. } if selector >> bit & 1 == 1 => if_set,
        Circuit::Select { if_clear, .. } => if_clear,
    }
}
