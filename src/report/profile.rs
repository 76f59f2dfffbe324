//! `vramrun --plain --profile`: where a run spends its instructions.

use super::{grouped, instruction, place_of, share};
use crate::isa::InstructionIndex;
use crate::limits;
use crate::program::{Imported, Program, Step};
use crate::text::printable;
use std::cmp::Reverse;
use std::collections::BTreeMap;

pub struct Profile<'a> {
    program: &'a Program,
    /// How often each instruction was executed.
    counts: Vec<u64>,
}

impl<'a> Profile<'a> {
    pub fn new(program: &'a Program) -> Profile<'a> {
        Profile { program, counts: vec![0; program.instructions.len()] }
    }

    #[inline]
    pub fn count(&mut self, step: Step) {
        self.counts[step.at.index()] += 1;
    }

    /// A table of the busiest imported functions or layers, if any ran, and one of the busiest lines.
    pub fn tables(&self) -> String {
        let program = self.program;
        let parts = self.totals(|at| {
            let Imported { file, part, .. } = program.origins.imported(at)?;
            Some((file, part))
        });
        let lines = self.totals(|at| match program.origins.imported(at) {
            Some(imported) => Some((None, Some((imported.part, imported.line?)))),
            None => Some((Some(program.lines[at.index()]), None)),
        });
        let part = |at| {
            let imported = program.origins.imported(at).expect("only those were counted");
            printable(&Imported { line: None, ..imported }.to_string()).into_owned()
        };
        let line = |at| match program.origins.imported(at) {
            Some(_) => place_of(program, at),
            None => {
                let text = instruction(program, at, limits::QUOTED_CHARACTERS);
                format!("{}  {text}", place_of(program, at))
            }
        };
        self.table("function or layer", &parts, part) + &self.table("line", &lines, line)
    }

    /// For each group of instructions with one key, busiest first: its count and its first member.
    fn totals<Key: Ord>(
        &self,
        key: impl Fn(InstructionIndex) -> Option<Key>,
    ) -> Vec<(u64, InstructionIndex)> {
        let mut groups = BTreeMap::new();
        for (at, &count) in (0..).map(InstructionIndex).zip(&self.counts) {
            if let Some(key) = (count > 0).then(|| key(at)).flatten() {
                groups.entry(key).or_insert((0, at)).0 += count;
            }
        }
        let mut totals = Vec::from_iter(groups.into_values());
        totals.sort_unstable_by_key(|&(count, at)| (Reverse(count), at));
        totals
    }

    fn table(
        &self,
        heading: &str,
        totals: &[(u64, InstructionIndex)],
        name: impl Fn(InstructionIndex) -> String,
    ) -> String {
        if totals.is_empty() {
            return String::new();
        }
        let whole = self.counts.iter().sum();
        let row = |count, name: &str| {
            format!("{:>15}  {:>6}  {name}\n", grouped(count), share(count, whole))
        };
        let (shown, rest) = totals.split_at(totals.len().min(limits::PROFILE_ROWS));
        let mut text = format!("{:>15}  {:>6}  {heading}\n", "instructions", "share");
        text.extend(shown.iter().map(|&(count, at)| row(count, &name(at))));
        if !rest.is_empty() {
            text +=
                &row(rest.iter().map(|(count, _)| count).sum(), &format!("{} others", rest.len()));
        }
        text
    }
}
