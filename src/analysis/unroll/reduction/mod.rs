//! Reductions: `.for` loops that add up constant multiples, as dot products and convolutions do.
//!
//! Such a loop is executed whole, on [linear forms](linear), and leaves one `Sum` operation for each
//! of its results, in place of two operations for each product. That is an attempt on a copy of the
//! path. It is given up at the first thing that does not fit, and the loop is then unrolled as any
//! other: all that the attempt can have left behind is dead operations.

mod algebra;
mod attempt;
mod linear;
mod results;

use std::ops::Range;

use self::attempt::Attempt;
use super::attempts::Reductions;
use super::path::{PathState, Stop};
use super::unroller::Unroller;
use super::work;
use crate::isa::{BinaryOp, Instruction, InstructionIndex, LoopPart};

/// How many more attempts at a loop may fail than have succeeded. The first sums of a padded
/// convolution can be too short to be worth an operation.
const SPARE_FAILURES: u32 = 3;

/// Longer loops are not looked at, so that looking at every loop of a nest stays cheap.
const LONGEST_LOOP: u32 = 4096;

impl Unroller<'_> {
    /// If `path` is about to enter a reduction, takes it through that, and returns where it goes on.
    #[inline]
    pub(super) fn reduce(
        &mut self,
        path: &mut PathState,
        part: LoopPart,
    ) -> Result<Option<InstructionIndex>, Stop> {
        if part == LoopPart::Enter { self.reduce_loop(path) } else { Ok(None) }
    }

    fn reduce_loop(&mut self, path: &mut PathState) -> Result<Option<InstructionIndex>, Stop> {
        let (setting, enter) = (self.setting, path.at);
        let Some(exit) = setting.program[enter + 1].target() else { return Ok(None) };
        let Reductions { credit, arena } = &mut *setting.reductions.borrow_mut();
        let at_first = || if self.may_reduce(enter..exit) { SPARE_FAILURES } else { 0 };
        let credit = credit.entry(enter).or_insert_with(at_first);
        if *credit == 0 {
            return Ok(None);
        }
        let after = Attempt::new(self, path.clone(), enter..exit, arena).run();
        self.spend(0)?;
        let Some(after) = after else {
            *credit -= 1;
            return Ok(None);
        };
        *credit += 1;
        let before = std::mem::replace(path, PathState { at: enter, ..after });
        // The nodes that the attempt copied only take the place of these.
        self.tally.freed += work::TRIE_NODE_MADE * before.memory.release();
        Ok(Some(exit))
    }

    fn may_reduce(&self, whole: Range<InstructionIndex>) -> bool {
        let program = self.setting.program;
        let is_product = |at| matches!(program[at], Instruction::Compute(BinaryOp::Mul, _));
        whole.end - whole.start <= LONGEST_LOOP
            && !self.setting.options.summed_apart.iter().any(|at| whole.contains(at))
            && InstructionIndex::each(whole).any(is_product)
    }
}
