//! The content of the accumulator, or of a word of memory.

use crate::analysis::facts::Facts;
use crate::analysis::ir::{Source, SourceId};
use crate::machine::Width;

/// Facts are not identity: a test narrows them, and the word keeps its labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    /// `None` for a constant, which gets a number only when an operation uses it.
    pub source: Option<SourceId>,
    pub facts: Facts,
}

impl Cell {
    #[inline]
    pub const fn constant(width: Width, word: u64) -> Cell {
        Cell { source: None, facts: Facts::exactly(width, word) }
    }

    #[inline]
    pub const fn of(source: Source, facts: Facts) -> Cell {
        Cell { source: Some(source.id()), facts }
    }

    /// Its value, if that is known on this path.
    #[inline]
    pub fn word(&self) -> Option<u64> {
        self.facts.constant()
    }

    /// With the facts of `other`, which is the same word, as well.
    pub fn narrowed(self, width: Width, other: &Cell) -> Cell {
        // Facts that contradict each other describe no run, so either will do.
        Cell { facts: self.facts.meet(width, &other.facts).unwrap_or(self.facts), ..self }
    }

    /// Whether both are the same word, whatever is known of each.
    #[inline]
    pub fn is(&self, other: &Cell) -> bool {
        self.source == other.source && (self.source.is_some() || self.facts == other.facts)
    }
}
