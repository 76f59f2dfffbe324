//! A merged word is one of the words that came in. Once it has been found to differ from one of
//! them, it is one of the others: a heap's "largest" that is not the parent is a child.

use smallvec::SmallVec;

use super::cache::BoundedCache;
use super::cell::Cell;
use crate::analysis::facts::Facts;
use crate::analysis::ir::SourceId;
use crate::machine::Width;

/// Merges of more paths are not noted, and those behind more merges not looked at.
const MOST_PATHS: usize = 4;
const DEEPEST: u32 = 3;

#[derive(Default)]
pub struct Alternatives(BoundedCache<SourceId, SmallVec<[Cell; 2]>>);

impl Alternatives {
    pub fn note(&mut self, merged: SourceId, words: &[Cell]) {
        if words.len() <= MOST_PATHS {
            self.0.insert(merged, words.into());
        }
    }

    /// The words that came into `merged`, each with the facts that it had on its path.
    pub fn of(&self, merged: SourceId) -> Option<&[Cell]> {
        self.0.peek(&merged).map(|words| &words[..])
    }

    /// Narrows `facts`, which are those of `words`. `None` if the two must be equal.
    pub fn given_unequal(
        &self,
        width: Width,
        words: [Cell; 2],
        facts: [Facts; 2],
    ) -> Option<[Facts; 2]> {
        let narrowed = |it: usize| {
            self.search(width, &Cell { facts: facts[it], ..words[it] }, &words[1 - it], DEEPEST)
        };
        Some([narrowed(0)?, narrowed(1)?])
    }

    fn search(&self, width: Width, word: &Cell, other: &Cell, depth: u32) -> Option<Facts> {
        if word.is(other) || word.word().is_some_and(|known| other.word() == Some(known)) {
            return None;
        }
        let merged = word.source.filter(|_| depth > 0).and_then(|source| self.0.peek(&source));
        let Some(words) = merged else { return Some(word.facts) };
        let others = words.iter().filter_map(|it| self.search(width, it, other, depth - 1));
        others.reduce(|all, facts| all.join(&facts))?.meet(width, &word.facts)
    }
}
