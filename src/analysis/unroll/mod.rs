//! Unrolls a program into an acyclic graph of segments.
//!
//! The paper follows every path, which is exponential. Here the ways advance together, least node
//! first, and those that reach the same node merge there.

mod circuits;
mod exits;
mod indexing;
mod instructions;
mod merge;
mod open_loops;
mod queue;
mod race;

use self::circuits::Measurements;
use self::open_loops::OpenLoops;
use self::queue::{Node, Queue};
use super::Options;
use super::cell::Cell;
use super::graph::{BlockId, Graph};
use super::log::{Action, Edge, Entry, Log, Opening, SegmentId, Time, ValueId};
use super::memory::{Memory, Start};
use crate::crypto::label::{LABEL_BYTES, word_label_bytes};
use crate::format::object::table_row_bytes;
use crate::isa::InstructionIndex;
use crate::limits;
use crate::machine::Width;
use crate::program::Program;

/// What each thing counts towards [`Options::max_work`]: roughly its time or its memory, whichever
/// would run out first.
mod work {
    pub const INSTRUCTION: u64 = 1;
    pub const BLOCK: u64 = 1;
    /// A node deep inside loops takes longer to copy and to compare.
    pub const LOOPS_PER_UNIT: u64 = 2;
    pub const ENTRY: u64 = 2;
    pub const WAY: u64 = 16;
    pub const TABLE_ROW: u64 = 1;
    pub const NODE_MADE: u64 = 6;
    pub const NODE_COMPARED: u64 = 1;
}

/// Why unrolling was given up.
#[derive(Clone, Copy)]
pub struct Abandoned {
    pub at: InstructionIndex,
    /// About how large the object was by then.
    pub bytes: u64,
    /// Without a budget: the jump that closes a loop which needs one.
    pub open_loop: Option<InstructionIndex>,
}

/// Unrolling must stop: its work is used up, or it has found a loop that needs a budget.
struct Stop;

/// The runs that have reached one point of the unrolled graph by one edge.
#[derive(Clone)]
struct Way {
    memory: Memory,
    accumulator: Cell,
    /// The segment that its next step goes into.
    segment: SegmentId,
    time: Time,
    /// The fewest instructions that any of its runs has executed.
    cost: u64,
    /// The instruction that it is executing, or did last.
    at: InstructionIndex,
}

/// What does not change while a program is unrolled.
struct Setting<'a> {
    program: &'a Program,
    graph: &'a Graph,
    start: Start<'a>,
    width: Width,
    budget: Option<u64>,
}

/// How much an attempt has done.
#[derive(Clone, Copy, Default)]
struct Tally {
    work: u64,
    instructions: u64,
    /// Dead steps included: which those are is known only at the end.
    bytes: u64,
}

struct Unroller<'a> {
    setting: &'a Setting<'a>,
    log: Log,
    queue: Queue,
    halted: Vec<Way>,
    /// The head of an outermost loop that has one counter for all the back edges inside it.
    single_counter: Option<BlockId>,
    /// Only without a budget.
    open_loops: Option<OpenLoops>,
    measurements: Measurements,
    tally: Tally,
    max_work: u64,
    /// The instruction to blame if unrolling stops now.
    at: InstructionIndex,
}

pub fn unroll(
    program: &Program,
    graph: &Graph,
    options: &Options,
    budget: Option<u64>,
) -> Result<Log, Abandoned> {
    let start = Start::new(program, options.chain_addresses.as_deref());
    let setting = Setting { program, graph, start, width: program.width, budget };
    let max_work = options.max_work.min(limits::PLANNING_WORK);
    let has_all_work = max_work == limits::PLANNING_WORK;
    let mut unroller = Unroller::new(&setting, Log::default(), max_work);
    unroller.open_loops = budget.is_none().then(OpenLoops::default);
    match unroller.run() {
        Ok(()) => Ok(unroller.log),
        Err(Stop) => Err(Abandoned {
            at: unroller.at,
            bytes: unroller.tally.bytes,
            open_loop: unroller.open_loops.and_then(|loops| loops.culprit(has_all_work)),
        }),
    }
}

