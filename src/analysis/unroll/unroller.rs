//! The loop that advances the paths, and its books.

use std::cell::{OnceCell, RefCell};

use rustc_hash::FxHashMap;

use super::alternatives::Alternatives;
use super::attempts::Reductions;
use super::cache::{BoundedCache, RecentFacts};
use super::cell::Cell;
use super::forms::Forms;
use super::liveness::Liveness;
use super::memory::{Content, Copied, Start};
use super::node::Node;
use super::numbering::{Expression, ValueNumbers};
use super::open_loops::OpenLoops;
use super::path::{PathState, Stop};
use super::pointers::WidePointers;
use super::queue::{Queue, Waiting};
use super::selection::Positions;
use super::stack::ReturnSite;
use super::tables::ConstantTable;
use super::work::{self, Profile, Tally};
use crate::analysis::cost;
use crate::analysis::facts::{Cases, Facts};
use crate::analysis::graph::Graph;
use crate::analysis::ir::{Action, Argument, Body, Catalog, Edge, Opening, Operation};
use crate::analysis::ir::{ShapeId, Source, SourceId, ValueId};
use crate::analysis::options::Options;
use crate::circuit::{KnownBits, Primitive};
use crate::isa::{Access, Address, Instruction, InstructionIndex};
use crate::machine::Width;
use crate::program::Program;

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
    /// It is worked out at the first merge.
    pub liveness: OnceCell<Liveness>,
}

impl Setting<'_> {
    pub fn liveness(&self) -> &Liveness {
        self.liveness.get_or_init(|| Liveness::of(self.program, self.graph))
    }
}

pub struct Unroller<'a> {
    pub setting: &'a Setting<'a>,
    /// For an attempt at a loop, the unroller that came as far as that loop.
    pub earlier: Option<&'a Unroller<'a>>,
    pub body: Body,
    pub queue: Queue,
    pub halted: Waiting,
    /// The sites that return codes name.
    pub return_sites: Vec<ReturnSite>,
    /// Loops are watched only if there is no budget.
    pub open_loops: Option<OpenLoops>,
    pub wide_pointers: WidePointers,

    pub numbers: ValueNumbers,
    pub alternatives: Alternatives,
    pub recent_facts: RecentFacts,
    pub known_cases: BoundedCache<ValueId, Cases>,
    pub forms: RefCell<Forms>,
    pub constant_tables: FxHashMap<(Positions, Option<Access>), ConstantTable>,
    /// The latest load of bytes in the current block, if a store may copy them.
    pub copied: Option<Copied>,
    /// The known bits and the rows of large circuits. A loop meets the same few in every iteration.
    pub measurements: FxHashMap<(Primitive, [ShapeId; 2]), (KnownBits, u32)>,

    pub tally: Tally,
    pub profile: Profile,
    pub max_work: u64,
    /// The instruction to blame if unrolling stops now, and the cost of the path that it is on.
    pub at: InstructionIndex,
    pub cost: u64,
    pub has_branched: bool,
}

impl<'a> Unroller<'a> {
    pub fn new(setting: &'a Setting<'a>, body: Body, max_work: u64) -> Unroller<'a> {
        Unroller {
            setting,
            earlier: None,
            body,
            queue: Queue::default(),
            halted: Waiting::default(),
            return_sites: Vec::new(),
            open_loops: None,
            wide_pointers: WidePointers::default(),
            numbers: ValueNumbers::default(),
            alternatives: Alternatives::default(),
            recent_facts: RecentFacts::default(),
            known_cases: BoundedCache::default(),
            forms: RefCell::default(),
            constant_tables: FxHashMap::default(),
            copied: None,
            measurements: FxHashMap::default(),
            tally: Tally::default(),
            profile: Profile::default(),
            max_work,
            at: InstructionIndex::default(),
            cost: 0,
            has_branched: false,
        }
    }

    pub fn run(&mut self) -> Result<(), Stop> {
        let (path, graph) = (PathState::new(self.setting.width), self.setting.graph);
        self.body.open(Opening { time: 0, at: path.at, scope: path.scope });
        self.queue.push(Node::first(graph, graph.starting_at(path.at)), path);
        while let Some(least) = self.queue.least() {
            match self.nest_to_race(least) {
                Some(nest) => self.race(&nest)?,
                None => self.visit_least_node()?,
            }
        }
        self.add_exits()
    }

    pub fn visit_least_node(&mut self) -> Result<(), Stop> {
        let Some((node, mut paths)) = self.queue.pop() else { return Ok(()) };
        self.at = self.setting.graph[node.block()].instructions.start;
        if paths.len() == 1 {
            return self.execute_block(node, paths.swap_remove(0));
        }
        // A trap's exit needs nothing from the paths into it.
        if self.setting.program[self.at] != Instruction::Trap {
            paths = self.merge_alike(paths, node.block())?;
        }
        paths.into_iter().try_for_each(|path| self.execute_block(node.clone(), path))
    }

    #[inline]
    pub fn spend(&mut self, work: u64) -> Result<(), Stop> {
        self.tally.work += work;
        if self.profile.is_due(self.tally.work) {
            self.profile.sample(self.at, self.tally.work);
        }
        if self.tally.used() > self.max_work { Err(Stop) } else { Ok(()) }
    }

    /// Drops a path that has ended. The memory that it frees no longer counts as work.
    pub fn release(&mut self, path: PathState) {
        self.tally.freed += work::PATH_FREED + work::TRIE_NODE_FREED * path.memory.release();
    }

    #[inline]
    pub fn constant(&self, word: u64) -> Cell {
        Cell::constant(self.setting.width, word & self.setting.width.mask())
    }

    #[inline(always)]
    pub fn read(&mut self, path: &PathState, address: Address) -> Cell {
        let content = path.memory.get(&self.setting.start, address.0);
        if content.bytes == 1 {
            return path.informed(self.setting.width, content.word());
        }
        self.load_bytes_at(path, address, Access { bytes: 1, is_signed: false })
    }

    #[inline]
    pub fn write(&mut self, path: &mut PathState, address: Address, cell: Cell) {
        self.put(path, address, Content::whole(cell));
    }

    #[inline]
    pub fn put(&mut self, path: &mut PathState, address: Address, content: Content) {
        let made = path.memory.set(&self.setting.start, address.0, content);
        self.tally.work += work::TRIE_NODE_MADE * made;
    }

    pub fn learn(&mut self, path: &mut PathState, cell: Cell) {
        // A path keeps only so many constraints, so they cost time, but little memory.
        self.tally.work += path.learn(cell) / 2;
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
        // An earlier value comes back under the facts of another place, which need not hold at its own.
        if value + 1 == self.body.next_value() {
            self.recent_facts.note(value, facts);
        }
        if self.setting.options.keeps_facts {
            self.body.facts.entry(value).or_insert(facts);
        }
        Cell::of(Source::Value(value), facts)
    }

    /// The value of `expression`: that of an equal one which every run of `path` has computed, if
    /// there is one, and otherwise the one that `define` emits.
    #[inline]
    pub fn numbered(
        &mut self,
        path: &PathState,
        expression: Expression,
        define: impl FnOnce(&mut Self) -> ValueId,
    ) -> ValueId {
        let equal =
            self.numbers.find(&expression, &self.setting.catalog.borrow().dominators, path.scope);
        equal.unwrap_or_else(|| {
            let value = define(self);
            self.numbers.insert(expression, value, path.scope);
            value
        })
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
