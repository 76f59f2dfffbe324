//! Branches and checks, and what each arm learns from having been taken.

use smallvec::SmallVec;

use super::cell::Cell;
use super::path::{Cut, Derivation, PathState, Stop};
use super::queue::Node;
use super::unroller::{Unroller, work};
use crate::analysis::facts::{Facts, given_comparison, given_result, opposite};
use crate::analysis::ir::{Action, Edge, Flag};
use crate::circuit::KnownBits;
use crate::circuit::Primitive::{Less, LessU};
use crate::isa::{BinaryOp, Comparison, InstructionIndex, LoopPart};
use crate::machine::Status;

/// One bit of a word, or its inverse.
#[derive(Clone, Copy)]
pub struct Condition {
    pub word: Cell,
    pub bit: u32,
    pub inverted: bool,
}

impl Condition {
    /// That `word`, which is 1 or 0, is `answer`.
    pub fn that(word: Cell, answer: bool) -> Condition {
        Condition { word, bit: 0, inverted: !answer }
    }

    fn decided(&self) -> Option<bool> {
        self.word.facts.known.bit(self.bit).map(|bit| bit != self.inverted)
    }
}

/// What a path knows on one arm of a branch.
struct Arm {
    accumulator: Facts,
    constraints: SmallVec<[Cell; 4]>,
}

