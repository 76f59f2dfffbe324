//! Brings ways together. Each word that differs between them moves to labels that they share.
//!
//! When k ways leave a loop that fills an array, one merge takes k T circuits for each element, and
//! a balanced tree of merges takes log k. When the same few words differ on all of them, the tree
//! takes more edges for nothing. So each level of the tree is kept only where it pays.

use super::cell::Cell;
use super::memory::NoFindings;
use super::unroller::{Unroller, work};
use super::way::{Stop, Way};
use crate::analysis::cost;
use crate::analysis::log::{Action, Edge, Entry, Source};
use crate::isa::{Address, InstructionIndex};
use crate::machine::Width;

/// How to merge some ways that arrived one after another.
struct Grouping {
    ways: usize,
    /// The addresses at which their memories differ, ascending.
    differing: Vec<u32>,
    bytes: u64,
    /// If set, each half is merged first.
    halves: Option<Box<[Grouping; 2]>>,
}

impl Grouping {
    /// `changes` are where each way differs from the next.
    fn cheapest(width: Width, changes: &[Vec<u32>]) -> Grouping {
        let (ways, middle) = (changes.len() + 1, changes.len() / 2);
        let Some(between) = changes.get(middle) else {
            return Grouping { ways, differing: Vec::new(), bytes: 0, halves: None };
        };
        let halves = [&changes[..middle], &changes[middle + 1..]]
            .map(|half| Grouping::cheapest(width, half));
        let mut differing = [&halves[0].differing[..], between, &halves[1].differing].concat();
        differing.sort();
        differing.dedup();
        let at_once = cost::merge(width, ways, differing.len());
        let by_halves = halves[0].bytes + halves[1].bytes + cost::merge(width, 2, differing.len());
        let halves = (by_halves < at_once).then(|| Box::new(halves));
        Grouping { ways, differing, bytes: at_once.min(by_halves), halves }
    }
}

impl Unroller<'_> {
    /// `ways` is not empty, and goes on with the instruction `at`.
    pub(super) fn merge(&mut self, ways: Vec<Way>, at: InstructionIndex) -> Result<Way, Stop> {
        let mut changes = Vec::with_capacity(ways.len());
        for pair in ways.windows(2) {
            let mut differing = Vec::new();
            let nodes =
                pair[0].memory.differences(&pair[1].memory, &self.setting.start, &mut differing);
            self.spend(work::TRIE_NODE_COMPARED * nodes + differing.len() as u64)?;
            changes.push(differing);
        }
        self.merge_as(Grouping::cheapest(self.setting.width, &changes), &mut ways.into_iter(), at)
    }

    fn merge_as(
        &mut self,
        grouping: Grouping,
        arrivals: &mut std::vec::IntoIter<Way>,
        at: InstructionIndex,
    ) -> Result<Way, Stop> {
        let mut ways: Vec<Way> = match grouping.halves {
            None => arrivals.take(grouping.ways).collect(),
            Some(halves) => {
                let merged = halves.into_iter().map(|half| self.merge_as(half, arrivals, at));
                merged.collect::<Result<_, _>>()?
            }
        };
        if ways.len() == 1 {
            return Ok(ways.swap_remove(0));
        }
        ways.iter_mut().for_each(|way| way.at = at);

        let mut merged = Way { derivation: None, ..ways[0].clone() };
        let mut words = Vec::from_iter(ways.iter().map(|way| way.accumulator));
        merged.accumulator = self.unite(&ways, &words)?;
        let accumulators = words.clone();
        for address in grouping.differing.into_iter().map(Address) {
            words.clear();
            words.extend(ways.iter().map(|way| self.read(way, address)));
            // A word that was just stored is also in the accumulator, and need not move twice.
            let is_accumulator =
                words.iter().zip(&accumulators).all(|(word, other)| word.is(other));
            let word = if is_accumulator { merged.accumulator } else { self.unite(&ways, &words)? };
            self.write(&mut merged, address, word);
        }
        self.keep_shared_findings(&ways, &mut merged)?;

        let segment = self.log.next_segment();
        for way in &ways {
            self.close(way, Edge::Merge(segment));
            (merged.time, merged.cost) = (merged.time.max(way.time), merged.cost.min(way.cost));
            merged.scope =
                self.setting.catalog.borrow().dominators.common_ancestor(merged.scope, way.scope);
        }
        self.open(&mut merged, at);
        Ok(merged)
    }

    /// The word that is, on each of `ways`, the one at the same place in `words`.
    fn unite(&mut self, ways: &[Way], words: &[Cell]) -> Result<Cell, Stop> {
        let facts = words[1..].iter().fold(words[0].facts, |all, word| all.join(&word.facts));
        let united = Cell { facts, ..words[0] };
        if words.iter().all(|word| word.is(&united)) {
            return Ok(united);
        }
        if let Some(word) = facts.constant() {
            return Ok(self.constant(word));
        }
        let (segment, shape) = (self.log.next_segment(), self.argument(&united).shape);
        let action = Action::Merged { ways: ways.len() as u32 };
        let merged = self.log.push(Entry { segment, at: ways[0].at, shape, action });
        let offsets = cost::bytes_of_rows(facts.shape(self.setting.width).unknown.count_ones());
        for (number, (way, word)) in ways.iter().zip(words).enumerate() {
            let action = Action::Move { merged, source: self.source(word) };
            self.record(way, action, if number == 0 { 0 } else { offsets });
        }
        self.spend(work::ENTRY)?;
        self.alternatives.note(Source::Value(merged).id(), words);
        Ok(Cell::of(Source::Value(merged), facts))
    }

    /// After a merge, a test shows only what it has shown on every way.
    fn keep_shared_findings(&mut self, ways: &[Way], merged: &mut Way) -> Result<(), Stop> {
        let mut keys = Vec::new();
        for pair in ways.windows(2) {
            let nodes = pair[0].findings.differences(&pair[1].findings, &NoFindings, &mut keys);
            self.spend(work::TRIE_NODE_COMPARED * nodes)?;
        }
        keys.sort_unstable();
        keys.dedup();
        for key in keys {
            let Some(first) = merged.findings.get(&NoFindings, key) else { continue };
            let shared = ways[1..].iter().try_fold(first, |all, way| {
                self.tally.work += work::TRIE_NODE_COMPARED;
                let found = way.findings.get(&NoFindings, key).filter(|found| found.is(&all))?;
                Some(Cell { facts: all.facts.join(&found.facts), ..all })
            });
            self.tally.work += merged.findings.set(&NoFindings, key, shared);
        }
        self.spend(0)
    }
}
