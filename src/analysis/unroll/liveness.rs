//! Which working cells may still be read. A merge leaves out the others, of which compiled code has
//! hundreds. Demand would drop their moves too, but only after they had been made and priced.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::stack::CallStack;
use crate::analysis::graph::{BlockId, Graph};
use crate::isa::{Address, Instruction, InstructionIndex, Place, Region};
use crate::limits;
use crate::program::Program;

/// With more calls open, a cell that is read after any call counts as live.
const SEARCHED_FRAMES: usize = 16;

/// Where one cell may be read before it is written, without a return in between.
#[derive(Default)]
struct Live {
    /// The blocks at whose start that holds, ascending.
    blocks: Vec<BlockId>,
    /// Whether some call returns to one of them.
    is_after_call: bool,
}

/// It knows the `.data` variables of one word. Any other word counts as live everywhere.
pub struct Liveness(FxHashMap<Address, Live>);

/// The first thing that a block does with a cell.
#[derive(Clone, Copy)]
struct Touch {
    block: BlockId,
    reads: bool,
}

impl Liveness {
    pub fn of(program: &Program, graph: &Graph) -> Liveness {
        let count = graph.blocks().count();
        let mut predecessors = vec![SmallVec::<[BlockId; 2]>::new(); count];
        let mut is_after_call = vec![false; count];
        for (block, content) in graph.blocks() {
            let last = InstructionIndex(content.instructions.end.0 - 1);
            for next in program.successors(last) {
                predecessors[graph.starting_at(next).index()].push(block);
            }
            if let Instruction::Call(_) = program[last] {
                is_after_call[graph.starting_at(last + 1).index()] = true;
            }
        }

        // For each block, the last cell for which it was settled as live or as dead.
        let mut settled = vec![None; count];
        let (mut cells, mut work) = (FxHashMap::default(), 0);
        for (cell, touches) in touches(program, graph) {
            touches.iter().for_each(|touch| settled[touch.block.index()] = Some(cell));
            let mut blocks =
                Vec::from_iter(touches.iter().filter(|it| it.reads).map(|it| it.block));
            let mut searched = 0;
            while let Some(&block) = blocks.get(searched) {
                let earlier = &predecessors[block.index()];
                let is_new = |it: &&BlockId| settled[it.index()].replace(cell) != Some(cell);
                blocks.extend(earlier.iter().filter(is_new));
                (searched, work) = (searched + 1, work + earlier.len());
            }
            blocks.sort_unstable();
            let is_after_call = blocks.iter().any(|block| is_after_call[block.index()]);
            cells.insert(cell, Live { blocks, is_after_call });
            if work > limits::LIVENESS_WORK {
                break;
            }
        }
        Liveness(cells)
    }

    /// Whether a run may read `address` before it writes it, if it goes on with `block` and has
    /// `calls` open. A run that has halted has no block.
    pub fn is_live(
        &self,
        graph: &Graph,
        address: Address,
        block: Option<BlockId>,
        calls: &CallStack,
    ) -> bool {
        let Some(live) = self.0.get(&address) else { return true };
        let Some(block) = block else { return false };
        let is_live_at = |block: BlockId| live.blocks.binary_search(&block).is_ok();
        let is_live_after_return = || {
            let mut frames = calls.frames().enumerate();
            !calls.codes().is_empty()
                || frames.any(|(depth, frame)| {
                    depth == SEARCHED_FRAMES || is_live_at(graph.starting_at(frame.site.next))
                })
        };
        is_live_at(block) || live.is_after_call && is_live_after_return()
    }
}

/// For each working cell, the blocks that touch it.
fn touches(program: &Program, graph: &Graph) -> FxHashMap<Address, Vec<Touch>> {
    let cells = program.variables_in(Region::Data).filter(|variable| variable.shape.words() == 1);
    let mut touches: FxHashMap<_, Vec<Touch>> = cells.map(|it| (it.address, Vec::new())).collect();
    for (block, content) in graph.blocks() {
        let mut touch = |place: &Place, reads: bool| {
            let Some(touches) = touches.get_mut(&place.variable_address()) else { return };
            if touches.last().is_none_or(|last| last.block != block) {
                touches.push(Touch { block, reads });
            }
        };
        for at in InstructionIndex::each(content.instructions.clone()) {
            match &program[at] {
                Instruction::Store(cell @ Place::Cell(..)) => touch(cell, false),
                other => other.places().for_each(|it| visit_places(it, &mut |it| touch(it, true))),
            }
        }
    }
    touches
}

/// Shows `visit` a place, and those in its indices.
fn visit_places(place: &Place, visit: &mut impl FnMut(&Place)) {
    visit(place);
    if let Place::Element(element) = place {
        let terms = element.indices.iter().flat_map(|index| &index.terms);
        terms.for_each(|term| visit_places(&term.source, visit));
    }
}