impl Unroller<'_> {
    /// Sends `path`, which is at `node`, on to the block that starts at `target`.
    #[inline]
    pub(super) fn go_to(
        &mut self,
        mut node: Node,
        mut path: PathState,
        target: InstructionIndex,
    ) -> Result<(), Stop> {
        let block = self.setting.graph.starting_at(target);
        let mut loops = &self.setting.graph[block].loops[..];
        if self.single_counter.is_some() && loops.first() == self.single_counter.as_ref() {
            loops = &loops[..1];
        }
        let new_iteration = node.advance(loops, block);
        if let (Some(depth), Some(open_loops)) = (new_iteration, &mut self.open_loops) {
            open_loops.start_iteration(loops[depth], node.iteration(depth), path.at)?;
        }
        path.counters.leave_to(self.setting.program.depths[target.index()]);
        self.queue.push(node, path);
        Ok(())
    }

    /// A `.for` ends on constants, and its test shows that.
    #[inline]
    pub(super) fn note_iteration(
        &mut self,
        node: &Node,
        path: &PathState,
        part: LoopPart,
        body: InstructionIndex,
    ) {
        if let (LoopPart::Test { exit }, Some(open_loops)) = (part, &mut self.open_loops) {
            let counter = path.counters.values().last().map_or(0, |&counter| counter as u64);
            let tested = Some([KnownBits::exactly(counter); 2]);
            open_loops.note_jump(self.setting.graph, node, path.at, [body, exit], tested);
        }
    }

    /// `targets` are where the path goes on if the jump is not taken, and if it is.
    #[inline]
    pub(super) fn branch(
        &mut self,
        node: Node,
        mut path: PathState,
        (comparison, right): (Comparison, Cell),
        targets: [InstructionIndex; 2],
    ) -> Result<(), Stop> {
        let left = path.accumulator;
        let fork = match (left.word(), right.word()) {
            (Some(left), Some(right)) => Err(comparison.holds(self.setting.width, left, right)),
            _ => self.fork(&path, comparison, right),
        };
        if let Some(open_loops) = &mut self.open_loops {
            let tested = fork.is_err().then_some([left.facts.known, right.facts.known]);
            open_loops.note_jump(self.setting.graph, &node, path.at, targets, tested);
        }
        let (taken, arms) = match fork {
            Ok(fork) => *fork,
            Err(is_taken) => return self.go_to(node, path, targets[usize::from(is_taken)]),
        };

        self.spend(work::PATH)?;
        path.time += 1;
        let (taken, not_taken) = (self.flag(&taken), self.body.next_segment());
        self.close(&path, Edge::Branch { taken, not_taken });
        let paths = [(node.clone(), path.clone()), (node, path)];
        for (((node, mut path), target), arm) in paths.into_iter().zip(targets).zip(arms) {
            self.open(&mut path, target);
            arm.constraints.into_iter().for_each(|cell| self.learn(&mut path, cell));
            path.accumulator.facts = arm.accumulator;
            self.go_to(node, path, target)?;
        }
        Ok(())
    }

    /// The condition and the two arms, or else whether every run takes the jump.
    fn fork(
        &mut self,
        path: &PathState,
        comparison: Comparison,
        right: Cell,
    ) -> Result<Box<(Condition, [Arm; 2])>, bool> {
        let not_taken = self.arm(path, opposite(comparison), right).ok_or(true)?;
        let taken = self.arm(path, comparison, right).ok_or(false)?;
        let [left, right] = match path.derivation {
            // To test for equality needs no difference, so that is often dead.
            Some(Derivation { op: BinaryOp::Sub, operands, is_stored: false })
                if matches!(comparison, Comparison::Eq | Comparison::Ne)
                    && right.word() == Some(0) =>
            {
                operands
            }
            _ => [path.accumulator, right],
        };
        let condition = self.compare(path, comparison, left, right);
        condition.decided().map_or_else(|| Ok(Box::new((condition, [not_taken, taken]))), Err)
    }

    /// `None` if no run of `path` compares so.
    fn arm(&self, path: &PathState, comparison: Comparison, right: Cell) -> Option<Arm> {
        let (width, left) = (self.setting.width, path.accumulator);
        let mut sides = given_comparison(width, comparison, [&left.facts, &right.facts])?;
        if !comparison.holds(width, 0, 0) {
            sides = self.alternatives.given_unequal(width, [left, right], sides)?;
        }
        let [accumulator, other] = sides;
        let mut constraints = SmallVec::new();
        let mut find = |cell: Cell, facts: Facts| {
            constraints.extend((facts != cell.facts).then_some(Cell { facts, ..cell }));
        };
        find(right, other);
        if let Some(Derivation { op, operands, .. }) = path.derivation {
            let operands = operands.map(|cell| path.informed(width, cell));
            let mut narrowed =
                given_result(width, op, operands.each_ref().map(|it| &it.facts), &accumulator)?;
            let is_never_zero = right.word().is_some_and(|word| !comparison.holds(width, 0, word));
            if is_never_zero && matches!(op, BinaryOp::Sub | BinaryOp::Xor) {
                narrowed = self.alternatives.given_unequal(width, operands, narrowed)?;
            }
            operands.into_iter().zip(narrowed).for_each(|(cell, facts)| find(cell, facts));
        }
        if path.derivation.is_none_or(|derivation| derivation.is_stored) {
            find(left, accumulator);
        }
        Some(Arm { accumulator, constraints })
    }

    pub(super) fn compare(
        &mut self,
        path: &PathState,
        comparison: Comparison,
        left: Cell,
        right: Cell,
    ) -> Condition {
        use Comparison::*;
        let (order, first, second, answer) = match comparison {
            Eq | Ne => return Condition::that(self.is_equal(path, left, right), comparison == Eq),
            Lt | Ge if right.word() == Some(0) => {
                let bit = self.setting.width.bits() - 1;
                return Condition { word: left, bit, inverted: comparison == Ge };
            }
            Lt | Ge => (Less, left, right, comparison == Lt),
            Gt | Le => (Less, right, left, comparison == Gt),
            LtU | GeU => (LessU, left, right, comparison == LtU),
            GtU | LeU => (LessU, right, left, comparison == GtU),
        };
        Condition::that(self.binary(path, order, first, second), answer)
    }

    fn flag(&self, &Condition { word, bit, inverted }: &Condition) -> Flag {
        Flag { source: self.source(&word), bit: bit as u8, inverted }
    }

    /// Traps if `failed` holds. What follows is on a branch of its own: otherwise an evaluator
    /// could pass the check and go on.
    pub(super) fn check(
        &mut self,
        path: &mut PathState,
        failed: Condition,
        trap: Status,
    ) -> Result<(), Cut> {
        match failed.decided() {
            Some(true) => return Err(Cut::Trap(trap)),
            Some(false) => return Ok(()),
            None => {}
        }
        self.mark(path, trap);
        let (failed, passed) = (self.flag(&failed), self.body.next_segment());
        self.close(path, Edge::Check { failed, trap, passed });
        self.open(path, path.at);
        Ok(())
    }

    /// [`check`](Self::check) on a word that is 1 or 0. An equal check is then known to pass.
    pub(super) fn require(
        &mut self,
        path: &mut PathState,
        word: Cell,
        answer: bool,
        trap: Status,
    ) -> Result<(), Cut> {
        self.check(path, Condition::that(word, !answer), trap)?;
        self.learn(path, Cell { facts: self.constant(answer.into()).facts, ..word });
        Ok(())
    }

    pub(super) fn check_divisor(&mut self, path: &mut PathState, divisor: Cell) -> Result<(), Cut> {
        let is_zero = match divisor.word() {
            Some(word) => self.constant((word == 0).into()),
            None => self.is_zero(path, divisor),
        };
        self.require(path, is_zero, false, Status::DivisionByZero)
    }

    pub(super) fn mark(&mut self, path: &PathState, trap: Status) {
        self.body.traps[usize::from(trap.code())].get_or_insert(path.at);
        self.record(path, Action::Mark, 0);
    }
}
