//! What the jumps alone tell: whether a path runs past the end, and the warnings about paths.

use super::Linter;
use crate::isa::{Instruction, InstructionIndex, LoopPart, Region};
use crate::program::paths::{jumps_back, reachable};
use crate::syntax::{Code, Diagnostic, Span};
use crate::text::counted;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, Reversed};

impl Linter<'_, '_> {
    /// Returns which instructions a path from the first one reaches.
    pub(super) fn check_flow(&mut self) -> Vec<bool> {
        let instructions = self.instructions;
        let end = instructions.len();
        if end == 0 && !self.reporter.diagnostics.has_errors() {
            let start = Span { file: 0, start: 0, end: 0 };
            let error =
                Diagnostic::new(Code::RunsPastEnd, start, "the program has no instructions");
            self.reporter.report(0, error.help("the shortest program is `HALT`"));
        }
        let reachable = reachable(instructions);
        let mut leaving = (0..end).rev().filter(|&at| reachable[at]);
        if let Some(at) = leaving.find(|&at| successors(instructions, at).any(|next| next == end))
            && !self.reporter.incomplete
        {
            self.report_running_past_end(at);
        }
        reachable
    }

    fn report_running_past_end(&mut self, at: usize) {
        let instructions = self.instructions;
        let falls = at + 1 == instructions.len() && instructions[at].falls_through();
        let falls = falls || matches!(instructions[at], Instruction::Loop(..));
        let label = if falls { "nothing follows this" } else { "no instruction follows its label" };
        let text = &self.table.sources[0].text;
        let end = Span { file: 0, start: text.len() as u32, end: text.len() as u32 };
        let halt = if text.ends_with(['\n', '\r']) { "        HALT\n" } else { "\n        HALT\n" };
        let error = Diagnostic::new(
            Code::RunsPastEnd,
            None,
            "the program can run past its last instruction",
        );
        self.reporter.report_at(at, error.label(label).fix("end it with `HALT`", end, halt));
    }

    pub(super) fn warn_of_flow(&mut self, reachable: &[bool]) {
        let (instructions, layout) = (self.instructions, self.layout);
        let mut at = 0;
        for run in reachable.chunk_by(|first, second| first == second) {
            // A body that always leaves its loop is as good as any.
            let is_written = |&at: &usize| !matches!(instructions[at], Instruction::Loop(..));
            let mut dead = (at..at + run.len()).filter(|_| !run[0]).filter(is_written);
            if let Some(first) = dead.next() {
                let label = format!(
                    "no path leads to {} from here on",
                    counted(1 + dead.count(), "instruction")
                );
                let warning = Diagnostic::new(Code::Unreachable, None, "unreachable code");
                self.reporter
                    .report_at(first, warning.label(label).help("remove it, or jump to it"));
            }
            at += run.len();
        }
        let has_outputs =
            layout.variables.iter().flatten().any(|variable| variable.region == Region::Output);
        self.warn_of_unset_accumulator(has_outputs);
        if jumps_back(instructions) {
            self.warn_of_endless_loops(reachable);
        }
    }

    /// It follows the one path from the start that no test decides, through each loop's first
    /// iteration, as far as the first instruction that sets or reads the accumulator.
    fn warn_of_unset_accumulator(&mut self, has_outputs: bool) {
        let instructions = self.instructions;
        let path = std::iter::successors(Some(0), |&at: &usize| match instructions[at] {
            Instruction::Jump(target) | Instruction::Call(target) => Some(target.index()),
            Instruction::Loop(LoopPart::Next { head }, _) => {
                instructions[head.index()].target().map(InstructionIndex::index)
            }
            Instruction::Loop(..) => Some(at + 1),
            _ => None,
        });
        let first = path.take(instructions.len()).last().unwrap_or(0);
        match instructions[first] {
            Instruction::Load(_) | Instruction::Jump(_) | Instruction::Loop(..) => {}
            Instruction::LoadBytes(..) | Instruction::Call(_) => {}
            Instruction::Return | Instruction::Trap => {}
            Instruction::Halt if has_outputs => {}
            _ => {
                let message = "the accumulator is read before it is set";
                let warning = Diagnostic::new(Code::AccumulatorUnset, None, message)
                    .label("it is still 0 here")
                    .help("`LOAD` a value first: `LOAD #0` if 0 is what you mean");
                self.reporter.report_at(first, warning);
            }
        }
    }

    fn warn_of_endless_loops(&mut self, reachable: &[bool]) {
        let instructions = self.instructions;
        let end = instructions.len();
        // Each `HALT`, `TRAP` and `RET` leads to one node after the last instruction's.
        let edges = (0..end).filter(|&at| reachable[at]).flat_map(|at| {
            let halts = successors(instructions, at).next().is_none().then_some(end);
            successors(instructions, at).chain(halts).map(move |next| (at as u32, next as u32))
        });
        let mut graph = DiGraph::<(), ()>::from_edges(edges);
        while graph.node_count() <= end {
            graph.add_node(());
        }
        let mut can_halt = Dfs::new(Reversed(&graph), NodeIndex::new(end));
        while can_halt.next(Reversed(&graph)).is_some() {}

        // From an instruction that cannot halt, any walk ends in a loop with no way out.
        let mut walk_of = vec![None; end];
        for start in (0..end).filter(|&at| reachable[at] && !can_halt.discovered.contains(at)) {
            let (mut at, mut last_jump_back) = (start, start);
            while walk_of[at].is_none() {
                walk_of[at] = Some(start as u32);
                let next = match instructions[at] {
                    // A `.for` ends, so it is not the loop to blame.
                    Instruction::Loop(LoopPart::Test { exit }, _) => exit.index(),
                    _ => successors(instructions, at).next().unwrap_or(at),
                };
                if next <= at {
                    last_jump_back = at;
                }
                at = next;
            }
            if walk_of[at] == Some(start as u32) && !self.reporter.diagnostics.is_full() {
                let warning = Diagnostic::new(Code::EndlessLoop, None, "this loop has no way out")
                    .label("no path from here reaches a `HALT`")
                    .help("leave it with a conditional jump, such as `JMPZ`");
                self.reporter.report_at(last_jump_back, warning);
            }
        }
    }
}

/// The number of instructions stands for the end.
fn successors(instructions: &[Instruction], at: usize) -> impl Iterator<Item = usize> + use<> {
    instructions[at].successors(InstructionIndex(at as u32)).map(InstructionIndex::index)
}
