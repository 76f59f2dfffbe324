//! Both labels of the words that no step makes: the inputs, and persistent memory.

use rustc_hash::FxHashMap;

use super::gates::{BothLabels, GarblingGates};
use super::job::{Job, LastWriter};
use super::preamble::InputLabels;
use crate::circuit::{Gates, Word};
use crate::crypto::block::PooledBlock;
use crate::format::object::Constants;
use crate::perform::{Malformed, Surroundings};

/// Words of each sort whose labels are kept, to spare deriving them for each use.
const REMEMBERED_WORDS: usize = 1024;

pub struct Outside<'a> {
    job: &'a Job<'a>,
    input: &'a InputLabels<'a>,
    inputs: FxHashMap<u32, BothLabels>,
    persistent: FxHashMap<u32, BothLabels>,
}

impl<'a> Outside<'a> {
    pub fn new(job: &'a Job<'a>, input: &'a InputLabels<'a>) -> Outside<'a> {
        Outside { job, input, inputs: FxHashMap::default(), persistent: FxHashMap::default() }
    }
}

impl<'g> Surroundings<GarblingGates<'g>> for Outside<'_> {
    type Error = Malformed;

    fn input(&mut self, word: u32, gates: &mut GarblingGates<'g>) -> Result<BothLabels, Malformed> {
        remembered(&mut self.inputs, word, gates, |gates| {
            let mut labels = PooledBlock::take();
            self.input.word(word, labels.word_mut(gates.width));
            Ok(BothLabels(labels))
        })
    }

    fn persistent(
        &mut self,
        address: u32,
        gates: &mut GarblingGates<'g>,
    ) -> Result<BothLabels, Malformed> {
        remembered(&mut self.persistent, address, gates, |gates| {
            let chain = self.job.chain.as_ref().ok_or(Malformed)?;
            let read = self.job.plan.persistent_reads.binary_search(&address).or(Err(Malformed))?;
            Ok(match chain.origins[read] {
                LastWriter::Initial(word) => Word::constant(gates, word).wires,
                LastWriter::WrittenBy(writer) => {
                    let mut labels = PooledBlock::take();
                    chain.secret.memory_labels(writer, address, labels.word_mut(gates.width));
                    BothLabels(labels)
                }
            })
        })
    }

    fn block(&mut self, constants: Constants, number: u32) -> Result<&[u8], Malformed> {
        self.job.plan.block(constants, number).ok_or(Malformed)
    }

    fn reserve(&mut self, _: u64) -> Result<(), Malformed> {
        Ok(())
    }
}

fn remembered(
    words: &mut FxHashMap<u32, BothLabels>,
    number: u32,
    gates: &mut GarblingGates<'_>,
    derive: impl FnOnce(&mut GarblingGates<'_>) -> Result<BothLabels, Malformed>,
) -> Result<BothLabels, Malformed> {
    if let Some(word) = words.get(&number) {
        return Ok(gates.shifted(word, 0));
    }
    if words.len() == REMEMBERED_WORDS {
        words.clear();
    }
    let word = derive(gates)?;
    words.insert(number, gates.shifted(&word, 0));
    Ok(word)
}
