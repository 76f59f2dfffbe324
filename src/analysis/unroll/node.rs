//! The nodes of the unrolled graph: a block, with the calls and the iterations that led to it.

use smallvec::SmallVec;

use crate::analysis::graph::{BlockId, Graph};

/// Every edge goes to a greater node, so when the least one is visited, all the paths into it have
/// arrived.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Node {
    /// For the program and then for each open call: the head and the iteration of each loop,
    /// outermost first, and the block. So a call lies between its block and the next one.
    key: SmallVec<[u32; 7]>,
    /// Where the innermost call's part of the key starts.
    frame: u32,
    /// Where the outermost loop's counter is, or 0 outside all loops.
    counter: u32,
    /// Whether that counter counts every back edge inside its loop. Only blocks then follow it.
    has_single_counter: bool,
}

/// An outermost loop in one call, as the start that the keys of all its nodes share.
pub struct Nest(SmallVec<[u32; 7]>);

impl Node {
    /// The node where every run starts.
    pub fn first(graph: &Graph, block: BlockId) -> Node {
        let mut node =
            Node { key: SmallVec::new(), frame: 0, counter: 0, has_single_counter: false };
        node.enter(&graph[block].loops, block);
        node
    }

    pub fn block(&self) -> BlockId {
        BlockId(self.key[self.key.len() - 1])
    }

    /// How many numbers it takes to copy or to compare.
    pub fn length(&self) -> usize {
        self.key.len()
    }

    /// The iteration of the loop that is `depth` deep in the innermost call, counted from 0.
    pub fn iteration(&self, depth: usize) -> u32 {
        self.key[self.frame as usize + 2 * depth + 1]
    }

    /// The head of its outermost loop, which may be in a caller.
    #[inline]
    pub fn outermost(&self) -> Option<BlockId> {
        self.key[..self.counter as usize].last().copied().map(BlockId)
    }

    pub fn nest(&self) -> Nest {
        Nest(SmallVec::from_slice(&self.key[..self.counter as usize]))
    }

    pub fn is_in(&self, nest: &Nest) -> bool {
        self.key.starts_with(&nest.0)
    }

    pub fn has_single_counter(&self) -> bool {
        self.has_single_counter
    }

    /// Whether it is in a call that was made inside its outermost loop.
    pub fn is_called_in_loop(&self) -> bool {
        self.counter != 0 && self.frame > self.counter
    }

    /// The same place, in the first iteration of a single counter for its outermost loop.
    pub fn with_single_counter(&self, graph: &Graph) -> Node {
        let (mut caller, mut blocks) = (self.clone(), vec![self.block().0]);
        while caller.is_called_in_loop() {
            caller.leave_call(graph);
            blocks.push(caller.block().0);
        }
        let mut key = self.nest().0;
        key.extend([0].into_iter().chain(blocks.into_iter().rev()));
        let frame = if self.is_called_in_loop() { key.len() as u32 - 1 } else { self.frame };
        Node { key, frame, counter: self.counter, has_single_counter: true }
    }

    /// Follows an edge to `block`. If that starts a new iteration of a loop with a counter of its
    /// own, it returns the depth of that loop.
    #[inline]
    pub fn advance(&mut self, graph: &Graph, block: BlockId) -> Option<usize> {
        let (loops, goes_back) = (&graph[block].loops, block <= self.block());
        if self.has_single_counter {
            if self.is_called_in_loop() || loops.first().copied() == self.outermost() {
                self.key[self.counter as usize] += u32::from(goes_back);
                self.key.pop();
                self.key.push(block.0);
                return None;
            }
            self.has_single_counter = false;
        }
        let counters = self.key[self.frame as usize..].chunks_exact(2).zip(loops);
        let shared = counters.take_while(|(counter, head)| counter[0] == head.0).count();
        let kept = self.frame as usize + 2 * shared;
        self.truncate(kept);
        if goes_back {
            self.key[kept - 1] += 1;
        }
        self.enter(&loops[shared..], block);
        goes_back.then(|| shared - 1)
    }

    /// Goes from a block that ends in a call to `block`, which it calls.
    pub fn call(&mut self, graph: &Graph, block: BlockId) {
        self.frame = self.key.len() as u32;
        self.enter(if self.has_single_counter { &[] } else { &graph[block].loops }, block);
    }

    /// Goes back to the block that made the innermost call.
    pub fn leave_call(&mut self, graph: &Graph) {
        self.truncate(self.frame as usize);
        let counters = match self.has_single_counter {
            true => u32::from(self.frame == self.counter + 2),
            false => graph[self.block()].loops.len() as u32,
        };
        self.frame -= 2 * counters + 1;
    }

    #[inline]
    fn truncate(&mut self, length: usize) {
        self.key.truncate(length);
        if self.counter as usize >= length {
            self.counter = 0;
        }
    }

    /// Appends `block`, in the first iteration of each of `loops`.
    #[inline]
    fn enter(&mut self, loops: &[BlockId], block: BlockId) {
        for head in loops {
            if self.counter == 0 {
                self.counter = self.key.len() as u32 + 1;
            }
            self.key.extend_from_slice(&[head.0, 0]);
        }
        self.key.push(block.0);
    }
}
