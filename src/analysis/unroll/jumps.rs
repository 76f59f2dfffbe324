//! Jumps and branches, and what each arm learns from having been taken.

use super::cell::Cell;
use super::checks::Condition;
use super::inference::{Inference, Narrowed};
use super::node::Node;
use super::open_loops::Jump;
use super::path::{PathState, Stop};
use super::unroller::Unroller;
use super::work;
use crate::analysis::facts::{Cases, Facts, given_comparison, in_any};
use crate::analysis::ir::Edge;
use crate::analysis::reached::{self, Optimisation};
use crate::circuit::Primitive::Sub;
use crate::isa::{Comparison, Instruction, InstructionIndex, LoopPart};
use crate::machine::{Status, Width};

/// A test that some runs of a path pass, and others do not.
pub struct Fork {
    holds: Condition,
    /// What the runs that fail it know afterwards, and what those that pass it know.
    arms: [Narrowed; 2],
}

/// A tested word is followed back through this many operations in search of its cases.
const OPERATIONS_IN_TEST: u32 = 3;

impl Unroller<'_> {
    /// Sends `path`, which is at `node`, on to the block that starts at `target`.
    #[inline]
    pub(super) fn go_to(
        &mut self,
        mut node: Node,
        path: PathState,
        target: InstructionIndex,
    ) -> Result<(), Stop> {
        let (graph, block) = (self.setting.graph, self.setting.graph.starting_at(target));
        if let (Some(depth), Some(open_loops)) = (node.advance(graph, block), &mut self.open_loops)
        {
            let head = graph[block].loops[depth];
            open_loops.start_iteration(
                (path.calls.context(), head),
                node.iteration(depth),
                path.at,
            )?;
        }
        self.wait(node, path, target)
    }

    /// Leaves `path` at `node`, whose block starts at `target`, until that is the least.
    #[inline]
    pub(super) fn wait(
        &mut self,
        node: Node,
        mut path: PathState,
        target: InstructionIndex,
    ) -> Result<(), Stop> {
        path.counters.leave_to(self.setting.program.depths[target.index()]);
        if let Some(node) = self.queue.push(node, path) {
            let crowd = self.queue.crowded(&node).take_crowd();
            let merged = self.merge_alike(crowd, node.block())?;
            self.queue.crowded(&node).settle(merged);
        }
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
            let counter = Facts::exactly(Width::W64, counter);
            let sides = [&counter; 2];
            let jump = Jump { at: path.at, targets: [body, exit], sides, is_decided: true };
            open_loops.note_jump(self.setting.graph, node, path.calls.context(), jump);
        }
    }

    /// `targets` are where the path goes on if the jump is not taken, and if it is.
    #[inline]
    pub(super) fn branch(
        &mut self,
        node: Node,
        path: PathState,
        (comparison, right): (Comparison, Cell),
        targets: [InstructionIndex; 2],
    ) -> Result<(), Stop> {
        let left = path.accumulator;
        let fork = self.fork(&path, comparison, [left, right]);
        if let Some(open_loops) = &mut self.open_loops {
            let sides = [&left.facts, &right.facts];
            let jump = Jump { at: path.at, targets, sides, is_decided: fork.is_err() };
            open_loops.note_jump(self.setting.graph, &node, path.calls.context(), jump);
        }
        let fork = match fork {
            Ok(fork) => *fork,
            Err(is_taken) => return self.go_to(node, path, targets[usize::from(is_taken)]),
        };
        let aborts = targets.map(|target| self.setting.program[target] == Instruction::Trap);
        if aborts[0] != aborts[1] && Some(path.cost) != self.setting.budget {
            return self.abort_unless(node, path, fork, targets, aborts[0]);
        }
        let [not_taken, taken] = self.split(path, fork, targets)?;
        self.go_to(node.clone(), not_taken, targets[0])?;
        self.go_to(node, taken, targets[1])
    }

    /// Where one of the `targets` is a `TRAP`, the jump is a check and needs no arm for it. The path
    /// goes on with the runs for which the test gives `answer`.
    fn abort_unless(
        &mut self,
        node: Node,
        mut path: PathState,
        fork: Fork,
        targets: [InstructionIndex; 2],
        answer: bool,
    ) -> Result<(), Stop> {
        let (trap, target) = (targets[usize::from(!answer)], targets[usize::from(answer)]);
        reached::note(Optimisation::TrapAsCheck);
        *self.body.visits.entry(trap..trap + 1).or_default() += 1;
        let jump = std::mem::replace(&mut path.at, trap);
        self.mark(&path, Status::Aborted);
        path.at = jump;
        let failed = Condition { inverted: fork.holds.inverted != answer, ..fork.holds };
        self.leave_if(&mut path, failed, Status::Aborted, target);
        self.learn_all(&mut path, &fork.arms[usize::from(answer)]);
        self.go_to(node, path, target)
    }

    /// Ends the segment of `path` with a branch. Returns the runs that fail the test and those that
    /// pass it, whose segments start with `targets`.
    pub(super) fn split(
        &mut self,
        mut path: PathState,
        fork: Fork,
        targets: [InstructionIndex; 2],
    ) -> Result<[PathState; 2], Stop> {
        self.spend(work::PATH)?;
        (path.time, self.has_branched) = (path.time + 1, true);
        let (taken, not_taken) = (self.flag(&fork.holds), self.body.next_segment());
        self.close(&path, Edge::Branch { taken, not_taken });
        let mut paths = [path.clone(), path];
        for ((path, target), arm) in paths.iter_mut().zip(targets).zip(&fork.arms) {
            self.open(path, target);
            self.learn_all(path, arm);
        }
        Ok(paths)
    }

    fn learn_all(&mut self, path: &mut PathState, narrowed: &[Cell]) {
        for &word in narrowed {
            match path.is_unstored && word.source == path.accumulator.source {
                true => path.accumulator = word,
                false => self.learn(path, word),
            }
        }
    }

    /// The test whether `comparison` holds of `sides`, or else its answer for every run.
    #[inline]
    pub(super) fn fork(
        &mut self,
        path: &PathState,
        comparison: Comparison,
        sides: [Cell; 2],
    ) -> Result<Box<Fork>, bool> {
        match sides.map(|side| side.word()) {
            [Some(left), Some(right)] => Err(comparison.holds(self.setting.width, left, right)),
            _ => self.fork_on_unknown(path, comparison, sides),
        }
    }

    fn fork_on_unknown(
        &mut self,
        path: &PathState,
        comparison: Comparison,
        mut sides: [Cell; 2],
    ) -> Result<Box<Fork>, bool> {
        let [left, right] = sides;
        let cases = match right.word() {
            Some(_) => self.cases(path, left, OPERATIONS_IN_TEST),
            None => Cases::new(),
        };
        let not_taken = self.arm(path, comparison.opposite(), sides, &cases).ok_or(true)?;
        let taken = self.arm(path, comparison, sides, &cases).ok_or(false)?;
        // To test for equality needs no difference, so that is often dead.
        if let (Comparison::Eq | Comparison::Ne, Some(0)) = (comparison, right.word())
            && path.is_unstored
            && let Some((Sub, [first, second, _])) = self.definition(&left)
        {
            sides =
                [first, second].map(|it| path.informed(self.setting.width, self.argument_cell(it)));
        }
        let holds = self.compare(path, comparison, sides[0], sides[1]);
        holds.decided().map_or_else(|| Ok(Box::new(Fork { holds, arms: [not_taken, taken] })), Err)
    }

    /// What the runs of `path` know for which `comparison` holds, if there are any. `cases` are
    /// those of the left side.
    fn arm(
        &self,
        path: &PathState,
        comparison: Comparison,
        sides: [Cell; 2],
        cases: &[Facts],
    ) -> Option<Narrowed> {
        let mut inference = Inference::new(self, path);
        if cases.len() > 1 {
            reached::note(Optimisation::TestOfCases);
            let given =
                |case| given_comparison(self.setting.width, comparison, [case, &sides[1].facts]);
            inference.narrow(sides[0], &in_any(cases.iter().filter_map(given).map(|it| it[0]))?)?;
        }
        inference.compare(comparison, sides)?;
        Some(inference.finish())
    }
}
