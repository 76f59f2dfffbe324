//! Brings paths together. Each word that differs between them moves to labels that they share.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::cell::Cell;
use super::grouping::Grouping;
use super::memory::NoConstraints;
use super::path::{PathState, Stop};
use super::queue::Paths;
use super::trie::Blank;
use super::unroller::{Setting, Unroller};
use super::work;
use crate::analysis::cost;
use crate::analysis::graph::BlockId;
use crate::analysis::ir::{Action, Edge, Operation, Source, SourceId};
use crate::analysis::reached::{self, Optimisation};
use crate::isa::{Address, InstructionIndex};

/// The phis of one merge, by the words that they take. Cells that hold the same words share one.
type Phis = FxHashMap<SmallVec<[SourceId; 4]>, SourceId>;

impl Unroller<'_> {
    /// Merges those of `paths` that can be, which all wait for `block`.
    pub(super) fn merge_alike(&mut self, mut paths: Paths, block: BlockId) -> Result<Paths, Stop> {
        let (at, mut merged) = (self.setting.graph[block].instructions.start, Paths::new());
        paths.sort_by(|left, right| right.compare_counters(left));
        while let Some(last) = paths.last() {
            let first_alike = paths.partition_point(|path| path.compare_counters(last).is_ne());
            merged.push(self.merge(paths.drain(first_alike..).collect(), at, Some(block))?);
        }
        Ok(merged)
    }

    /// `paths` is not empty. They go on with the instruction `at` of `block`, or have halted there.
    pub(super) fn merge(
        &mut self,
        paths: Vec<PathState>,
        at: InstructionIndex,
        block: Option<BlockId>,
    ) -> Result<PathState, Stop> {
        let (Setting { start, graph, .. }, liveness) = (self.setting, self.setting.liveness());
        // The paths have the same frames, and one with return codes may return to most places.
        let calls = paths.iter().map(|path| &path.calls).max_by_key(|calls| calls.codes().len());
        let calls = calls.expect("there is a path");
        let (mut changes, mut dead) = (Vec::with_capacity(paths.len()), Vec::new());
        for pair in paths.windows(2) {
            let mut differing = Vec::new();
            let nodes = pair[0].memory.differences(&pair[1].memory, start, &mut differing);
            self.spend(work::TRIE_NODE_COMPARED * nodes + differing.len() as u64)?;
            let is_dead =
                |address: &mut u32| !liveness.is_live(graph, Address(*address), block, calls);
            dead.extend(differing.extract_if(.., is_dead));
            changes.push(differing);
        }
        let grouping = Grouping::cheapest(self.setting.width, &changes);
        reached::note_if(!dead.is_empty(), Optimisation::DeadCell);
        dead.sort_unstable();
        dead.dedup();
        let mut merged = self.merge_as(grouping, &mut paths.into_iter(), at)?;
        // The word that the first path left in a dead cell does not exist on the others.
        for address in dead {
            self.put(&mut merged, Address(address), start.item(address));
        }
        Ok(merged)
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

        let (mut merged, mut phis) =
            (PathState { is_unstored: false, ..paths[0].clone() }, Phis::default());
        let mut words = Vec::from_iter(paths.iter().map(|path| path.accumulator));
        merged.accumulator = self.unite(&paths, &words, &mut phis)?;
        let mut differing = &grouping.differing[..];
        while let Some(&first) = differing.first() {
            let (first, bytes) = (Address(first), self.bytes_to_move(&paths, differing));
            reached::note_if(bytes > 1, Optimisation::WholeWordMerged);
            words.clear();
            words.extend(paths.iter().map(|path| match bytes {
                1 => self.read(path, first),
                _ => self.gather(path, first, bytes),
            }));
            let word = self.unite(&paths, &words, &mut phis)?;
            self.scatter(&mut merged, first, bytes, word);
            differing = &differing[bytes.into()..];
        }
        merged.calls.codes = self.unite_codes(&paths, &mut phis)?;
        self.keep_shared_constraints(&paths, &mut merged)?;

        let segment = self.body.next_segment();
        for path in paths {
            self.close(&path, Edge::Merge(segment));
            (merged.time, merged.cost) = (merged.time.max(path.time), merged.cost.min(path.cost));
            merged.scope =
                self.setting.catalog.borrow().dominators.common_ancestor(merged.scope, path.scope);
            self.release(path);
        }
        // One of the paths lives on.
        self.tally.freed -= work::PATH_FREED;
        self.open(&mut merged, at);
        Ok(merged)
    }

    /// How many of the `differing` addresses move as one word: those of the shortest word that some
    /// path holds there, if the paths differ in all of its bytes.
    fn bytes_to_move(&self, paths: &[PathState], differing: &[u32]) -> u8 {
        let first = Address(differing[0]);
        let shortest = paths.iter().filter_map(|path| self.whole_word_at(path, first)).min();
        let can_move = |&bytes: &u8| {
            differing.get(usize::from(bytes) - 1) == Some(&(first.0 + u32::from(bytes) - 1))
                && paths.iter().all(|path| self.are_bytes(path, first, bytes))
        };
        shortest.filter(can_move).unwrap_or(1)
    }

    /// The return codes after a merge. They are lined up by the latest.
    fn unite_codes(
        &mut self,
        paths: &[PathState],
        phis: &mut Phis,
    ) -> Result<Option<Rc<Vec<Cell>>>, Stop> {
        let first = &paths[0].calls;
        if paths.iter().all(|path| std::ptr::eq(path.calls.codes(), first.codes()))
            || paths.iter().all(|path| path.calls.codes.is_none())
        {
            return Ok(first.codes.clone());
        }
        let (most, none) = (paths.iter().map(|it| it.calls.codes().len()).max(), self.constant(0));
        let mut codes = Vec::new();
        for later in (0..most.unwrap_or(0)).rev() {
            let words = Vec::from_iter(paths.iter().map(|it| it.calls.code(later).unwrap_or(none)));
            self.spend(work::ELEMENT)?;
            codes.push(self.unite(paths, &words, phis)?);
        }
        Ok(Some(Rc::new(codes)))
    }

    /// The word that is, on each of `paths`, the one at the same place in `words`.
    fn unite(
        &mut self,
        paths: &[PathState],
        words: &[Cell],
        phis: &mut Phis,
    ) -> Result<Cell, Stop> {
        let facts = words[1..].iter().fold(words[0].facts, |all, word| all.join(&word.facts));
        let united = Cell { facts, ..words[0] };
        if words.iter().all(|word| word.is(&united)) {
            return Ok(united);
        }
        if let Some(word) = facts.constant() {
            return Ok(self.constant(word));
        }
        let sources: SmallVec<_> = words.iter().map(|word| self.source(word)).collect();
        if let Some(&source) = phis.get(&sources) {
            reached::note(Optimisation::SharedPhi);
            return Ok(Cell { source: Some(source), facts });
        }
        let (segment, shape) = (self.body.next_segment(), self.argument(&united).shape);
        let action = Action::Phi { paths: paths.len() as u32 };
        let merged = self.body.push(Operation { segment, at: paths[0].at, shape, action });
        let offsets = cost::bytes_of_rows(facts.shape(self.setting.width).unknown.count_ones());
        for (number, (path, &source)) in paths.iter().zip(&sources).enumerate() {
            self.record(
                path,
                Action::Move { merged, source },
                if number == 0 { 0 } else { offsets },
            );
        }
        self.spend(work::OPERATION)?;
        self.alternatives.note(Source::Value(merged).id(), words);
        self.recent_facts.note(merged, facts);
        phis.insert(sources, Source::Value(merged).id());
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
