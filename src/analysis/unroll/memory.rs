//! What a path knows: the content of memory, and what its tests have shown.

use smallvec::SmallVec;

use super::cell::Cell;
use super::trie::{Blank, Trie, height_for};
use crate::analysis::facts::Facts;
use crate::analysis::ir::{Source, SourceId};
use crate::isa::Region;
use crate::program::Program;

/// What each address holds.
pub type Memory = Trie<Content>;

/// What one address holds: a whole word, or one byte of a word that was stored across several.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Content {
    /// These three are a [`Cell`], taken apart so that the next two fit into its padding.
    facts: Facts,
    source: SourceId,
    has_source: bool,
    /// Which byte of the word it is, from the lowest.
    pub byte: u8,
    /// How many bytes of the word were stored. If that is 1, the word itself is the content.
    pub bytes: u8,
}

impl Content {
    #[inline(always)]
    pub fn whole(word: Cell) -> Content {
        Content::part(word, 0, 1)
    }

    #[inline(always)]
    pub fn part(Cell { source, facts }: Cell, byte: u8, bytes: u8) -> Content {
        let (has_source, source) = (source.is_some(), source.unwrap_or(SourceId(0)));
        Content { facts, source, has_source, byte, bytes }
    }

    #[inline(always)]
    pub fn word(&self) -> Cell {
        Cell { source: self.has_source.then_some(self.source), facts: self.facts }
    }

    /// The byte that it holds, if its word is a constant.
    #[inline]
    pub fn known_byte(&self) -> Option<u64> {
        self.facts.constant().map(|word| word >> (8 * self.byte) & u64::from(u8::MAX))
    }

    /// Whether it is the byte `distance` above `first` in the same word.
    pub fn follows(&self, first: &Content, distance: u8) -> bool {
        self.bytes > 1 && self.byte == first.byte + distance && self.word().is(&first.word())
    }

    /// Only a word that another program of a chain has left in an array of bytes can be wider.
    pub fn is_byte(&self) -> bool {
        self.bytes > 1 || self.facts.known.possible <= u8::MAX.into()
    }
}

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
    type Item = Content;

    #[inline]
    fn height(&self) -> u32 {
        self.height
    }

    #[inline]
    fn item(&self, address: u32) -> Content {
        let variables = &self.program.variables;
        let number = variables.partition_point(|variable| variable.address.0 <= address) - 1;
        let (variable, width) = (&variables[number], self.program.width);
        let offset = address - variable.address.0;
        Content::whole(match (variable.region, self.firsts[number]) {
            (Region::Input, Some(first)) => {
                Cell::of(Source::Input(first + offset), Facts::of_type(width, variable.ty))
            }
            // Whatever its type here, another program may have stored any word there.
            (_, Some(first)) => {
                Cell::of(Source::Persistent(first + offset), Facts::of_type(width, None))
            }
            (_, None) => Cell::constant(width, variable.initial_value(offset)),
        })
    }
}

/// Tested words, each with its narrower facts. Two words may want the same key, and the later one
/// then takes it: to forget is always right.
pub type Constraints = Trie<Option<Cell>>;

/// The constraints before any test.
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

pub type Contents = SmallVec<[Content; 8]>;

/// A word that was loaded from bytes of other words. If it is stored again, as in a copy of a
/// structure, so are those bytes, and their words keep their identity.
pub struct Copied {
    pub word: Cell,
    pub contents: Contents,
}
