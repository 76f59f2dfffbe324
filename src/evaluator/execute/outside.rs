//! What a run fetches only when a step names it: inputs, persistent words and constants.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::frames::Window;
use super::gates::{EvaluatingGates, HeldLabels};
use super::input::Input;
use super::meter::Meter;
use super::{ExecuteError, Object, PersistentMemory};
use crate::circuit::Gates;
use crate::crypto::block::PooledBlock;
use crate::format::object::{Constants, Link, memory};
use crate::perform::{Malformed, Surroundings};

/// At most half a megabyte.
const REMEMBERED_BLOCKS: usize = 256;

pub struct Outside<'a, 'm> {
    pub meter: Meter,
    /// Of the constants.
    pub bytes_read: u64,
    object: &'a Object,
    input: &'a Input<'a>,
    memory: Option<&'m mut dyn PersistentMemory>,
    persistent: FxHashMap<u32, HeldLabels>,
    window: Window,
    blocks: FxHashMap<Link, Vec<u8>>,
}

impl<'a, 'm> Outside<'a, 'm> {
    pub fn new(
        object: &'a Object,
        input: &'a Input<'a>,
        memory: Option<&'m mut dyn PersistentMemory>,
    ) -> Result<Outside<'a, 'm>, ExecuteError> {
        let (meter, (persistent, window, blocks)) = (Meter::new(object)?, Default::default());
        Ok(Outside { meter, bytes_read: 0, object, input, memory, persistent, window, blocks })
    }
}

impl<'g> Surroundings<EvaluatingGates<'g>> for Outside<'_, '_> {
    type Error = ExecuteError;

    #[inline]
    fn input(
        &mut self,
        word: u32,
        gates: &mut EvaluatingGates<'g>,
    ) -> Result<HeldLabels, ExecuteError> {
        let mut labels = PooledBlock::take();
        let plain = self.input.word(word, labels.word_mut(gates.width())).ok_or(Malformed)?;
        Ok(HeldLabels { labels, plain })
    }

    fn persistent(
        &mut self,
        address: u32,
        gates: &mut EvaluatingGates<'g>,
    ) -> Result<HeldLabels, ExecuteError> {
        let word = match self.persistent.entry(address) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => {
                let state = self.memory.as_mut().ok_or(Malformed)?;
                self.meter.charge(memory::WORD_BYTES)?;
                let mut labels = PooledBlock::take();
                let plain = state.read(address, labels.word_mut(gates.width()));
                unknown.insert(HeldLabels { plain: plain.map_err(ExecuteError::Memory)?, labels })
            }
        };
        Ok(gates.shifted(word, 0))
    }

    fn block(&mut self, constants: Constants, number: u32) -> Result<&[u8], ExecuteError> {
        let link = constants.block(self.object.header.bytes, number).ok_or(Malformed)?;
        if self.blocks.len() == REMEMBERED_BLOCKS {
            self.blocks.clear();
        }
        Ok(match self.blocks.entry(link) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => {
                self.bytes_read += u64::from(link.bytes);
                unknown.insert(self.window.open(self.object, link, None)?.to_vec())
            }
        })
    }

    #[inline]
    fn reserve(&mut self, bytes: u64) -> Result<(), ExecuteError> {
        self.meter.charge(bytes)
    }
}
