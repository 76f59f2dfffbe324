//! A plan as users see it: segments in VRAM time, and what each instruction costs.

use super::ir::SegmentId;
use super::plan::Plan;
use super::rejoin::Rejoins;
use super::segments::{Ending, Segment};
use super::usage::Usage;
use crate::isa::InstructionIndex;

pub struct Timeline<'a> {
    /// By their numbers. Every edge goes to a greater one, and the entry is the first.
    pub segments: &'a [Segment],
    /// One for each unrolled conditional jump that constants do not decide.
    pub branches: Vec<Branch>,
    /// For each instruction of the program.
    pub instructions: &'a [Usage],
    /// What no instruction accounts for: all before the first frame, and what holds frames together.
    pub other_bytes: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Branch {
    pub at: InstructionIndex,
    /// The segment that it ends.
    pub segment: SegmentId,
    pub split: u64,
    /// `None` if its paths, traps aside, never rejoin before they halt.
    pub merge: Option<u64>,
}

impl Timeline<'_> {
    pub fn of(plan: &Plan) -> Timeline<'_> {
        let segments = &plan.segment_list[..];
        let mut rejoins = Rejoins::new(segments, plan.first_exit);
        let branch = |(segment, it): (SegmentId, &Segment)| {
            let Ending::Branch { at, arms } = it.ending else { return None };
            let merge = rejoins.of(segment, arms).map(|merge| segments[merge.index()].start);
            Some(Branch { at, segment, split: it.end, merge })
        };
        let branches = (0..).map(SegmentId).zip(segments).filter_map(branch).collect();
        Timeline { segments, branches, instructions: &plan.usage, other_bytes: plan.other_bytes() }
    }
}
