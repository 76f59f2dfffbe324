//! The control-flow graph, with its blocks numbered so that each loop is a range, head first.
//!
//! The loops are the strongly connected components, found again inside each one once the edges into
//! its head are cut (Bourdoncle 1993). That orders any graph, irreducible ones too: an edge either
//! goes forward, or goes back within a loop.
//!
//! A call is an edge to the instruction after it. What it calls is ordered like a further entry.

use std::ops::{Index, Range};

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::DfsPostOrder;
use smallvec::SmallVec;

use crate::isa::{Instruction, InstructionIndex, index_type};
use crate::limits;
use crate::program::Program;

index_type! {
    /// A basic block, by its place in the order.
    BlockId
}

pub struct BasicBlock {
    pub instructions: Range<InstructionIndex>,
    /// The heads of the loops that hold it, outermost first. A block in no loop that calls a
    /// recursive subroutine counts as a loop of its own, so that the recursion has a counter.
    pub loops: SmallVec<[BlockId; 4]>,
    /// Whether it is the head of a loop with another loop or a recursion inside it, be it in a call.
    pub heads_a_nest: bool,
    /// Whether it ends in a call that can lead back to it before returning.
    pub recurses: bool,
}

/// The graph has only the blocks that can be reached.
pub struct Graph {
    blocks: Vec<BasicBlock>,
    /// For each instruction that starts a block, that block's number.
    block_at: Vec<u32>,
}

impl Graph {
    pub fn of(program: &Program) -> Graph {
        let ranges = in_reverse_postorder(program, program.basic_blocks());
        let edges = edges(program, &ranges);
        let callees = callees(&edges);
        let mut order = Order { ranges: &ranges, edges: &edges, callees, blocks: Vec::new() };
        order.place(&Vec::from_iter(0..ranges.len() as u32), &[]);
        let block_at = numbers(program, order.blocks.iter().map(|block| &block.instructions));
        Graph { blocks: order.blocks, block_at }
    }

    pub fn starting_at(&self, at: InstructionIndex) -> BlockId {
        BlockId(self.block_at[at.index()])
    }

    pub fn blocks(&self) -> impl Iterator<Item = (BlockId, &BasicBlock)> {
        (0..).map(BlockId).zip(&self.blocks)
    }
}

impl Index<BlockId> for Graph {
    type Output = BasicBlock;

    fn index(&self, block: BlockId) -> &BasicBlock {
        &self.blocks[block.index()]
    }
}

type Ranges = Vec<Range<InstructionIndex>>;

/// For each instruction that starts one of `ranges`, the number of that range.
fn numbers<'a>(
    program: &Program,
    ranges: impl IntoIterator<Item = &'a Range<InstructionIndex>>,
) -> Vec<u32> {
    // Only a block that cannot be reached goes past the end, so where that leads does not matter.
    let mut numbers = vec![0; program.instructions.len() + 1];
    for (number, range) in (0..).zip(ranges) {
        numbers[range.start.index()] = number;
    }
    numbers
}

/// Where one block leads.
struct Edges {
    successors: SmallVec<[u32; 2]>,
    callee: Option<u32>,
}

fn edges(program: &Program, ranges: &Ranges) -> Vec<Edges> {
    let numbers = numbers(program, ranges);
    let of = |range: &Range<InstructionIndex>| {
        let last = InstructionIndex(range.end.0 - 1);
        let mut targets = program.successors(last).rev().map(|target| numbers[target.index()]);
        let callee = matches!(program[last], Instruction::Call(_)).then(|| targets.next());
        Edges { successors: targets.collect(), callee: callee.flatten() }
    };
    ranges.iter().map(of).collect()
}

fn digraph(nodes: usize, edges: impl IntoIterator<Item = (u32, u32)>) -> DiGraph<(), ()> {
    let mut graph = DiGraph::with_capacity(nodes, 2 * nodes);
    (0..nodes).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(edges);
    graph
}

fn in_reverse_postorder(program: &Program, ranges: Ranges) -> Ranges {
    let edges = edges(program, &ranges);
    let pairs =
        (0..).zip(&edges).flat_map(|(from, it)| it.successors.iter().map(move |&to| (from, to)));
    let graph = digraph(ranges.len(), pairs);
    let (mut search, mut entries, mut reached) = (DfsPostOrder::empty(&graph), vec![0], Vec::new());
    while let Some(entry) = entries.pop() {
        search.move_to(NodeIndex::new(entry as usize));
        while let Some(node) = search.next(&graph) {
            reached.push(ranges[node.index()].clone());
            entries.extend(edges[node.index()].callee);
        }
    }
    reached.reverse();
    reached
}

