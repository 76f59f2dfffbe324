//! Without a budget: tells a loop that will end on constants from one that will not.
//!
//! That cannot be decided in general. A loop that ends on constants must test a known value that
//! changes, with a jump or as an index, so one that goes many iterations without doing so is taken as open.

use rustc_hash::FxHashMap;

use super::path::Stop;
use super::queue::Node;
use crate::analysis::graph::{BlockId, Graph};
use crate::circuit::KnownBits;
use crate::isa::{Address, InstructionIndex};

/// Shifting makes one more bit known in each iteration, and so ends a loop after as many as 64.
const IDLE_ITERATIONS: u32 = 66;

/// What was known of the two sides of a test.
pub type Tested = [KnownBits; 2];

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

#[derive(Default)]
pub struct OpenLoops {
    /// By their heads.
    loops: FxHashMap<BlockId, Watched>,
    /// The element that each instruction reached last.
    reached: FxHashMap<InstructionIndex, Address>,
    /// What each instruction tested last.
    tested: FxHashMap<InstructionIndex, Tested>,
    /// An index has changed since the last iteration of any loop started.
    index_moved: bool,
    open: Option<InstructionIndex>,
}

impl OpenLoops {
    pub(super) fn start_iteration(
        &mut self,
        head: BlockId,
        iteration: u32,
        jump: InstructionIndex,
    ) -> Result<(), Stop> {
        let watched = self.loops.entry(head).or_default();
        (watched.iteration, watched.closed_by) = (iteration, jump);
        if std::mem::take(&mut self.index_moved) || iteration == 1 {
            watched.last_progress = iteration;
        }
        self.open = (iteration > watched.last_progress + IDLE_ITERATIONS).then_some(jump);
        self.open.map_or(Ok(()), |_| Err(Stop))
    }

    /// `tested` is given if it decides the jump.
    pub fn note_jump(
        &mut self,
        graph: &Graph,
        node: &Node,
        at: InstructionIndex,
        targets: [InstructionIndex; 2],
        tested: Option<Tested>,
    ) {
        let loops = &graph[node.block()].loops;
        if loops.is_empty() || tested.is_some_and(|known| !self.is_new(at, known)) {
            return;
        }
        let stays_in = |depth: usize| {
            let stays =
                |target| graph[graph.starting_at(target)].loops.get(depth) == loops.get(depth);
            targets.into_iter().all(stays)
        };
        for (depth, &head) in loops.iter().enumerate().rev() {
            let leaves = !stays_in(depth);
            // A jump that stays in its own loop may still set a flag that ends it.
            if !leaves && depth + 1 < loops.len() {
                break;
            }
            let watched = self.loops.entry(head).or_default();
            if tested.is_some() {
                watched.last_progress = node.iteration(depth);
            }
            // An interval may decide a jump for more iterations than could ever be unrolled.
            let is_constant = |sides: Tested| sides.iter().all(|it| it.constant().is_some());
            watched.depends_on_input |= leaves && !tested.is_some_and(is_constant);
        }
    }

    /// A known index that keeps moving will leave its array, and the trap ends the loop.
    pub fn note_index(&mut self, at: InstructionIndex, element: Address) {
        // Once one has moved in this iteration, a stale entry only makes the next iteration look moved too.
        if !self.index_moved {
            self.index_moved = self.reached.insert(at, element) != Some(element);
        }
    }

    fn is_new(&mut self, at: InstructionIndex, known: Tested) -> bool {
        self.tested.insert(at, known) != Some(known)
    }

    /// Once unrolling has stopped: the jump that closes a loop which should get the default budget.
    /// If the work ran out, that is the longest loop, provided that the input can end it, and
    /// that no more work could have been allowed: with more, it might have ended on constants.
    pub fn culprit(&self, had_all_work: bool) -> Option<InstructionIndex> {
        let longest =
            self.loops.values().max_by_key(|watched| (watched.iteration, watched.closed_by));
        let longest = longest.filter(|watched| had_all_work && watched.depends_on_input);
        self.open.or(longest.map(|watched| watched.closed_by))
    }
}
