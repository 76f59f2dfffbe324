//! The graph of segments, and which of them lie on every path to another.
//!
//! Links lead forward, so all the ways into a segment are known when it is entered. Its immediate
//! dominator is then their nearest common ancestor in the tree of dominators so far.

use super::{Flaw, require};
use crate::analysis::SegmentId;

#[derive(Clone, Copy, Default)]
struct Node {
    /// The links that lead here.
    ways: u32,
    dominator: SegmentId,
    depth: u32,
    /// A further ancestor. Their distances are skew-binary numbers, so any climb is logarithmic.
    leap: SegmentId,
}

pub struct Paths {
    nodes: Vec<Node>,
    /// For each segment, the last one that it was found to dominate. A word that every lap of a loop
    /// reads then takes no climb.
    witnesses: Vec<Option<SegmentId>>,
    entered: u32,
}

impl Paths {
    pub fn new(segments: u32) -> Paths {
        let count = segments as usize;
        Paths { nodes: vec![Node::default(); count], witnesses: vec![None; count], entered: 0 }
    }

    fn node(&self, segment: SegmentId) -> Node {
        self.nodes[segment.index()]
    }

    #[inline]
    pub fn current(&self) -> SegmentId {
        SegmentId(self.entered - 1)
    }

    pub fn all_entered(&self) -> bool {
        self.entered > 0 && self.entered as usize == self.nodes.len()
    }

    pub fn ways_into(&self, segment: SegmentId) -> u32 {
        self.node(segment).ways
    }

    /// A segment's key comes from its number, so each number is entered once.
    pub fn enter(&mut self, segment: SegmentId) -> Result<(), Flaw> {
        require(segment.0 == self.entered && segment.index() < self.nodes.len(), Flaw::BadLink)?;
        self.entered += 1;
        if segment.0 > 0 {
            let node = self.node(segment);
            require(node.ways > 0, Flaw::BadLink)?;
            let parent = self.node(node.dominator);
            let far = self.node(parent.leap);
            let even = parent.depth - far.depth == far.depth - self.node(far.leap).depth;
            let leap = if even { far.leap } else { node.dominator };
            self.nodes[segment.index()] = Node { depth: parent.depth + 1, leap, ..node };
        }
        Ok(())
    }

    /// Adds a link from the current segment.
    pub fn link(&mut self, target: SegmentId) -> Result<(), Flaw> {
        let from = self.current();
        require(from < target && target.index() < self.nodes.len(), Flaw::BadLink)?;
        let node = self.node(target);
        let dominator =
            if node.ways == 0 { from } else { self.common_ancestor(node.dominator, from) };
        self.nodes[target.index()] = Node { ways: node.ways + 1, dominator, ..node };
        Ok(())
    }

    /// Whether every path to the current segment goes through `segment`, or it is that one.
    #[inline]
    pub fn always_passes(&mut self, segment: SegmentId) -> bool {
        let current = self.current();
        if segment >= current {
            return segment == current;
        }
        let witness = self.witnesses[segment.index()];
        let passes = witness == Some(current)
            || witness == Some(self.node(current).dominator)
            || self.ancestor(current, self.node(segment).depth) == segment;
        if passes {
            self.witnesses[segment.index()] = Some(current);
        }
        passes
    }

    fn ancestor(&self, mut segment: SegmentId, depth: u32) -> SegmentId {
        while self.node(segment).depth > depth {
            let Node { dominator, leap, .. } = self.node(segment);
            segment = if self.node(leap).depth >= depth { leap } else { dominator };
        }
        segment
    }

    fn common_ancestor(&self, left: SegmentId, right: SegmentId) -> SegmentId {
        let depth = self.node(left).depth.min(self.node(right).depth);
        let mut pair = [left, right].map(|segment| self.ancestor(segment, depth));
        while pair[0] != pair[1] {
            let leaps = pair.map(|segment| self.node(segment).leap);
            pair =
                if leaps[0] != leaps[1] { leaps } else { pair.map(|it| self.node(it).dominator) };
        }
        pair[0]
    }
}
