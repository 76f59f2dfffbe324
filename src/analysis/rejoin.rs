//! Where the two ways of a branch come together again, traps aside.
//!
//! That is the first segment that every halting run from the branch goes through. If there is none
//! before the exit, it is the first that both ways can reach.

use std::collections::BTreeMap;

use super::log::SegmentId;
use super::timeline::{Ending, Segment};
use crate::limits;
use crate::machine::Status;

/// A segment in the tree of post-dominators, whose root is the exit for `HALT`.
#[derive(Clone, Copy)]
struct Place {
    parent: SegmentId,
    /// An ancestor, spaced so that any other is O(log n) steps away (Myers 1983).
    skip: SegmentId,
    depth: u32,
}

pub struct Rejoins<'a> {
    segments: &'a [Segment],
    first_exit: SegmentId,
    /// `None` for a segment from which no run halts.
    tree: Vec<Option<Place>>,
    work_left: u64,
}

fn successors(segment: &Segment) -> impl Iterator<Item = SegmentId> {
    let successors = match segment.ending {
        Ending::Branch { arms, .. } => arms.map(Some),
        Ending::Check { passed: next, .. } | Ending::Merge(next) => [Some(next), None],
        Ending::Trap { .. } | Ending::Exit(_) => [None, None],
    };
    successors.into_iter().flatten()
}

impl<'a> Rejoins<'a> {
    pub fn new(segments: &'a [Segment], first_exit: SegmentId) -> Rejoins<'a> {
        let (tree, work_left) = (vec![None; segments.len()], limits::REJOIN_SEARCH_WORK);
        let mut rejoins = Rejoins { segments, first_exit, tree, work_left };
        for (number, segment) in segments.iter().enumerate().rev() {
            let halting = successors(segment).filter(|&next| rejoins.halts(next));
            let parent = halting.reduce(|left, right| rejoins.common_ancestor(left, right));
            rejoins.tree[number] = match segment.ending {
                Ending::Exit(Status::Halted) => {
                    Some(Place { parent: number as SegmentId, skip: number as SegmentId, depth: 0 })
                }
                _ => parent.map(|parent| rejoins.under(parent)),
            };
        }
        rejoins
    }

    /// For the branch into `arms` that ends `segment`.
    pub fn of(&mut self, segment: SegmentId, arms: [SegmentId; 2]) -> Option<SegmentId> {
        let both_halt = arms.iter().all(|&arm| self.halts(arm));
        let parent = both_halt.then(|| self.place(segment).parent);
        parent.filter(|&parent| parent < self.first_exit).or_else(|| self.first_shared(arms))
    }

    fn halts(&self, segment: SegmentId) -> bool {
        self.tree[segment as usize].is_some()
    }

    fn place(&self, segment: SegmentId) -> Place {
        self.tree[segment as usize].expect("only segments that can halt are looked up")
    }

    fn under(&self, parent: SegmentId) -> Place {
        let near = self.place(parent);
        let far = self.place(near.skip);
        let even = near.depth - far.depth == far.depth - self.place(far.skip).depth;
        Place { parent, skip: if even { far.skip } else { parent }, depth: near.depth + 1 }
    }

    /// An ancestor has a greater number, so the lesser of the two can climb until it passes the other.
    fn common_ancestor(&self, mut left: SegmentId, mut right: SegmentId) -> SegmentId {
        while left != right {
            (left, right) = (left.min(right), left.max(right));
            let (lesser, greater) = (self.place(left), self.place(right));
            if lesser.depth == greater.depth && lesser.skip != greater.skip {
                (left, right) = (lesser.skip, greater.skip);
            } else {
                left = if lesser.skip <= right { lesser.skip } else { lesser.parent };
            }
        }
        left
    }

    fn first_shared(&mut self, arms: [SegmentId; 2]) -> Option<SegmentId> {
        // The arm that reaches each segment of the frontier, or `None` if both do.
        let mut frontier = BTreeMap::from([(arms[0], Some(0)), (arms[1], Some(1))]);
        let mut sizes = [1, 1];
        let mut found = false;
        while found || !sizes.contains(&0) {
            self.work_left = self.work_left.checked_sub(1)?;
            let (segment, arm) = frontier.pop_first()?;
            let Some(arm) = arm else { return Some(segment) };
            sizes[arm] -= 1;
            let onward = successors(&self.segments[segment as usize]);
            for next in onward.filter(|&next| next < self.first_exit) {
                let reached_by = frontier.entry(next).or_insert_with(|| {
                    sizes[arm] += 1;
                    Some(arm)
                });
                found |= reached_by.take_if(|other| *other != arm).is_some();
            }
        }
        None
    }
}
