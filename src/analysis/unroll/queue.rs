//! The nodes of the unrolled graph, and the paths that wait at them.

use std::collections::BTreeMap;

use smallvec::{SmallVec, smallvec};

use super::path::PathState;
use crate::analysis::graph::BlockId;

/// A block and its iteration counters, written as the head and the iteration of each counted loop, outermost
/// first, and then the block. In that order every edge goes to a greater node, so when the least one
/// is visited, all the paths into it have arrived.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Node(SmallVec<[u32; 7]>);

impl Node {
    /// `block` in the first iteration of each of `loops`.
    pub fn first(loops: &[BlockId], block: BlockId) -> Node {
        Node(loops.iter().flat_map(|&head| [head.0, 0]).chain([block.0]).collect())
    }

    pub fn block(&self) -> BlockId {
        BlockId(self.0[self.0.len() - 1])
    }

    /// The head of its outermost loop, or the block itself if it is in none.
    pub fn outermost(&self) -> BlockId {
        BlockId(self.0[0])
    }

    /// How many counted loops hold it.
    pub fn depth(&self) -> usize {
        self.0.len() / 2
    }

    /// The iteration of the loop that is `depth` deep, counted from 0.
    pub fn iteration(&self, depth: usize) -> u32 {
        self.0[2 * depth + 1]
    }

    /// Follows an edge to `block`, whose counted loops are `loops`. If that starts a new iteration, returns
    /// the depth of its loop.
    #[inline]
    pub fn advance(&mut self, loops: &[BlockId], block: BlockId) -> Option<usize> {
        let goes_back = block <= self.block();
        let counters = self.0.chunks_exact(2).zip(loops);
        let shared = counters.take_while(|(counter, head)| counter[0] == head.0).count();
        self.0.truncate(2 * shared);
        if goes_back {
            self.0[2 * shared - 1] += 1;
        }
        for &head in &loops[shared..] {
            self.0.extend_from_slice(&[head.0, 0]);
        }
        self.0.push(block.0);
        goes_back.then(|| shared - 1)
    }
}

pub type Paths = SmallVec<[PathState; 1]>;

#[derive(Clone, Default)]
pub struct Queue {
    /// Less than every node of `rest`. A path that is alone, as in straight code, touches only this.
    front: Option<(Node, PathState)>,
    rest: BTreeMap<Node, Paths>,
}

impl Queue {
    #[inline]
    pub fn push(&mut self, node: Node, path: PathState) {
        if let Some((front, waiting)) = self.front.take() {
            self.rest.insert(front, smallvec![waiting]);
        }
        if self.rest.first_key_value().is_none_or(|(least, _)| node < *least) {
            self.front = Some((node, path));
        } else {
            let waiting = self.rest.entry(node).or_default();
            waiting.push(path.behind(waiting.len()));
        }
    }

    #[inline]
    pub fn pop(&mut self) -> Option<(Node, Paths)> {
        match self.front.take() {
            Some((node, path)) => Some((node, smallvec![path])),
            None => self.rest.pop_first(),
        }
    }

    #[inline]
    pub fn least(&self) -> Option<&Node> {
        self.front.as_ref().map(|(node, _)| node).or_else(|| self.rest.keys().next())
    }

    /// Whether two paths or more are in the loop at `head`, which holds the least node.
    pub fn is_forked_in(&self, head: BlockId) -> bool {
        let inside = self.rest.iter().take(2).take_while(|(node, _)| node.outermost() == head);
        usize::from(self.front.is_some()) + inside.map(|(_, paths)| paths.len()).sum::<usize>() > 1
    }
}
