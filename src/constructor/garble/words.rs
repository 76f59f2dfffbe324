//! Both labels of the words that the steps still to be garbled can name.

use rustc_hash::FxHashMap;

use super::gates::{BothLabels, GarblingGates};
use super::preamble::InputLabels;
use super::{Job, Origin};
use crate::analysis::ValueId;
use crate::circuit::{KnownBits, Word};
use crate::crypto::block::PooledBlock;
use crate::format::object::{Operand, Slot};

/// Inputs and persistent words whose labels are kept, to spare deriving them for each use.
const REMEMBERED_WORDS: usize = 1024;

pub struct Words<'a> {
    job: &'a Job<'a>,
    input: &'a InputLabels<'a>,
    slots: Vec<Option<(ValueId, Word<BothLabels>)>>,
    derived: FxHashMap<Operand, Word<BothLabels>>,
}

impl<'a> Words<'a> {
    pub fn new(job: &'a Job<'a>, input: &'a InputLabels<'a>) -> Words<'a> {
        let slots = (0..job.plan.slots()).map(|_| None).collect();
        Words { job, input, slots, derived: FxHashMap::default() }
    }

    #[inline]
    pub fn set(&mut self, slot: Slot, value: ValueId, word: Word<BothLabels>) {
        self.slots[slot as usize] = Some((value, word));
    }

    #[inline]
    pub fn get(&mut self, operand: Operand, gates: &mut GarblingGates<'_>) -> Word<BothLabels> {
        let (job, input, width) = (self.job, self.input, gates.width);
        match operand {
            Operand::Slot(slot) => {
                let held = self.slots[slot as usize].as_ref();
                held.expect("the plan fills a slot before it reads it").1.copy(gates)
            }
            Operand::Constant(word) => Word::constant(gates, word),
            Operand::Input(word) => self.remembered(operand, gates, |_| {
                let mut labels = PooledBlock::take();
                input.word(word, labels.word_mut(width));
                BothLabels(labels)
            }),
            Operand::Persistent(address) => {
                self.remembered(operand, gates, |gates| starting_labels(job, address, gates))
            }
        }
    }

    /// The labels of a merged value. They are fresh, and the same for each way into the merge.
    pub fn merged(&mut self, slot: Slot, value: ValueId) -> &BothLabels {
        let held = &mut self.slots[slot as usize];
        held.take_if(|(held, _)| *held != value);
        &held.get_or_insert_with(|| (value, fresh(self.job, value))).1.wires
    }

    fn remembered(
        &mut self,
        operand: Operand,
        gates: &mut GarblingGates<'_>,
        derive: impl FnOnce(&mut GarblingGates<'_>) -> BothLabels,
    ) -> Word<BothLabels> {
        if self.derived.len() == REMEMBERED_WORDS {
            self.derived.clear();
        }
        let word = self.derived.entry(operand).or_insert_with(|| {
            let wires = derive(gates);
            Word::opaque(gates, wires)
        });
        word.copy(gates)
    }
}

/// Labels that no other value has, and that depend on no other's.
pub fn fresh(job: &Job<'_>, value: ValueId) -> Word<BothLabels> {
    let (width, mut labels) = (job.plan.width, PooledBlock::take());
    job.secrets.fresh_labels(width, value, labels.word_mut(width));
    Word { wires: BothLabels(labels), known: KnownBits::nothing(width) }
}

fn starting_labels(job: &Job<'_>, address: u32, gates: &mut GarblingGates<'_>) -> BothLabels {
    let chain = job.chain.as_ref().expect("only a chain's plan has persistent words");
    let read = job.plan.persistent_reads.binary_search(&address).expect("the plan lists its reads");
    match chain.origins[read] {
        Origin::Initial(word) => Word::constant(gates, word).wires,
        Origin::WrittenBy(writer) => {
            let mut labels = PooledBlock::take();
            chain.secret.memory_labels(writer, address, labels.word_mut(gates.width));
            BothLabels(labels)
        }
    }
}
