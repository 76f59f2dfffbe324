//! Conditions, and the checks that leave for a trap on one.

use super::cell::Cell;
use super::path::{Cut, PathState};
use super::unroller::Unroller;
use crate::analysis::ir::{Action, Edge, Flag};
use crate::circuit::Primitive::{Less, LessU};
use crate::isa::{Comparison, InstructionIndex};
use crate::machine::Status;

/// One bit of a word, or its inverse.
#[derive(Clone, Copy)]
pub struct Condition {
    pub word: Cell,
    pub bit: u32,
    pub inverted: bool,
}

impl Condition {
    /// The condition that `word`, which is 1 or 0, is `answer`.
    pub fn that(word: Cell, answer: bool) -> Condition {
        Condition { word, bit: 0, inverted: !answer }
    }

    pub fn decided(&self) -> Option<bool> {
        self.word.facts.known.bit(self.bit).map(|bit| bit != self.inverted)
    }
}

impl Unroller<'_> {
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

    pub(super) fn flag(&self, &Condition { word, bit, inverted }: &Condition) -> Flag {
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
        self.leave_if(path, failed, trap, path.at);
        Ok(())
    }

    /// Ends the segment of `path` with a check. The next one starts with the instruction `at`.
    pub(super) fn leave_if(
        &mut self,
        path: &mut PathState,
        failed: Condition,
        trap: Status,
        at: InstructionIndex,
    ) {
        let (failed, passed) = (self.flag(&failed), self.body.next_segment());
        self.close(path, Edge::Check { failed, trap, passed });
        self.open(path, at);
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
