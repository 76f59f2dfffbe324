//! What an instruction costs, as the real circuits and the plan count it.

use std::collections::HashSet;

use crate::analysis::{self, Methods, Options};
use crate::editor::workspace::Assembly;
use crate::isa::{Mnemonic, Operand, Place};
use crate::machine::Width;
use crate::program::{Origin, Program};
use crate::report::{byte_size, share};
use crate::syntax::Span;
use crate::text::counted;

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
        immediates.insert(match instruction.source() {
            Some(&Operand::Immediate(word)) => Some(word),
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
        0 => "Cost: 1 of the budget, and no rows.".to_owned(),
        most => format!(
            "Cost: 1 of the budget, and up to {} at width {}. Known bits make it fewer.",
            counted(most, "row"),
            width.bits()
        ),
    };
    if let Mnemonic::Branch(_) = mnemonic {
        cost += " Unless the accumulator is known, both ways are garbled.";
    }
    let indexing = longest_array.map(|words| indexing(mnemonic, words));
    [cost].into_iter().chain(indexing).chain(in_the_object(assembly, span)).collect()
}

/// What the instruction or the use of a macro at `span` comes to, once the planner has answered.
pub fn in_the_object(assembly: &Assembly, span: Span) -> Option<String> {
    let Some(costs) = &assembly.planned.as_ref()?.costs else {
        return Some(
            "This program is too large to plan here: use `vramasm --emit listing`.".into(),
        );
    };
    let origins = &assembly.loaded.origins;
    let is_here = |origin: Origin| {
        origin.span.contains(span) || origins.uses(origin).any(|used| used.at.span.contains(span))
    };
    let mut methods = Methods::default();
    let (unrolled, bytes) = (origins.instructions.iter().zip(&costs.instructions))
        .filter(|&(&origin, _)| is_here(origin))
        .inspect(|(_, usage)| methods |= usage.methods)
        .map(|(_, usage)| (usage.unrolled, usage.cost.bytes))
        .reduce(|sum, more| (sum.0 + more.0, sum.1 + more.1))?;
    let size = match bytes {
        0 => "no bytes: the work is free, or nothing needs its result".to_owned(),
        _ => format!(
            "{}, which is {} of the object's {}",
            byte_size(bytes),
            share(bytes, costs.object_bytes),
            byte_size(costs.object_bytes)
        ),
    };
    let unrolled = counted(unrolled, "instruction");
    let how =
        if methods == Methods::default() { String::new() } else { format!(" Methods: {methods}.") };
    Some(format!("In this program it unrolls to {unrolled} and {size}.{how}"))
}

/// With nothing known of the accumulator, nor of an operand that is no immediate. The planner
/// answers, for a program of that one instruction.
fn rows(mnemonic: Mnemonic, width: Width, immediate: Option<u64>) -> u64 {
    let word = immediate.map_or("b".to_owned(), |word| format!("#{}", width.signed(word)));
    let operands = match mnemonic {
        Mnemonic::Compute(_) => word,
        Mnemonic::Transform(_) => String::new(),
        Mnemonic::Branch(_) => "done".to_owned(),
        Mnemonic::Compare(_) => word + ", done",
        _ => return 0,
    };
    let (bits, name) = (width.bits(), mnemonic.entry().spelling);
    let source = format!(".width {bits}\n.input a, b\nLOAD a\n{name} {operands}\nHALT\ndone: HALT");
    let program = Program::from_source(&source).ok();
    let plan = program.and_then(|program| analysis::plan(&program, &Options::default()).ok());
    plan.map_or(0, |plan| plan.usage[1].cost.rows)
}

fn indexing(mnemonic: Mnemonic, words: u32) -> String {
    let start =
        "An index that is not known before the run adds a range check, unless it cannot fail.";
    let rest = match mnemonic {
        Mnemonic::Store => {
            "The store pays for the element that it replaces, and the evaluator works through all"
        }
        _ => {
            "Constants take a row for each bit of the index. Variables take a table, and the evaluator reads one entry of up to"
        }
    };
    format!("{start} {rest} {words}.")
}
