//! Brings ways together. Each word that differs between them is fast-forwarded to fresh labels.
//!
//! When k ways leave a loop that fills an array, one merge takes k T circuits for each element, and
//! a balanced tree of merges takes log k. When the same few words differ on all of them, the tree
//! takes twice as many. So each level of the tree is kept only where it pays.

use super::{Stop, Unroller, Way, work};
use crate::analysis::cell::{Cell, Source};
use crate::analysis::log::{Action, Edge};
use crate::analysis::memory::Address;
use crate::isa::InstructionIndex;

/// How to merge some ways that arrived one after another.
struct Shape {
    ways: usize,
    /// Where their memories differ, ascending.
    differing: Vec<Address>,
    /// The T circuits that it takes, counting an edge as one.
    cost: usize,
    /// If set, each half is merged first.
    halves: Option<Box<[Shape; 2]>>,
}

impl Shape {
    /// `changes` are where each way differs from the next.
    fn cheapest(changes: &[Vec<Address>]) -> Shape {
        let (ways, middle) = (changes.len() + 1, changes.len() / 2);
        let Some(between) = changes.get(middle) else {
            return Shape { ways, differing: Vec::new(), cost: 0, halves: None };
        };
        let halves = [&changes[..middle], &changes[middle + 1..]].map(Shape::cheapest);
        let mut differing = [&halves[0].differing[..], between, &halves[1].differing].concat();
        differing.sort();
        differing.dedup();
        let at_once = ways * (differing.len() + 1);
        let by_halves = halves[0].cost + halves[1].cost + 2 * (differing.len() + 1);
        let halves = (by_halves < at_once).then(|| Box::new(halves));
        Shape { ways, differing, cost: at_once.min(by_halves), halves }
    }
}

impl Unroller<'_> {
    /// `ways` is not empty, and goes on with the instruction `at`.
    pub(super) fn merge(&mut self, ways: Vec<Way>, at: InstructionIndex) -> Result<Way, Stop> {
        let mut changes = Vec::with_capacity(ways.len());
        for pair in ways.windows(2) {
            let (differing, nodes) =
                pair[0].memory.differences(&pair[1].memory, &self.setting.start);
            self.spend(work::NODE_COMPARED * nodes + differing.len() as u64)?;
            changes.push(differing);
        }
        self.merge_as(Shape::cheapest(&changes), &mut ways.into_iter(), at)
    }

    fn merge_as(
        &mut self,
        shape: Shape,
        arrivals: &mut std::vec::IntoIter<Way>,
        at: InstructionIndex,
    ) -> Result<Way, Stop> {
        let mut ways: Vec<Way> = match shape.halves {
            None => arrivals.take(shape.ways).collect(),
            Some(halves) => {
                let merged = halves.into_iter().map(|half| self.merge_as(half, arrivals, at));
                merged.collect::<Result<_, _>>()?
            }
        };
        if ways.len() == 1 {
            return Ok(ways.swap_remove(0));
        }
        ways.iter_mut().for_each(|way| way.at = at);

        let mut merged = ways[0].clone();
        if ways.iter().any(|way| way.accumulator != merged.accumulator) {
            merged.accumulator = self.fast_forward(&ways, |way| way.accumulator)?;
        }
        let start = &self.setting.start;
        for address in shape.differing {
            let cell = self.fast_forward(&ways, |way| way.memory.read(start, address))?;
            self.write(&mut merged, address, cell);
        }
        let segment = self.log.next_segment();
        for way in &ways {
            self.close(way, Edge::Merge(segment));
            (merged.time, merged.cost) = (merged.time.max(way.time), merged.cost.min(way.cost));
        }
        self.open(&mut merged, at);
        Ok(merged)
    }

    /// Every way gets a T circuit. If one way's labels served as the merge's, an evaluator that took
    /// another could work out that way's labels too, and so hold both labels of a wire.
    fn fast_forward(&mut self, ways: &[Way], word: impl Fn(&Way) -> Cell) -> Result<Cell, Stop> {
        let merged = self.record(&ways[0], Action::Merged);
        for way in ways {
            let source = self.log.source(word(way));
            self.record(way, Action::FastForward { merged, source });
        }
        self.spend(0)?;
        Ok(Cell::opaque(Source::Value(merged), self.setting.width))
    }
}
