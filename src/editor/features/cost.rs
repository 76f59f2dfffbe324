//! What an instruction costs, as the real circuits and the plan count it.

use std::collections::HashSet;

use super::meanings;
use crate::analysis::{self, Methods, Options};
use crate::editor::workspace::Assembly;
use crate::isa::{Instruction, InstructionIndex, LoopPart, Mnemonic, Operand, Place};
use crate::machine::Width;
use crate::program::{Origin, Program};
use crate::report::{byte_size, share};
use crate::syntax::Span;
use crate::text::{counted, printable};

/// Paragraphs on the instruction whose mnemonic is at `span`.
pub fn of_instruction(assembly: &Assembly, mnemonic: Mnemonic, span: Span) -> Vec<String> {
    let width = assembly.loaded.width;
    // In a macro it stands for one instruction at each use. After an error there are none.
    let all = assembly.loaded.program.iter().flat_map(|program| &program.instructions);
    let written_here = (all.zip(&assembly.loaded.origins.instructions))
        .filter(|(_, origin)| origin.span.contains(span))
        .map(|(instruction, _)| instruction);
    let (mut immediates, mut longest_array) = (HashSet::new(), None);
    for instruction in written_here {
        immediates.insert(match instruction.sources() {
            &[Operand::Immediate(word)] => Some(word),
            _ => None,
        });
        longest_array = longest_array.max(instruction.place().and_then(Place::choices));
    }
    /// Measuring is quick, but a macro may be used with a million different immediates.
    const MOST_MEASURED: usize = 256;
    if immediates.is_empty() || immediates.len() > MOST_MEASURED {
        immediates = HashSet::from([None]);
    }
    let most = immediates.into_iter().map(|immediate| rows(mnemonic, width, immediate)).max();
    let mut cost = match most.unwrap_or(0) {
        _ if mnemonic == Mnemonic::Call => {
            "Cost: 1 of the budget, and all that it calls.".to_owned()
        }
        _ if mnemonic == Mnemonic::Rank => {
            "Cost: 1 of the budget, and rows by its list.".to_owned()
        }
        0 => "Cost: 1 of the budget, and no rows.".to_owned(),
        most => format!(
            "Cost: 1 of the budget, and up to {} at width {}. Known bits make it fewer.",
            counted(most, "row"),
            width.bits()
        ),
    };
    if matches!(mnemonic, Mnemonic::Branch(_) | Mnemonic::Compare(_)) {
        cost += " Unless the outcome is known, both ways are garbled.";
    }
    let indexing = longest_array.map(|words| indexing(mnemonic, words));
    [cost].into_iter().chain(indexing).chain(in_the_object(assembly, span)).collect()
}

/// Paragraphs on what the instruction, the use of a macro or the loop at `span` comes to, once the
/// planner has answered.
pub fn in_the_object(assembly: &Assembly, span: Span) -> Vec<String> {
    let (Some(planned), Some(program)) = (&assembly.planned, assembly.program()) else {
        return Vec::new();
    };
    let Some(costs) = &planned.costs else {
        return vec![
            "This program is too large to plan here: use `vramasm --emit listing`.".into(),
        ];
    };
    let here = instructions_at(program, span);
    if here.is_empty() {
        return Vec::new();
    }
    let (mut unrolled, mut bytes, mut methods) = (0, 0, Methods::default());
    for &at in &here {
        let usage = &costs.instructions[at.index()];
        unrolled += if matches!(program[at], Instruction::Loop(..)) { 0 } else { usage.unrolled };
        bytes += usage.cost.bytes;
        methods |= usage.methods;
    }
    let size = match bytes {
        0 => "no bytes: the work is free, or nothing needs its result".to_owned(),
        _ => format!(
            "{}, which is {} of the object's {}",
            byte_size(bytes),
            share(bytes, costs.object_bytes),
            byte_size(costs.object_bytes)
        ),
    };
    let total =
        format!("In this program it unrolls to {} and {size}.", counted(unrolled, "instruction"));
    let methods = methods.iter().map(|it| format!("- `{}`: {}", it.name(), meanings::method(it)));
    let methods = Some(Vec::from_iter(methods).join("\n")).filter(|list| !list.is_empty());
    let lost = here.iter().find_map(|at| costs.lost_indices.get(at)).map(|merge| {
        let place = assembly.place(program.origins.instructions[merge.index()].span);
        format!(
            "An index here stopped being known at `{}`, where ways merge.",
            printable(&place).replace('`', "'")
        )
    });
    [total].into_iter().chain(methods).chain(lost).collect()
}

/// Those that the statement at `span` gives rise to. For a `.for`, that is its body too.
fn instructions_at(program: &Program, span: Span) -> Vec<InstructionIndex> {
    let origins = &program.origins;
    let is_here = |origin: Origin| {
        origin.span.contains(span) || origins.uses(origin).any(|used| used.at.span.contains(span))
    };
    let mut body_end = InstructionIndex(0);
    let all = (0..).map(InstructionIndex).zip(&origins.instructions);
    let here = all.filter(|&(at, &origin)| {
        let is_inside = at < body_end || is_here(origin);
        if let (Instruction::Loop(LoopPart::Test { exit }, _), true) = (&program[at], is_inside) {
            body_end = body_end.max(*exit);
        }
        is_inside
    });
    here.map(|(at, _)| at).collect()
}

/// With nothing known of the accumulator, nor of an operand that is no immediate. The planner
/// answers, for a program of that one instruction.
fn rows(mnemonic: Mnemonic, width: Width, immediate: Option<u64>) -> u64 {
    let word = immediate.map_or("b".to_owned(), |word| format!("#{}", width.signed(word)));
    let operands = match mnemonic {
        Mnemonic::Compute(_) => word,
        Mnemonic::Transform(_) => String::new(),
        Mnemonic::Select => "b, c".to_owned(),
        Mnemonic::Branch(_) => "done".to_owned(),
        Mnemonic::Compare(_) => word + ", done",
        _ => return 0,
    };
    let (bits, name) = (width.bits(), mnemonic.entry().spelling);
    let source =
        format!(".width {bits}\n.input a, b, c\nLOAD a\n{name} {operands}\nHALT\ndone: HALT");
    let program = Program::from_source(&source).ok();
    let plan = program.and_then(|program| analysis::plan(&program, &Options::default()).ok());
    plan.map_or(0, |plan| plan.usage[1].cost.rows)
}

fn indexing(mnemonic: Mnemonic, words: u32) -> String {
    let work = match mnemonic {
        Mnemonic::Store | Mnemonic::StoreBytes(_) => "The evaluator works through all of them.",
        _ => {
            "Unless they are constants, each takes an entry in a table, and the evaluator reads one."
        }
    };
    let elements = counted(words, "element");
    format!("An index that is not known before the run chooses among up to {elements}. {work}")
}
