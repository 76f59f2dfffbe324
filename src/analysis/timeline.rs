//! A plan as users see it: segments in VRAM time, and what each instruction costs.

use super::log::{Action, Edge, Entry, SegmentId};
use super::plan::Plan;
use super::rejoin::Rejoins;
use crate::format::object::table_row_bytes;
use crate::isa::InstructionIndex;
use crate::machine::Status;
use crate::program::Program;

pub struct Timeline {
    /// By their numbers. Every edge goes to a greater one, and the entry is the first.
    pub segments: Vec<Segment>,
    /// One for each unrolled conditional jump that constants do not decide.
    pub branches: Vec<Branch>,
    /// For each instruction of the program.
    pub instructions: Vec<Usage>,
    /// What no instruction accounts for: the header, the commitments and the frames' checksums.
    pub other_bytes: u64,
}

pub struct Segment {
    /// The time of its first tick. The entry starts at 0, with the input.
    pub start: u64,
    /// The time of its last tick, or `start` if it has none.
    pub end: u64,
    pub ticks: u64,
    /// Whether it executes a `HALT`.
    pub halts: bool,
    /// Its first instruction.
    pub at: InstructionIndex,
    /// Its bytes are all those up to the next segment.
    pub cost: Cost,
    pub ending: Ending,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// A B circuit. The arms are for the jump not taken, and taken.
    Branch {
        at: InstructionIndex,
        arms: [SegmentId; 2],
    },
    /// A B circuit that leads to the exit for `trap`, or on to `passed`.
    Check {
        at: InstructionIndex,
        trap: Status,
        passed: SegmentId,
    },
    Merge(SegmentId),
    /// On to the exit for `trap`, whatever the input.
    Trap {
        at: InstructionIndex,
        trap: Status,
    },
    Exit(Status),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Branch {
    pub at: InstructionIndex,
    /// The segment that it ends.
    pub segment: SegmentId,
    pub split: u64,
    /// `None` if its ways, traps aside, never rejoin before they halt.
    pub merge: Option<u64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Usage {
    pub unrolled: u64,
    /// The T circuits of a merge count for the instruction after it, and an exit's for its `HALT`.
    pub cost: Cost,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cost {
    /// I circuits.
    pub circuits: u64,
    /// Their rows.
    pub rows: u64,
    /// T circuits, at merges and exits. Each has W rows.
    pub fast_forwards: u64,
    /// Elements in the tables of indexed loads. Each has W rows, and a run opens one to a table.
    pub table_rows: u64,
    pub bytes: u64,
}

impl Cost {
    fn add(&mut self, plan: &Plan, number: u32) {
        self.bytes += plan.step(number).step.bytes(plan.width) as u64;
        match plan.log.entries[number as usize].action {
            Action::Circuit { rows, .. } => {
                self.circuits += 1;
                self.rows += u64::from(rows);
            }
            Action::FastForward { .. } | Action::Output { .. } | Action::Persist { .. } => {
                self.fast_forwards += 1;
            }
            Action::Lookup { elements, .. } => {
                self.table_rows += u64::from(elements);
                self.bytes += u64::from(elements) * table_row_bytes(plan.width) as u64;
            }
            _ => {}
        }
    }
}

impl Timeline {
    pub fn new(program: &Program, plan: &Plan) -> Timeline {
        let (segments, instructions) = (segments(plan), usage(program, plan));
        let mut rejoins = Rejoins::new(&segments, plan.log.first_exit);
        let branch = |(segment, it): (SegmentId, &Segment)| {
            let Ending::Branch { at, arms } = it.ending else { return None };
            let merge = rejoins.of(segment, arms).map(|merge| segments[merge as usize].start);
            Some(Branch { at, segment, split: it.end, merge })
        };
        let branches = (0..).zip(&segments).filter_map(branch).collect();
        let other_bytes = plan.bytes - instructions.iter().map(|it| it.cost.bytes).sum::<u64>();
        Timeline { segments, branches, instructions, other_bytes }
    }
}

/// The instruction that takes the most bytes.
pub(super) fn costliest(program: &Program, plan: &Plan) -> InstructionIndex {
    let costs = (0..).zip(usage(program, plan));
    costs
        .max_by_key(|(_, usage)| usage.cost.bytes)
        .map_or(InstructionIndex(0), |(at, _)| InstructionIndex(at))
}

fn usage(program: &Program, plan: &Plan) -> Vec<Usage> {
    let mut usage = vec![Usage::default(); program.instructions.len()];
    let mut changes = vec![0_i64; usage.len() + 1];
    for (instructions, &times) in &plan.log.visits {
        changes[instructions.start.index()] += i64::from(times);
        changes[instructions.end.index()] -= i64::from(times);
    }
    let mut unrolled = 0;
    for (usage, change) in usage.iter_mut().zip(changes) {
        unrolled += change;
        usage.unrolled = unrolled as u64;
    }
    for &number in &plan.schedule.order {
        usage[plan.log.entries[number as usize].at.index()].cost.add(plan, number);
    }
    usage
}

fn segments(plan: &Plan) -> Vec<Segment> {
    let (mut segments, mut cost, mut status) = (Vec::new(), Cost::default(), Status::Halted);
    for &number in &plan.schedule.order {
        cost.add(plan, number);
        let Entry { segment, at, action } = plan.log.entries[number as usize];
        let (time, ending) = match action {
            Action::Exit(exit) => {
                status = exit;
                continue;
            }
            Action::Close { time, edge } => (time, ending(edge, at, status)),
            _ => continue,
        };
        let (opening, position) =
            (plan.log.segments[segment as usize], plan.link(segment).position);
        let is_last = segment + 1 == plan.segments();
        cost.bytes = if is_last { plan.bytes } else { plan.link(segment + 1).position } - position;
        let (start, end) = (opening.time.into(), time.max(opening.time).into());
        let ticks = u64::from(time + 1 - opening.time.max(1));
        let halts = segment < plan.log.first_exit
            && match ending {
                Ending::Merge(next) => next >= plan.log.first_exit,
                _ => ending == Ending::Exit(Status::Halted),
            };
        let cost = std::mem::take(&mut cost);
        segments.push(Segment { start, end, ticks, halts, at: opening.at, cost, ending });
    }
    segments
}

fn ending(edge: Edge, at: InstructionIndex, exit: Status) -> Ending {
    match edge {
        Edge::Branch { not_taken, .. } => Ending::Branch { at, arms: [not_taken, not_taken + 1] },
        Edge::Check { trap, passed, .. } => Ending::Check { at, trap, passed },
        Edge::Merge(segment) => Ending::Merge(segment),
        Edge::Trap(trap) => Ending::Trap { at, trap },
        Edge::End => Ending::Exit(exit),
    }
}
