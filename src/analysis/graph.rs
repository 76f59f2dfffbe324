//! The control-flow graph, with its blocks numbered so that each loop is a range, head first.
//!
//! The loops are the strongly connected components, found again inside each one once the edges into
//! its head are cut (Bourdoncle 1993). That orders any graph, irreducible ones too: an edge either
//! goes forward, or goes back within a loop.

use std::ops::{Index, Range};

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::DfsPostOrder;
use smallvec::SmallVec;

use crate::isa::{InstructionIndex, index_type};
use crate::limits;
use crate::program::Program;

index_type! {
    /// A basic block, by its place in the order.
    BlockId
}

pub struct BasicBlock {
    pub instructions: Range<InstructionIndex>,
    /// The heads of the loops that hold it, outermost first.
    pub loops: SmallVec<[BlockId; 4]>,
    /// Whether it is the head of a loop with another inside it.
    pub heads_a_nest: bool,
}

/// Only the blocks that can be reached. The entry is block 0.
pub struct Graph {
    blocks: Vec<BasicBlock>,
    /// For each instruction that starts a block.
    block_at: Vec<u32>,
}

impl Graph {
    pub fn of(program: &Program) -> Graph {
        let ranges = in_reverse_postorder(program, program.basic_blocks());
        let successors = successors(program, &ranges);
        let mut order = Order { ranges: &ranges, successors: &successors, blocks: Vec::new() };
        order.place(&Vec::from_iter(0..ranges.len() as u32), &[]);
        let block_at = numbers(program, order.blocks.iter().map(|block| &block.instructions));
        Graph { blocks: order.blocks, block_at }
    }

    pub fn starting_at(&self, at: InstructionIndex) -> BlockId {
        BlockId(self.block_at[at.index()])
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

fn successors(program: &Program, ranges: &Ranges) -> Vec<SmallVec<[u32; 2]>> {
    let numbers = numbers(program, ranges);
    let of = |range: &Range<InstructionIndex>| {
        let targets = program.successors(InstructionIndex(range.end.0 - 1)).rev();
        targets.map(|target| numbers[target.index()]).collect()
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
    let edges = (0..).zip(successors(program, &ranges));
    let edges = edges.flat_map(|(from, targets)| targets.into_iter().map(move |to| (from, to)));
    let graph = digraph(ranges.len(), edges);
    let mut search = DfsPostOrder::new(&graph, NodeIndex::new(0));
    let postorder = std::iter::from_fn(|| search.next(&graph));
    let mut reached: Ranges = postorder.map(|node| ranges[node.index()].clone()).collect();
    reached.reverse();
    reached
}

/// Places blocks, which it knows by their numbers in reverse postorder.
struct Order<'a> {
    ranges: &'a Ranges,
    successors: &'a [SmallVec<[u32; 2]>],
    blocks: Vec<BasicBlock>,
}

impl Order<'_> {
    /// `members`, ascending, are the whole graph, or all but the head of the last of `loops`.
    fn place(&mut self, members: &[u32], loops: &[BlockId]) {
        if loops.len() == limits::COUNTED_LOOP_DEPTH {
            return members.iter().for_each(|&member| self.push(member, loops));
        }
        for component in self.components(members) {
            let (first, head) = (component[0], self.blocks.len());
            if component.len() == 1 && !self.successors[first as usize].contains(&first) {
                self.push(first, loops);
                continue;
            }
            let loops = [loops, &[BlockId(head as u32)]].concat();
            self.push(first, &loops);
            self.place(&component[1..], &loops);
            self.blocks[head].heads_a_nest =
                self.blocks[head..].iter().any(|block| block.loops.len() > loops.len());
        }
    }

    fn push(&mut self, member: u32, loops: &[BlockId]) {
        let instructions = self.ranges[member as usize].clone();
        self.blocks.push(BasicBlock { instructions, loops: loops.into(), heads_a_nest: false });
    }

    /// Each ascending. Sorted by their first members, they are in topological order.
    fn components(&self, members: &[u32]) -> Vec<SmallVec<[u32; 4]>> {
        let edges = (0..).zip(members).flat_map(|(from, &member)| {
            let targets = self.successors[member as usize].iter();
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
