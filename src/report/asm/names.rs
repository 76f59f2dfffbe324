//! Names that all differ. Macros and translations have their own, so a program's need not.

use super::circuits::Circuits;
use crate::isa::{Instruction, InstructionIndex, Place, Region};
use crate::program::Program;
use rustc_hash::FxHashSet;

pub struct Names {
    /// In step with the program's. `None` for working memory that no instruction uses.
    pub variables: Vec<Option<String>>,
    /// The instructions that have a label, in order.
    targets: Vec<InstructionIndex>,
    /// What the number of a label follows, and that of a counter.
    label_prefix: String,
    counter_prefix: String,
    pub circuits: Circuits,
}

impl Names {
    pub fn of(program: &Program, kept: &[InstructionIndex]) -> Names {
        let instructions = || kept.iter().map(|&at| &program[at]);
        let (mut used, mut waiting) = (FxHashSet::default(), Vec::new());
        for instruction in instructions() {
            waiting.extend(instruction.places());
            while let Some(place) = waiting.pop() {
                used.insert(program.variable_at(place.variable_address()).address);
                if let Place::Element(element) = place {
                    let terms = element.indices.iter().flat_map(|index| &index.terms);
                    waiting.extend(terms.map(|term| &term.source));
                }
            }
        }

        // The world outside knows all but working memory by name, so that is what gives way.
        let own = FxHashSet::from_iter(program.variables.iter().map(|it| it.name.as_str()));
        let known = program.variables.iter().filter(|it| it.region != Region::Data);
        let mut taken = FxHashSet::from_iter(known.map(|it| it.name.as_str()));
        let mut serials = 1u64..;
        let variables = Vec::from_iter(program.variables.iter().map(|it| match it.region {
            Region::Data if !used.contains(&it.address) => None,
            Region::Data if !taken.insert(&it.name) => {
                let stem = String::from_iter(it.name.chars().take(STEM_CHARACTERS));
                let mut numbered = serials.by_ref().map(|serial| format!("{stem}_{serial}"));
                numbered.find(|name| !own.contains(name.as_str()))
            }
            _ => Some(it.name.clone()),
        }));

        let jumps = instructions().filter(|it| !matches!(it, Instruction::Loop(..)));
        let mut targets = Vec::from_iter(jumps.filter_map(Instruction::target));
        targets.sort_unstable();
        targets.dedup();
        let [label_prefix, counter_prefix] = ['L', 'i'].map(|it| free_prefix(it, &variables));
        let circuits = Circuits::of(instructions(), free_prefix('C', &variables));
        Names { circuits, variables, targets, label_prefix, counter_prefix }
    }

    pub fn label(&self, at: InstructionIndex) -> Option<String> {
        let number = self.targets.binary_search(&at).ok()?;
        Some(format!("{}{number}", self.label_prefix))
    }

    pub fn counter(&self, depth: u8) -> String {
        format!("{}{depth}", self.counter_prefix)
    }
}

/// A renamed variable keeps so many characters, so that its name cannot get too long.
const STEM_CHARACTERS: usize = 40;

/// `letter`, as often as it takes that no variable is named like it with digits after it.
fn free_prefix(letter: char, variables: &[Option<String>]) -> String {
    let stems = variables.iter().flatten().filter(|it| it.ends_with(|c: char| c.is_ascii_digit()));
    let stems =
        FxHashSet::from_iter(stems.map(|it| it.trim_end_matches(|c: char| c.is_ascii_digit())));
    let mut prefix = letter.to_string();
    while stems.contains(prefix.as_str()) {
        prefix.push(letter);
    }
    prefix
}
