//! What a path knows: the content of memory, and what its tests have shown.

use super::cell::Cell;
use super::trie::{Blank, Trie, height_for};
use crate::analysis::facts::Facts;
use crate::analysis::ir::{Source, SourceId};
use crate::isa::Region;
use crate::program::Program;

/// By address.
pub type Memory = Trie<Cell>;

/// Memory as every run finds it.
pub struct Start<'a> {
    program: &'a Program,
    /// For each variable, its first word's number among the inputs or in the chain, if it has one.
    firsts: Vec<Option<u32>>,
    height: u32,
}

impl<'a> Start<'a> {
    /// Without `chain_addresses`, persistent words are plain data.
    pub fn new(program: &'a Program, chain_addresses: Option<&[u32]>) -> Start<'a> {
        let (mut inputs, mut persistent) = (0, chain_addresses.unwrap_or_default().iter().copied());
        let firsts = program.variables.iter().map(|variable| match variable.region {
            Region::Input => {
                inputs += variable.shape.words();
                Some(inputs - variable.shape.words())
            }
            Region::Persist => persistent.next(),
            Region::Output | Region::Data => None,
        });
        Start { program, firsts: firsts.collect(), height: height_for(program.memory_words()) }
    }
}

impl Blank for Start<'_> {
    type Item = Cell;

    #[inline]
    fn height(&self) -> u32 {
        self.height
    }

    #[inline]
    fn item(&self, address: u32) -> Cell {
        let variables = &self.program.variables;
        let number = variables.partition_point(|variable| variable.address.0 <= address) - 1;
        let (variable, width) = (&variables[number], self.program.width);
        let offset = address - variable.address.0;
        match (variable.region, self.firsts[number]) {
            (Region::Input, Some(first)) => {
                Cell::of(Source::Input(first + offset), Facts::of_type(width, variable.ty))
            }
            // Whatever its type here, another program may have stored any word there.
            (_, Some(first)) => {
                Cell::of(Source::Persistent(first + offset), Facts::of_type(width, None))
            }
            (_, None) => Cell::constant(width, variable.initial_value(offset)),
        }
    }
}

/// Tested words, each with its narrower facts. Two words may want the same key, and the later one
/// then takes it: to forget is always right.
pub type Constraints = Trie<Option<Cell>>;

/// What is found before any test.
pub struct NoConstraints;

impl NoConstraints {
    const KEYS: u32 = 1 << 15;

    /// Words that were made one after another get neighbouring keys.
    #[inline]
    pub fn key(source: SourceId) -> u32 {
        ((source.0 >> 2) + source.0 % 4 * (NoConstraints::KEYS / 4)) % NoConstraints::KEYS
    }
}

impl Blank for NoConstraints {
    type Item = Option<Cell>;

    #[inline]
    fn height(&self) -> u32 {
        height_for(NoConstraints::KEYS)
    }

    #[inline]
    fn item(&self, _: u32) -> Option<Cell> {
        None
    }
}
