//! The loop that advances the paths, and its books.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::alternatives::Alternatives;
use super::cell::Cell;
use super::memory::Start;
use super::numbering::ValueNumbers;
use super::open_loops::OpenLoops;
use super::path::{PathState, Stop};
use super::queue::{Node, Queue};
use super::reduction::Reductions;
use crate::analysis::cost;
use crate::analysis::facts::Facts;
use crate::analysis::graph::{BlockId, Graph};
use crate::analysis::ir::{Action, Argument, Body, Catalog, Edge, Opening, Operation};
use crate::analysis::ir::{ShapeId, Source, SourceId, ValueId};
use crate::analysis::options::Options;
use crate::circuit::{KnownBits, Primitive};
use crate::isa::{Address, InstructionIndex};
use crate::machine::Width;
use crate::program::Program;

/// What each thing counts towards the limit on work: roughly its time or its memory, whichever
/// would run out first.
pub mod work {
    pub const INSTRUCTION: u64 = 1;
    pub const BLOCK: u64 = 1;
    /// A node deep inside loops takes longer to copy and to compare.
    pub const LOOPS_PER_UNIT: u64 = 2;
    pub const OPERATION: u64 = 2;
    pub const PATH: u64 = 16;
    pub const ELEMENT: u64 = 1;
    pub const TRIE_NODE_MADE: u64 = 6;
    pub const TRIE_NODE_COMPARED: u64 = 1;
    /// Counting a circuit's rows.
    pub const ROWS_PER_UNIT: u32 = 64;
}

/// What all attempts at a loop share.
pub struct Setting<'a> {
    pub program: &'a Program,
    pub graph: &'a Graph,
    pub start: Start<'a>,
    pub width: Width,
    pub budget: Option<u64>,
    pub catalog: RefCell<Catalog>,
    pub options: &'a Options,
    pub reductions: RefCell<Reductions>,
}

/// How much an attempt has done.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub work: u64,
    pub instructions: u64,
    /// Dead operations included, and in Boolean gates: better is known only at the end.
    pub bytes: u64,
}

pub struct Unroller<'a> {
    pub setting: &'a Setting<'a>,
    pub body: Body,
    pub queue: Queue,
    pub halted: Vec<PathState>,
    /// The head of an outermost loop that has one counter for all the back edges inside it.
    pub single_counter: Option<BlockId>,
    /// Only without a budget.
    pub open_loops: Option<OpenLoops>,
    pub numbers: ValueNumbers,
    pub alternatives: Alternatives,
    /// The known bits and the rows of large circuits. A loop meets the same few in every iteration.
    pub measurements: FxHashMap<(Primitive, [ShapeId; 2]), (KnownBits, u32)>,
    pub tally: Tally,
    pub max_work: u64,
    /// The instruction to blame if unrolling stops now.
    pub at: InstructionIndex,
}

