//! The words that a run holds. Inputs and persistent words are fetched only when a step names them.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::gates::{EvaluatingGates, HeldLabels};
use super::input::Input;
use super::meter::{Meter, WORD_BYTES};
use super::{ExecuteError, PersistentMemory};
use crate::circuit::{Gates, Word};
use crate::crypto::block::PooledBlock;
use crate::format::FormatError;
use crate::format::object::{Operand, Slot};

const MISSING: FormatError = FormatError::Damaged("a step names a word that is not there");

pub struct Words<'a, 'm> {
    pub meter: Meter,
    input: &'a Input<'a>,
    memory: Option<&'m mut dyn PersistentMemory>,
    /// A map, so that a short path through a large object takes little memory.
    slots: FxHashMap<Slot, Word<HeldLabels>>,
    persistent: FxHashMap<u32, Word<HeldLabels>>,
}

impl<'a, 'm> Words<'a, 'm> {
    pub fn new(
        input: &'a Input<'a>,
        memory: Option<&'m mut dyn PersistentMemory>,
        meter: Meter,
    ) -> Words<'a, 'm> {
        Words {
            meter,
            input,
            memory,
            slots: FxHashMap::default(),
            persistent: FxHashMap::default(),
        }
    }

    #[inline]
    pub fn set(&mut self, slot: Slot, word: Word<HeldLabels>) -> Result<(), ExecuteError> {
        match self.slots.insert(slot, word) {
            Some(_) => Ok(()),
            None => self.meter.charge(WORD_BYTES),
        }
    }

    #[inline]
    pub fn get(
        &mut self,
        operand: Operand,
        gates: &mut EvaluatingGates<'_>,
    ) -> Result<Word<HeldLabels>, ExecuteError> {
        match operand {
            Operand::Slot(slot) => Ok(self.slots.get(&slot).ok_or(MISSING)?.copy(gates)),
            Operand::Constant(word) => Ok(Word::constant(gates, word)),
            Operand::Input(word) => Ok(self.input(word, gates).ok_or(MISSING)?),
            Operand::Persistent(address) => self.persistent(address, gates),
        }
    }

    fn input(&self, word: u32, gates: &EvaluatingGates<'_>) -> Option<Word<HeldLabels>> {
        let mut labels = PooledBlock::take();
        let plain = self.input.word(word, labels.word_mut(gates.width()))?;
        Some(Word::opaque(gates, HeldLabels { labels, plain }))
    }

    fn persistent(
        &mut self,
        address: u32,
        gates: &mut EvaluatingGates<'_>,
    ) -> Result<Word<HeldLabels>, ExecuteError> {
        let word = match self.persistent.entry(address) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => {
                let memory = self.memory.as_mut().ok_or(MISSING)?;
                self.meter.charge(WORD_BYTES)?;
                let mut labels = PooledBlock::take();
                let plain = memory.read(address, labels.word_mut(gates.width()));
                let plain = plain.map_err(ExecuteError::Memory)?;
                unknown.insert(Word::opaque(gates, HeldLabels { labels, plain }))
            }
        };
        Ok(word.copy(gates))
    }
}
