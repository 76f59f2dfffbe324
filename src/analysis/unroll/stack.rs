//! The calls that are open on a path.
//!
//! Each call is usually unrolled apart, so its [`Frame`] is known. A recursion that the input steers
//! has exponentially many such stacks. Under a single counter its paths therefore merge whatever
//! their stacks, and where each call returns to becomes a word that is known only in the run.

use std::cmp::Ordering;
use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use super::cell::Cell;
use crate::analysis::graph::{BlockId, Graph};
use crate::isa::{Counters, InstructionIndex};

/// Where a call returns to.
#[derive(Clone, PartialEq, Eq)]
pub struct ReturnSite {
    pub next: InstructionIndex,
    pub counters: Counters,
}

/// A call that every run of a path has open.
pub struct Frame {
    pub site: ReturnSite,
    pub context: Context,
    /// Whether [`FRAME_CODE`] stands for it among the return codes.
    pub has_code: bool,
    /// How many frames have no code, from this one outwards.
    pub uncoded: usize,
    pub caller: Option<Rc<Frame>>,
}

/// The return code of a call that has a frame. Below it, 0 stands for no call.
pub const FRAME_CODE: u64 = 1;
/// The code of the first return site that has no frame.
pub const FIRST_SITE_CODE: u64 = 2;

#[derive(Clone, Default)]
pub struct CallStack {
    pub frame: Option<Rc<Frame>>,
    /// A code for each call that was made under a single counter, the latest last. Runs with fewer
    /// calls than others have zeros at the start.
    pub codes: Option<Rc<Vec<Cell>>>,
}

impl CallStack {
    /// The frames, innermost first.
    pub fn frames(&self) -> impl Iterator<Item = &Frame> {
        std::iter::successors(self.frame.as_deref(), |frame| frame.caller.as_deref())
    }

    pub fn context(&self) -> Context {
        self.frame.as_ref().map_or_else(Context::default, |frame| frame.context)
    }

    /// How many open calls have no code.
    pub fn uncoded(&self) -> usize {
        self.frame.as_ref().map_or(0, |frame| frame.uncoded)
    }

    pub fn codes(&self) -> &[Cell] {
        self.codes.as_ref().map_or(&[], |codes| codes)
    }

    /// The code that has `later` others after it, unless it is 0 for lack of so many.
    pub fn code(&self, later: usize) -> Option<Cell> {
        self.codes().iter().rev().nth(later).copied()
    }

    pub fn push_code(&mut self, code: Cell) {
        Rc::make_mut(self.codes.get_or_insert_default()).push(code);
    }

    pub fn pop_code(&mut self) {
        self.codes.iter_mut().for_each(|codes| _ = Rc::make_mut(codes).pop());
    }

    /// Orders the stacks of two paths at one node by their frames. Only equal ones can merge.
    pub fn compare(&self, other: &CallStack) -> Ordering {
        let pairs = self.frames().zip(other.frames());
        let mut orders = pairs.take_while(|&(a, b)| !std::ptr::eq(a, b)).map(|(a, b)| {
            (a.site.counters.values(), a.has_code).cmp(&(b.site.counters.values(), b.has_code))
        });
        orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }
}

/// What the search for open loops needs to know of the calls that are open.
#[derive(Clone, Copy, Default)]
pub struct Context {
    /// A hash of the instructions that made them, which is 0 for none.
    pub calls: u64,
    /// The innermost loop around them.
    pub enclosing: Option<LoopKey>,
    /// The innermost of them that is recursive.
    pub recursion: Option<InstructionIndex>,
}

/// The calls that a loop is in, and its head.
pub type LoopKey = (u64, BlockId);

impl Context {
    /// The context inside the call at `at`, which ends `block`.
    pub fn called_from(self, graph: &Graph, block: BlockId, at: InstructionIndex) -> Context {
        Context {
            calls: FxBuildHasher.hash_one((self.calls, at)) | 1,
            enclosing: graph[block].loops.last().map(|&head| (self.calls, head)).or(self.enclosing),
            recursion: graph[block].recurses.then_some(at).or(self.recursion),
        }
    }
}