impl<'a> Unroller<'a> {
    fn new(setting: &'a Setting<'a>, log: Log, max_work: u64) -> Unroller<'a> {
        Unroller {
            setting,
            log,
            queue: Queue::default(),
            halted: Vec::new(),
            single_counter: None,
            open_loops: None,
            measurements: Measurements::default(),
            tally: Tally::default(),
            max_work,
            at: InstructionIndex(0),
        }
    }

    fn run(&mut self) -> Result<(), Stop> {
        let segment = self.log.open(Opening { time: 0, at: InstructionIndex(0) });
        let (memory, accumulator) = (Memory::default(), Cell::constant(0));
        let entry = Way { memory, accumulator, segment, time: 0, cost: 0, at: InstructionIndex(0) };
        self.queue.push(Node::first(&self.setting.graph[0].loops, 0), entry);
        while let Some(head) = self.queue.least().map(Node::outermost) {
            if self.has_two_ways_to_count(head) {
                self.race(head)?;
            } else {
                self.visit_least_node()?;
            }
        }
        self.add_exits()
    }

    fn visit_least_node(&mut self) -> Result<(), Stop> {
        let Some((node, mut ways)) = self.queue.pop() else { return Ok(()) };
        self.at = self.setting.graph[node.block()].instructions.start;
        let way = match ways.len() {
            1 => ways.swap_remove(0),
            _ => self.merge(ways.into_vec(), self.at)?,
        };
        self.execute_block(node, way)
    }

    /// Sends `way`, which is at `node`, on to the block that starts at `target`.
    #[inline]
    fn go_to(&mut self, mut node: Node, way: Way, target: InstructionIndex) -> Result<(), Stop> {
        let block = self.setting.graph.starting_at(target);
        let mut loops = &self.setting.graph[block].loops[..];
        if self.single_counter.is_some() && loops.first() == self.single_counter.as_ref() {
            loops = &loops[..1];
        }
        let new_lap = node.advance(loops, block);
        if let (Some(depth), Some(open_loops)) = (new_lap, &mut self.open_loops) {
            open_loops.start_lap(loops[depth], node.lap(depth), way.at)?;
        }
        self.queue.push(node, way);
        Ok(())
    }

    #[inline]
    fn spend(&mut self, work: u64) -> Result<(), Stop> {
        self.tally.work += work;
        if self.tally.work > self.max_work { Err(Stop) } else { Ok(()) }
    }

    /// Logs a step of `way`. The next call of [`spend`](Self::spend) answers for its work.
    #[inline]
    fn record(&mut self, way: &Way, action: Action) -> ValueId {
        const USUAL_HEAD_BYTES: usize = 6;
        const USUAL_EDGE_BYTES: usize = 70;
        let width = self.setting.width;
        self.tally.work += work::ENTRY;
        self.tally.bytes += match action {
            Action::Merged | Action::Mark | Action::Exit(_) => 0,
            Action::Circuit { rows, .. } => USUAL_HEAD_BYTES + usize::from(rows) * LABEL_BYTES,
            Action::Output { ends_group, .. } => {
                USUAL_HEAD_BYTES + usize::from(ends_group) * LABEL_BYTES
            }
            Action::FastForward { .. } | Action::Persist { .. } => {
                USUAL_HEAD_BYTES + word_label_bytes(width)
            }
            Action::Lookup { elements, .. } => elements as usize * table_row_bytes(width),
            Action::Close { .. } => USUAL_EDGE_BYTES,
        } as u64;
        self.log.push(Entry { segment: way.segment, at: way.at, action })
    }

    /// Ends the segment that `way` is in.
    fn close(&mut self, way: &Way, edge: Edge) {
        self.log.latest = self.log.latest.max(way.time);
        self.record(way, Action::Close { time: way.time, edge });
    }

    /// Moves `way` into a new segment, which starts with the instruction `at`.
    fn open(&mut self, way: &mut Way, at: InstructionIndex) {
        self.tally.work += work::ENTRY;
        way.segment = self.log.open(Opening { time: way.time + 1, at });
    }
}
