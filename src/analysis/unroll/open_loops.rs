//! Without a budget: tells a loop or a recursion that will end on constants from one that will not.
//!
//! That cannot be decided in general. A loop that ends on constants must test a known value that
//! changes, with a jump or as an index, so one that goes many iterations without doing so is taken as open.

use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::node::Node;
use super::path::Stop;
use super::stack::{Context, LoopKey};
use crate::analysis::facts::Facts;
use crate::analysis::graph::{BlockId, Graph};
use crate::isa::{Address, Instruction, InstructionIndex};
use crate::program::Program;

/// Shifting makes one more bit known in each iteration, and so ends a loop after as many as 64.
const IDLE_ITERATIONS: u32 = 66;
/// Compiled code has no `.for`. So in a subroutine, an exit that compares words with no more values
/// than this also counts, while their intervals change.
const FEW_VALUES: u128 = 4096;
/// Calls can multiply the places that are watched. Past this many, the older ones are forgotten.
const MOST_WATCHED: usize = 1 << 20;

/// A conditional jump, as one path meets it.
pub struct Jump<'a> {
    pub at: InstructionIndex,
    pub targets: [InstructionIndex; 2],
    /// What is known of the two words that it compares.
    pub sides: [&'a Facts; 2],
    pub is_decided: bool,
}

#[derive(Clone, Copy, Default)]
struct Watched {
    iteration: u32,
    /// The last iteration in which it tested a new known value.
    last_progress: u32,
    /// Whether a jump that tests something of the input leaves it.
    depends_on_input: bool,
    /// The jump that last started an iteration.
    closed_by: InstructionIndex,
}

/// A hash of what each instruction met last, in each context.
#[derive(Default)]
struct LastMet(FxHashMap<(u64, InstructionIndex), u64>);

impl LastMet {
    fn is_new(&mut self, place: (u64, InstructionIndex), met: impl Hash) -> bool {
        if self.0.len() == MOST_WATCHED {
            self.0.clear();
        }
        let met = FxBuildHasher.hash_one(met);
        self.0.insert(place, met) != Some(met)
    }
}

#[derive(Default)]
pub struct OpenLoops {
    loops: FxHashMap<LoopKey, Watched>,
    /// The elements that indices reached, and the words that jumps tested.
    reached: LastMet,
    tested: LastMet,
    /// An index has changed since the last iteration of any loop started.
    index_moved: bool,
    /// The recursive calls since a recursive subroutine last tested a new known value.
    idle_calls: u32,
    /// A recursive call that the input seems to steer.
    steered_call: Option<InstructionIndex>,
    open: Option<InstructionIndex>,
}

impl OpenLoops {
    pub(super) fn start_iteration(
        &mut self,
        (context, head): (Context, BlockId),
        iteration: u32,
        jump: InstructionIndex,
    ) -> Result<(), Stop> {
        if self.loops.len() >= MOST_WATCHED {
            self.loops.clear();
        }
        let fresh = Watched { last_progress: iteration, ..Watched::default() };
        let watched = self.loops.entry((context.calls, head)).or_insert(fresh);
        (watched.iteration, watched.closed_by) = (iteration, jump);
        if std::mem::take(&mut self.index_moved) || iteration == 1 {
            watched.last_progress = iteration;
        }
        self.open = (iteration > watched.last_progress + IDLE_ITERATIONS).then_some(jump);
        self.open.map_or(Ok(()), |_| Err(Stop))
    }

    /// A recursive call is like an iteration.
    pub(super) fn recurse(&mut self, call: InstructionIndex) -> Result<(), Stop> {
        self.idle_calls += 1;
        self.open = (self.idle_calls > IDLE_ITERATIONS).then_some(call);
        self.open.map_or(Ok(()), |_| Err(Stop))
    }

    pub fn note_jump(&mut self, graph: &Graph, node: &Node, context: Context, jump: Jump<'_>) {
        let loops = &graph[node.block()].loops;
        if loops.is_empty() && context.enclosing.is_none() {
            return;
        }
        let has_few_values =
            context.calls != 0 && jump.sides.iter().all(|side| side.signed().count() <= FEW_VALUES);
        let mut is_new = |calls: u64| match jump.is_decided {
            true => self.tested.is_new((calls, jump.at), jump.sides.map(|side| side.known)),
            false => {
                has_few_values
                    && self.tested.is_new((calls, jump.at), jump.sides.map(Facts::signed))
            }
        };
        let progresses = is_new(context.calls);
        // Each call of a recursion has a context of its own, in which everything would be new.
        if context.recursion.is_some() && is_new(0) {
            self.idle_calls = 0;
        }
        if loops.is_empty() {
            // A jump in a subroutine may make the result on which its caller leaves a loop.
            let enclosing = context.enclosing.and_then(|key| self.loops.get_mut(&key));
            if let (Some(watched), true) = (enclosing, progresses) {
                watched.last_progress = watched.iteration;
            }
            self.steered_call =
                context.recursion.filter(|_| !jump.is_decided).or(self.steered_call);
            return;
        }
        if jump.is_decided && !progresses {
            return;
        }

        let stays_in = |depth: usize| {
            let stays =
                |target| graph[graph.starting_at(target)].loops.get(depth) == loops.get(depth);
            jump.targets.into_iter().all(stays)
        };
        for (depth, &head) in loops.iter().enumerate().rev() {
            let leaves = !stays_in(depth);
            // A jump that stays in its own loop may still set a flag that ends it.
            if !leaves && depth + 1 < loops.len() {
                break;
            }
            let watched = self.loops.entry((context.calls, head)).or_default();
            if progresses && (jump.is_decided || leaves) {
                watched.last_progress = node.iteration(depth);
            }
            // An interval may decide a jump for more iterations than could ever be unrolled.
            watched.depends_on_input |=
                leaves && jump.sides.iter().any(|it| it.constant().is_none());
        }
    }

    /// A known index that keeps moving will leave its array, and the trap ends the loop.
    pub fn note_index(&mut self, context: Context, at: InstructionIndex, element: Address) {
        // Once one has moved in this iteration, a stale entry only makes the next iteration look moved too.
        if !self.index_moved {
            self.index_moved = self.reached.is_new((context.calls, at), element);
        }
    }

    /// Once unrolling has stopped: the jump or the call that repeats what should get the default
    /// budget. If the work ran out, that is the longest loop or else a recursion, provided that the
    /// input can end it, and that no more work could have been allowed: with more, it might have
    /// ended on constants. A `.for` always does.
    pub fn culprit(&self, program: &Program, had_all_work: bool) -> Option<InstructionIndex> {
        let longest =
            self.loops.values().max_by_key(|watched| (watched.iteration, watched.closed_by));
        let jump = longest.filter(|watched| watched.depends_on_input).map(|it| it.closed_by);
        let jump = jump.filter(|&jump| !matches!(program[jump], Instruction::Loop(..)));
        self.open.or(jump.or(self.steered_call).filter(|_| had_all_work))
    }
}
