//! Unrolls a program into an acyclic graph of segments, and emits the abstract operations of each.
//!
//! The paper follows every path, which is exponential. Here the paths advance together, least node
//! first, and those that reach the same node merge there.

mod alternatives;
mod attempts;
mod bitwise;
mod bytes;
mod cache;
mod calls;
mod cases;
mod cell;
mod checks;
mod circuits;
mod counts;
mod definitions;
mod elements;
mod exits;
mod forms;
mod gates;
mod grouping;
mod indexing;
mod inference;
mod instructions;
mod jumps;
mod liveness;
mod memory;
mod merge;
mod node;
mod numbering;
mod open_loops;
mod operations;
mod path;
mod places;
mod pointers;
mod queue;
mod race;
mod rank;
mod reduction;
mod relations;
mod selection;
mod stack;
mod tables;
mod trie;
mod unroller;
mod wide;
mod work;

use std::cell::{OnceCell, RefCell};
use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use self::memory::Start;
use self::open_loops::OpenLoops;
use self::unroller::{Setting, Unroller};
use super::graph::Graph;
use super::ir::{Body, Ir, WidePointer};
use super::options::Options;
use crate::isa::InstructionIndex;
use crate::limits;
use crate::program::Program;

/// Why unrolling was given up.
#[derive(Clone, Copy)]
pub struct Abandoned {
    pub at: InstructionIndex,
    /// About how large the object was by then.
    pub bytes: u64,
    /// Without a budget: the jump or the call that repeats something which needs one.
    pub open_loop: Option<InstructionIndex>,
    pub work: WorkDone,
}

/// What the work had gone to when unrolling was given up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct WorkDone {
    pub limit: u64,
    /// The lines that took most, each as one of its instructions and its percentage.
    pub heaviest: [Option<(InstructionIndex, u8)>; 3],
    /// How many instructions into a run it had got.
    pub cost: u64,
    /// If it had not, all runs are longer than that, and a lower budget would suit none.
    pub has_branched: bool,
    pub wide_pointer: Option<WidePointer>,
}

pub fn unroll(
    program: &Program,
    graph: &Graph,
    options: &Options,
    budget: Option<u64>,
) -> Result<Ir, Abandoned> {
    let (start, width) = (Start::new(program, options.chain_addresses.as_deref()), program.width);
    let (catalog, reductions, liveness) = (RefCell::default(), RefCell::default(), OnceCell::new());
    let setting =
        Setting { program, graph, start, width, budget, catalog, options, reductions, liveness };
    let max_work = options.max_work.min(limits::MOST_PLANNING_WORK);
    let mut unroller = Unroller::new(&setting, Body::default(), max_work);
    unroller.open_loops = budget.is_none().then(OpenLoops::default);
    if unroller.run().is_err() {
        let (work, had_all_work) = (work_done(&unroller), max_work >= limits::PLANNING_WORK);
        let open_loop = unroller.open_loops.and_then(|loops| loops.culprit(program, had_all_work));
        return Err(Abandoned { at: unroller.at, bytes: unroller.tally.bytes, open_loop, work });
    }
    let Unroller { mut body, wide_pointers, .. } = unroller;
    body.wide_pointers = wide_pointers.0;
    Ok(Ir { width, body, catalog: setting.catalog.into_inner() })
}

fn work_done(unroller: &Unroller<'_>) -> WorkDone {
    let (mut lines, total) = (FxHashMap::default(), unroller.tally.work.max(1));
    for (&at, &work) in &unroller.profile.by_instruction {
        let line =
            lines.entry(unroller.setting.program.lines[at.index()]).or_insert((0, (work, at)));
        *line = (line.0 + work, line.1.max((work, at)));
    }
    let mut lines = Vec::from_iter(lines.into_values());
    lines.sort_unstable_by_key(|&(work, (_, at))| (Reverse(work), at));
    let share =
        |rank: usize| lines.get(rank).map(|&(work, (_, at))| (at, (100 * work / total) as u8));
    WorkDone {
        limit: unroller.max_work,
        heaviest: std::array::from_fn(|rank| share(rank).filter(|&(_, percent)| percent > 0)),
        cost: unroller.cost,
        has_branched: unroller.has_branched,
        wide_pointer: unroller.wide_pointers.0.first().copied(),
    }
}
