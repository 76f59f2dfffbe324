//! Where the two paths of a branch come together again, traps aside.
//!
//! That is the first segment that every halting run from the branch goes through. If there is none
//! before the exit, it is the first that both paths can reach.

use std::collections::BTreeMap;

use super::ir::SegmentId;
use super::segments::{Ending, Segment};
use super::tree::{Tree, Vertex};
use crate::limits;
use crate::machine::Status;

pub struct Rejoins<'a> {
    segments: &'a [Segment],
    first_exit: SegmentId,
    /// Of post-dominators. Its root is the exit for `HALT`.
    tree: Tree,
    /// For each segment from which a run halts.
    vertices: Vec<Option<Vertex>>,
    /// The segment of each vertex.
    owners: Vec<SegmentId>,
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
        let (vertices, work_left) = (vec![None; segments.len()], limits::REJOIN_SEARCH_WORK);
        let (tree, owners) = (Tree::default(), Vec::new());
        let mut rejoins = Rejoins { segments, first_exit, tree, vertices, owners, work_left };
        for (number, segment) in segments.iter().enumerate().rev() {
            let halting = successors(segment).filter_map(|next| rejoins.vertices[next.index()]);
            let parent = halting.reduce(|left, right| rejoins.tree.common_ancestor(left, right));
            rejoins.vertices[number] = match segment.ending {
                Ending::Exit(Status::Halted) => Some(Vertex::default()),
                _ => parent.map(|parent| rejoins.tree.add_under(parent)),
            };
            rejoins.owners.extend(rejoins.vertices[number].map(|_| SegmentId(number as u32)));
        }
        rejoins
    }

    /// For the branch into `arms` that ends `segment`.
    pub fn of(&mut self, segment: SegmentId, arms: [SegmentId; 2]) -> Option<SegmentId> {
        let both_halt = arms.iter().all(|arm| self.vertices[arm.index()].is_some());
        let vertex = self.vertices[segment.index()].filter(|_| both_halt);
        let parent = vertex.map(|vertex| self.owners[self.tree.parent(vertex).index()]);
        parent.filter(|&parent| parent < self.first_exit).or_else(|| self.first_shared(arms))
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
            let onward = successors(&self.segments[segment.index()]);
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
