//! In which order many paths merge.
//!
//! When k paths leave a loop that fills an array, one merge takes k T circuits for each element, and
//! a balanced tree of merges takes log k. When the same few words differ on all of them, the tree
//! takes more edges for nothing. So each level of the tree is kept only where it pays.

use crate::analysis::cost;
use crate::machine::Width;

/// How to merge some paths that arrived one after another.
pub struct Grouping {
    pub paths: usize,
    /// The addresses at which their memories differ, ascending.
    pub differing: Vec<u32>,
    bytes: u64,
    /// If set, each half is merged first.
    pub halves: Option<Box<[Grouping; 2]>>,
}

impl Grouping {
    /// `changes` are where each path differs from the next.
    pub fn cheapest(width: Width, changes: &[Vec<u32>]) -> Grouping {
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
