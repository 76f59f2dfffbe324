//! Brings paths together. Each word that differs between them moves to labels that they share.
//!
//! When k paths leave a loop that fills an array, one merge takes k T circuits for each element, and
//! a balanced tree of merges takes log k. When the same few words differ on all of them, the tree
//! takes more edges for nothing. So each level of the tree is kept only where it pays.

use super::cell::Cell;
use super::memory::NoConstraints;
use super::path::{PathState, Stop};
use super::unroller::{Unroller, work};
use crate::analysis::cost;
use crate::analysis::ir::{Action, Edge, Operation, Source};
use crate::isa::{Address, InstructionIndex};
use crate::machine::Width;

/// How to merge some paths that arrived one after another.
struct Grouping {
    paths: usize,
    /// The addresses at which their memories differ, ascending.
    differing: Vec<u32>,
    bytes: u64,
    /// If set, each half is merged first.
    halves: Option<Box<[Grouping; 2]>>,
}

impl Grouping {
    /// `changes` are where each path differs from the next.
    fn cheapest(width: Width, changes: &[Vec<u32>]) -> Grouping {
        let (paths, middle) = (changes.len() + 1, changes.len() / 2);
        let Some(between) = changes.get(middle) else {
            return Grouping { paths, differing: Vec::new(), bytes: 0, halves: None };
        };
        let halves = [&changes[..middle], &changes[middle + 1..]]
            .map(|half| Grouping::cheapest(width, half));
        let mut differing = [&halves[0].differing[..], between, &halves[1].differing].concat();
        differing.sort();
        differing.dedup();
        let at_once = cost::merge(width, paths, differing.len());
        let by_halves = halves[0].bytes + halves[1].bytes + cost::merge(width, 2, differing.len());
        let halves = (by_halves < at_once).then(|| Box::new(halves));
        Grouping { paths, differing, bytes: at_once.min(by_halves), halves }
    }
}

impl Unroller<'_> {
    /// `paths` is not empty, and goes on with the instruction `at`.
    pub(super) fn merge(
        &mut self,
        paths: Vec<PathState>,
        at: InstructionIndex,
    ) -> Result<PathState, Stop> {
        let mut changes = Vec::with_capacity(paths.len());
        for pair in paths.windows(2) {
            let mut differing = Vec::new();
            let nodes =
                pair[0].memory.differences(&pair[1].memory, &self.setting.start, &mut differing);
            self.spend(work::TRIE_NODE_COMPARED * nodes + differing.len() as u64)?;
            changes.push(differing);
        }
        self.merge_as(Grouping::cheapest(self.setting.width, &changes), &mut paths.into_iter(), at)
    }

    fn merge_as(
        &mut self,
        grouping: Grouping,
        arrivals: &mut std::vec::IntoIter<PathState>,
        at: InstructionIndex,
    ) -> Result<PathState, Stop> {
        let mut paths: Vec<PathState> = match grouping.halves {
            None => arrivals.take(grouping.paths).collect(),
            Some(halves) => {
                let merged = halves.into_iter().map(|half| self.merge_as(half, arrivals, at));
                merged.collect::<Result<_, _>>()?
            }
        };
        if paths.len() == 1 {
            return Ok(paths.swap_remove(0));
        }
        paths.iter_mut().for_each(|path| path.at = at);

        let mut merged = PathState { derivation: None, ..paths[0].clone() };
        let mut words = Vec::from_iter(paths.iter().map(|path| path.accumulator));
        merged.accumulator = self.unite(&paths, &words)?;
        let accumulators = words.clone();
        for address in grouping.differing.into_iter().map(Address) {
            words.clear();
            words.extend(paths.iter().map(|path| self.read(path, address)));
            // A word that was just stored is also in the accumulator, and need not move twice.
            let is_accumulator =
                words.iter().zip(&accumulators).all(|(word, other)| word.is(other));
            let word =
                if is_accumulator { merged.accumulator } else { self.unite(&paths, &words)? };
            self.write(&mut merged, address, word);
        }
        self.keep_shared_constraints(&paths, &mut merged)?;

        let segment = self.body.next_segment();
        for path in &paths {
            self.close(path, Edge::Merge(segment));
            (merged.time, merged.cost) = (merged.time.max(path.time), merged.cost.min(path.cost));
            merged.scope =
                self.setting.catalog.borrow().dominators.common_ancestor(merged.scope, path.scope);
        }
        self.open(&mut merged, at);
        Ok(merged)
    }

    /// The word that is, on each of `paths`, the one at the same place in `words`.
    fn unite(&mut self, paths: &[PathState], words: &[Cell]) -> Result<Cell, Stop> {
        let facts = words[1..].iter().fold(words[0].facts, |all, word| all.join(&word.facts));
        let united = Cell { facts, ..words[0] };
        if words.iter().all(|word| word.is(&united)) {
            return Ok(united);
        }
        if let Some(word) = facts.constant() {
            return Ok(self.constant(word));
        }
        let (segment, shape) = (self.body.next_segment(), self.argument(&united).shape);
        let action = Action::Phi { paths: paths.len() as u32 };
        let merged = self.body.push(Operation { segment, at: paths[0].at, shape, action });
        let offsets = cost::bytes_of_rows(facts.shape(self.setting.width).unknown.count_ones());
        for (number, (path, word)) in paths.iter().zip(words).enumerate() {
            let action = Action::Move { merged, source: self.source(word) };
            self.record(path, action, if number == 0 { 0 } else { offsets });
        }
        self.spend(work::OPERATION)?;
        self.alternatives.note(Source::Value(merged).id(), words);
        Ok(self.defined(merged, facts))
    }

    /// After a merge, a test shows only what it has shown on every path.
    fn keep_shared_constraints(
        &mut self,
        paths: &[PathState],
        merged: &mut PathState,
    ) -> Result<(), Stop> {
        let mut keys = Vec::new();
        for pair in paths.windows(2) {
            let nodes =
                pair[0].constraints.differences(&pair[1].constraints, &NoConstraints, &mut keys);
            self.spend(work::TRIE_NODE_COMPARED * nodes)?;
        }
        keys.sort_unstable();
        keys.dedup();
        for key in keys {
            let Some(first) = merged.constraints.get(&NoConstraints, key) else { continue };
            let shared = paths[1..].iter().try_fold(first, |all, path| {
                self.tally.work += work::TRIE_NODE_COMPARED;
                let found =
                    path.constraints.get(&NoConstraints, key).filter(|found| found.is(&all))?;
                Some(Cell { facts: all.facts.join(&found.facts), ..all })
            });
            self.tally.work += merged.constraints.set(&NoConstraints, key, shared);
        }
        self.spend(0)
    }
}
