//! Where each segment starts and ends along the axis.

use crate::analysis::{Ending, Segment, SegmentId};
use crate::machine::Status;

/// A place along the axis. Checks, T circuits and `HALT`s take no time, so they are steps after a
/// tick, and the tick itself is step 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment {
    pub tick: u64,
    pub step: u32,
}

impl Moment {
    pub fn at(tick: u64) -> Moment {
        Moment { tick, step: 0 }
    }

    fn after(self, steps: u32) -> Moment {
        Moment { step: self.step + steps, ..self }
    }
}

/// How runs come into a segment.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Opening {
    #[default]
    Entry,
    /// Straight on from this segment's B circuit.
    Ahead(usize),
    /// By the other way from it.
    Aside(usize),
    Merge,
}

#[derive(Clone, Copy, Default)]
pub struct Stretch {
    pub opening: Opening,
    /// The B circuit that leads to it, or else its own first moment.
    pub from: Moment,
    /// Where its `HALT` is, if it has one.
    pub halt: Option<Moment>,
    pub to: Moment,
}

/// One for each segment but the traps' exits, which come last and are not drawn.
pub fn stretches(segments: &[Segment]) -> Vec<Stretch> {
    let is_drawn =
        |it: &&Segment| !matches!(it.ending, Ending::Exit(exit) if exit != Status::Halted);
    let mut all = vec![Stretch::default(); segments.iter().take_while(is_drawn).count()];
    for (number, segment) in segments[..all.len()].iter().enumerate() {
        let Stretch { opening, mut from, .. } = all[number];
        if opening == Opening::Merge {
            from = if segment.ticks > 0 { Moment::at(segment.start) } else { from.after(1) };
        }
        let last = if segment.ticks > 0 { Moment::at(segment.end) } else { from };
        let halt = segment.halts.then(|| last.after(1));
        let to = match segment.ending {
            Ending::Branch { .. } => last,
            _ => halt.unwrap_or(last).after(1),
        };
        all[number] = Stretch { opening, from, halt, to };

        let mut open = |next: SegmentId, opening| {
            let next = &mut all[next.index()];
            (next.opening, next.from) = (opening, next.from.max(to));
        };
        match segment.ending {
            Ending::Branch { mut arms, .. } => {
                arms.sort_by_key(|&arm| std::cmp::Reverse(reach(&segments[arm.index()])));
                open(arms[0], Opening::Ahead(number));
                open(arms[1], Opening::Aside(number));
            }
            Ending::Check { passed, .. } => open(passed, Opening::Ahead(number)),
            Ending::Merge(merge) => open(merge, Opening::Merge),
            Ending::Trap { .. } | Ending::Exit(_) => {}
        }
    }
    all
}

/// The arm that goes further keeps the lane, so that a loop's laps are drawn in a line.
fn reach(arm: &Segment) -> (bool, u64) {
    match arm.ending {
        Ending::Branch { .. } | Ending::Check { .. } => (true, 0),
        _ => (false, arm.ticks),
    }
}