/// What can happen in a call, before it returns.
#[derive(Clone, Copy, Default)]
struct Callee {
    /// It has a loop or a recursion somewhere.
    repeats: bool,
    /// It calls itself.
    is_recursive: bool,
    /// It comes back to this very call.
    comes_back: bool,
}

/// For each block, what it calls. The cycles of the graph with the edges of calls tell that.
fn callees(edges: &[Edges]) -> Vec<Callee> {
    if edges.iter().all(|it| it.callee.is_none()) {
        return vec![Callee::default(); edges.len()];
    }
    let targets = |from: usize| edges[from].successors.iter().chain(&edges[from].callee).copied();
    let pairs = (0..edges.len()).flat_map(|from| targets(from).map(move |to| (from as u32, to)));
    let (mut component_of, mut components) = (vec![0; edges.len()], Vec::<Callee>::new());
    // Each component comes after those that it leads to.
    for (number, members) in kosaraju_scc(&digraph(edges.len(), pairs)).into_iter().enumerate() {
        members.iter().for_each(|member| component_of[member.index()] = number);
        let mut reached = members.iter().flat_map(|it| targets(it.index()));
        let repeats =
            reached.any(|to| components.get(component_of[to as usize]).is_none_or(|it| it.repeats));
        let mut called = members.iter().filter_map(|member| edges[member.index()].callee);
        let is_recursive = called.any(|callee| component_of[callee as usize] == number);
        components.push(Callee { repeats, is_recursive, comes_back: false });
    }
    let of = |(from, edges): (usize, &Edges)| {
        let component = component_of[edges.callee? as usize];
        Some(Callee { comes_back: component == component_of[from], ..components[component] })
    };
    edges.iter().enumerate().map(|block| of(block).unwrap_or_default()).collect()
}

/// Places blocks, which it knows by their numbers in reverse postorder.
struct Order<'a> {
    ranges: &'a Ranges,
    edges: &'a [Edges],
    callees: Vec<Callee>,
    blocks: Vec<BasicBlock>,
}

impl Order<'_> {
    /// `members`, ascending, are the whole graph, or all but the head of the last of `loops`.
    fn place(&mut self, members: &[u32], loops: &[BlockId]) {
        if loops.len() == limits::COUNTED_LOOP_DEPTH {
            return members.iter().for_each(|&member| self.push(member, loops));
        }
        for component in self.components(members) {
            let (first, head) = (component[0] as usize, self.blocks.len());
            let is_cycle =
                component.len() > 1 || self.edges[first].successors.contains(&component[0]);
            if !(is_cycle || loops.is_empty() && self.callees[first].is_recursive) {
                self.push(component[0], loops);
                continue;
            }
            let loops = [loops, &[BlockId(head as u32)]].concat();
            self.push(component[0], &loops);
            self.place(&component[1..], &loops);
            self.blocks[head].heads_a_nest =
                self.blocks[head..].iter().any(|block| block.loops.len() > loops.len())
                    || component.iter().any(|&member| self.callees[member as usize].repeats);
        }
    }

    fn push(&mut self, member: u32, loops: &[BlockId]) {
        self.blocks.push(BasicBlock {
            instructions: self.ranges[member as usize].clone(),
            loops: loops.into(),
            heads_a_nest: false,
            recurses: self.callees[member as usize].comes_back,
        });
    }

    /// The components, each ascending. Sorted by their first members, they are in topological order.
    fn components(&self, members: &[u32]) -> Vec<SmallVec<[u32; 4]>> {
        let edges = (0..).zip(members).flat_map(|(from, &member)| {
            let targets = self.edges[member as usize].successors.iter();
            targets.filter_map(move |to| Some((from, members.binary_search(to).ok()? as u32)))
        });
        let named = |nodes: Vec<NodeIndex>| {
            let mut component: SmallVec<_> = nodes.iter().map(|it| members[it.index()]).collect();
            component.sort_unstable();
            component
        };
        let mut components: Vec<_> =
            kosaraju_scc(&digraph(members.len(), edges)).into_iter().map(named).collect();
        components.sort_unstable_by_key(|component| component[0]);
        components
    }
}