impl<'a> Unroller<'a> {
    pub fn new(setting: &'a Setting<'a>, body: Body, max_work: u64) -> Unroller<'a> {
        Unroller {
            setting,
            body,
            queue: Queue::default(),
            halted: Vec::new(),
            single_counter: None,
            open_loops: None,
            numbers: ValueNumbers::default(),
            alternatives: Alternatives::default(),
            measurements: FxHashMap::default(),
            tally: Tally::default(),
            max_work,
            at: InstructionIndex::default(),
        }
    }

    pub fn run(&mut self) -> Result<(), Stop> {
        let (operation, first) = (PathState::new(self.setting.width), BlockId::default());
        self.body.open(Opening { time: 0, at: operation.at, scope: operation.scope });
        self.queue.push(Node::first(&self.setting.graph[first].loops, first), operation);
        while let Some(head) = self.queue.least().map(Node::outermost) {
            if self.can_be_counted_differently(head) {
                self.race(head)?;
            } else {
                self.visit_least_node()?;
            }
        }
        self.add_exits()
    }

    pub fn visit_least_node(&mut self) -> Result<(), Stop> {
        let Some((node, mut paths)) = self.queue.pop() else { return Ok(()) };
        let at = self.setting.graph[node.block()].instructions.start;
        self.at = at;
        if paths.len() == 1 {
            return self.execute_block(node, paths.swap_remove(0));
        }
        // The counter of a `.for` is known on every iteration, so paths on different iterations stay apart.
        paths.sort_by(|left, right| right.counters.values().cmp(left.counters.values()));
        while let Some(last) = paths.last() {
            let first_alike = paths.partition_point(|path| path.counters != last.counters);
            let path = self.merge(paths.drain(first_alike..).collect(), at)?;
            self.execute_block(node.clone(), path)?;
        }
        Ok(())
    }

    #[inline]
    pub fn spend(&mut self, work: u64) -> Result<(), Stop> {
        self.tally.work += work;
        if self.tally.work > self.max_work { Err(Stop) } else { Ok(()) }
    }

    #[inline]
    pub fn constant(&self, word: u64) -> Cell {
        Cell::constant(self.setting.width, word & self.setting.width.mask())
    }

    #[inline(always)]
    pub fn read(&self, path: &PathState, address: Address) -> Cell {
        path.informed(self.setting.width, path.memory.get(&self.setting.start, address.0))
    }

    #[inline]
    pub fn write(&mut self, path: &mut PathState, address: Address, cell: Cell) {
        self.tally.work +=
            work::TRIE_NODE_MADE * path.memory.set(&self.setting.start, address.0, cell);
    }

    pub fn learn(&mut self, path: &mut PathState, cell: Cell) {
        // A path keeps only so many constraints, so they cost time, but little memory.
        self.tally.work += path.learn(cell);
    }

    /// How an operation names the word in `cell`.
    #[inline]
    pub fn argument(&self, cell: &Cell) -> Argument {
        let shape =
            self.setting.catalog.borrow_mut().shape_id(cell.facts.shape(self.setting.width));
        let source = cell.source.filter(|_| cell.word().is_none());
        Argument { source: source.unwrap_or(Source::Constant(shape).id()), shape }
    }

    #[inline]
    pub fn source(&self, cell: &Cell) -> SourceId {
        cell.source.filter(|_| cell.word().is_none()).unwrap_or_else(|| self.argument(cell).source)
    }

    /// Emits an operation of `path` that has about `bytes` beside its head. The next call of
    /// [`spend`](Self::spend) answers for its work.
    #[inline]
    pub fn define(
        &mut self,
        path: &PathState,
        action: Action,
        shape: ShapeId,
        bytes: u64,
    ) -> ValueId {
        self.tally.work += work::OPERATION;
        self.tally.bytes += cost::HEAD_BYTES + bytes;
        self.body.push(Operation { segment: path.segment, at: path.at, shape, action })
    }

    /// The word that `value` defines.
    #[inline]
    pub fn defined(&mut self, value: ValueId, facts: Facts) -> Cell {
        if self.setting.options.keeps_facts {
            self.body.facts.entry(value).or_insert(facts);
        }
        Cell::of(Source::Value(value), facts)
    }

    /// Emits an operation that defines no word.
    pub fn record(&mut self, path: &PathState, action: Action, bytes: u64) -> ValueId {
        self.define(path, action, ShapeId::BIT, bytes)
    }

    /// Ends the segment that `path` is in.
    pub fn close(&mut self, path: &PathState, edge: Edge) {
        self.body.latest = self.body.latest.max(path.time);
        self.record(path, Action::Close { time: path.time, edge }, cost::EDGE_BYTES);
    }

    /// Moves `path` into a new segment, which starts with the instruction `at`.
    pub fn open(&mut self, path: &mut PathState, at: InstructionIndex) {
        self.tally.work += work::OPERATION;
        path.scope = self.setting.catalog.borrow_mut().dominators.add_under(path.scope);
        path.segment = self.body.open(Opening { time: path.time + 1, at, scope: path.scope });
    }
}
