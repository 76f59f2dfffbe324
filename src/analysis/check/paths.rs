//! The graph of segments, and which of them lie on every path to another.
//!
//! Links lead forward, so all the ways into a segment are known when it is entered. Its immediate
//! dominator is then their nearest common ancestor in the tree of dominators so far.

use super::{Flaw, require};
use crate::analysis::SegmentId;

#[derive(Clone, Copy, Default)]
struct Junction {
    /// The links that lead here.
    ways: u32,
    dominator: SegmentId,
    depth: u32,
    /// A further ancestor. Their distances are skew-binary numbers, so any climb is logarithmic.
    leap: SegmentId,
}

pub struct Paths {
    junctions: Vec<Junction>,
    /// For each segment, the last one that it was found to dominate. A word that every iteration of a loop
    /// reads then takes no climb.
    witnesses: Vec<Option<SegmentId>>,
    entered: u32,
}

impl Paths {
    pub fn new(segments: u32) -> Paths {
        let count = segments as usize;
        Paths {
            junctions: vec![Junction::default(); count],
            witnesses: vec![None; count],
            entered: 0,
        }
    }

    fn junction(&self, segment: SegmentId) -> Junction {
        self.junctions[segment.index()]
    }

    #[inline]
    pub fn current(&self) -> SegmentId {
        SegmentId(self.entered - 1)
    }

    pub fn all_entered(&self) -> bool {
        self.entered > 0 && self.entered as usize == self.junctions.len()
    }

    pub fn ways_into(&self, segment: SegmentId) -> u32 {
        self.junction(segment).ways
    }

    /// A segment's key comes from its number, so each number is entered once.
    pub fn enter(&mut self, segment: SegmentId) -> Result<(), Flaw> {
        require(
            segment.0 == self.entered && segment.index() < self.junctions.len(),
            Flaw::BadLink,
        )?;
        self.entered += 1;
        if segment.0 > 0 {
            let junction = self.junction(segment);
            require(junction.ways > 0, Flaw::BadLink)?;
            let parent = self.junction(junction.dominator);
            let far = self.junction(parent.leap);
            let even = parent.depth - far.depth == far.depth - self.junction(far.leap).depth;
            let leap = if even { far.leap } else { junction.dominator };
            self.junctions[segment.index()] =
                Junction { depth: parent.depth + 1, leap, ..junction };
        }
        Ok(())
    }

    /// Adds a link from the current segment.
    pub fn link(&mut self, target: SegmentId) -> Result<(), Flaw> {
        let from = self.current();
        require(from < target && target.index() < self.junctions.len(), Flaw::BadLink)?;
        let junction = self.junction(target);
        let dominator =
            if junction.ways == 0 { from } else { self.common_ancestor(junction.dominator, from) };
        self.junctions[target.index()] =
            Junction { ways: junction.ways + 1, dominator, ..junction };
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
            || witness == Some(self.junction(current).dominator)
            || self.ancestor(current, self.junction(segment).depth) == segment;
        if passes {
            self.witnesses[segment.index()] = Some(current);
        }
        passes
    }

    fn ancestor(&self, mut segment: SegmentId, depth: u32) -> SegmentId {
        while self.junction(segment).depth > depth {
            let Junction { dominator, leap, .. } = self.junction(segment);
            segment = if self.junction(leap).depth >= depth { leap } else { dominator };
        }
        segment
    }

    fn common_ancestor(&self, left: SegmentId, right: SegmentId) -> SegmentId {
        let depth = self.junction(left).depth.min(self.junction(right).depth);
        let mut pair = [left, right].map(|segment| self.ancestor(segment, depth));
        while pair[0] != pair[1] {
            let leaps = pair.map(|segment| self.junction(segment).leap);
            pair = if leaps[0] != leaps[1] {
                leaps
            } else {
                pair.map(|it| self.junction(it).dominator)
            };
        }
        pair[0]
    }
}
