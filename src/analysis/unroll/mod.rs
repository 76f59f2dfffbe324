//! Unrolls a program into an acyclic graph of segments, and emits the abstract operations of each.
//!
//! The paper follows every path, which is exponential. Here the paths advance together, least node
//! first, and those that reach the same node merge there.

mod alternatives;
mod cache;
mod cell;
mod circuits;
mod counts;
mod elements;
mod exits;
mod indexing;
mod instructions;
mod jumps;
mod memory;
mod merge;
mod numbering;
mod open_loops;
mod operations;
mod path;
mod queue;
mod race;
mod rank;
mod reduction;
mod trie;
mod unroller;
mod wide;

use std::cell::RefCell;

use self::memory::Start;
use self::open_loops::OpenLoops;
use self::unroller::{Setting, Unroller};
use super::graph::Graph;
use super::ir::{Body, Ir};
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
    /// Without a budget: the jump that closes a loop which needs one.
    pub open_loop: Option<InstructionIndex>,
}

pub fn unroll(
    program: &Program,
    graph: &Graph,
    options: &Options,
    budget: Option<u64>,
) -> Result<Ir, Abandoned> {
    let (start, width) = (Start::new(program, options.chain_addresses.as_deref()), program.width);
    let (catalog, reductions) = (RefCell::default(), RefCell::default());
    let setting = Setting { program, graph, start, width, budget, catalog, options, reductions };
    let max_work = options.max_work.min(limits::PLANNING_WORK);
    let has_all_work = max_work == limits::PLANNING_WORK;
    let mut unroller = Unroller::new(&setting, Body::default(), max_work);
    unroller.open_loops = budget.is_none().then(OpenLoops::default);
    if unroller.run().is_err() {
        let open_loop = unroller.open_loops.and_then(|loops| loops.culprit(has_all_work));
        return Err(Abandoned { at: unroller.at, bytes: unroller.tally.bytes, open_loop });
    }
    let body = unroller.body;
    Ok(Ir { width, body, catalog: setting.catalog.into_inner() })
}
