//! Where a run trapped, why, and through which calls it got there.

use crate::isa::{BadIndex, Instruction, InstructionIndex};
use crate::limits;
use crate::machine::Status;
use crate::program::{Program, Run, Variable};
use crate::syntax::{Code, Diagnostic};
use crate::text::counted;

/// Points at the instruction where a run ended with `status`, which is a trap.
pub fn trap(program: &Program, status: Status, at: InstructionIndex) -> Diagnostic {
    program.origins.point_at(at, explain(program, status, at))
}

/// Likewise, with what the interpreter knows besides: the open calls, and an index out of range.
pub fn trap_of_run(program: &Program, run: &Run) -> Diagnostic {
    const CALLS_SHOWN: usize = 8;
    let origins = &program.origins;
    let mut error = explain(program, run.status, run.at);
    if let Some(index) = run.bad_index {
        error.help = advise_on_index(program, run.at, index);
    }
    // Imported code calls none of the user's, and its first call stands for the user's `CALL`.
    let written = run.calls.partition_point(|&call| origins.imported(call).is_none());
    let (written, imported) = run.calls.split_at(written);
    let mut error = origins.point_through(run.at, *imported.first().unwrap_or(&run.at), error);
    let mut callers = Vec::from_iter(written.iter().chain(imported.iter().skip(1)).rev());
    callers.dedup();
    for &&call in callers.iter().take(CALLS_SHOWN) {
        error = match origins.imported(call) {
            Some(caller) => error.help(format!("it was called from {caller}")),
            None => error.related(origins.instructions[call.index()].span, "in this call"),
        };
    }
    match callers.len().saturating_sub(CALLS_SHOWN) {
        0 => error,
        rest => error.help(format!("the run was inside {}", counted(rest, "further call"))),
    }
}

/// The error for a run that can reach `at`, where an importer met what it cannot translate.
pub fn unsupported(program: &Program, at: InstructionIndex) -> Diagnostic {
    let (message, remedy) = program.unsupported(at).expect("the importer marked it");
    let error = Diagnostic::new(Code::BadImport, None, message).label("a run can reach this");
    program.origins.point_at(at, error.help(remedy))
}

fn explain(program: &Program, status: Status, at: InstructionIndex) -> Diagnostic {
    const SEE_THE_PATH: &str = "`vramrun --plain --trace` shows how it got here";
    let imported = program.origins.imported(at);
    let too_deep = format!("{} calls are open already", limits::CALL_DEPTH);
    let (label, remedy) = match (status, &program[at]) {
        (Status::DivisionByZero, _) if imported.is_some() => {
            ("the divisor is 0", "test the divisor first")
        }
        (Status::DivisionByZero, _) => ("the divisor is 0", "test the divisor with `JMPZ` first"),
        (Status::IndexOutOfRange, _) => {
            ("the index is outside the array", "elements are numbered from 0 to the length less 1")
        }
        (Status::Aborted, Instruction::Call(_)) => (&*too_deep, "end the recursion sooner"),
        (Status::Aborted, Instruction::Return) => {
            ("there is no call to return from", "put a `HALT` before the first subroutine")
        }
        (Status::Aborted, _) => ("the program gave up here", SEE_THE_PATH),
        _ => ("the budget ran out here", "raise it with `.maxcost` or `--max-cost`"),
    };
    let reason = imported.and_then(|it| it.reason).filter(|_| status == Status::Aborted);
    let reason = reason.map(|reason| format!(" ({reason})")).unwrap_or_default();
    let message = format!("the program trapped: {status}{reason}");
    Diagnostic::new(Code::Trap, None, message).label(label).help(remedy)
}

fn advise_on_index(program: &Program, at: InstructionIndex, index: BadIndex) -> Vec<String> {
    let BadIndex { array, dimension, value } = index;
    let Variable { name, shape, is_imported, .. } = program.variable_at(array);
    let reach = match &program[at] {
        Instruction::LoadBytes(access, place) | Instruction::StoreBytes(access, place)
            if place.variable_address() == array =>
        {
            format!(", for {}", counted(access.bytes, "byte"))
        }
        _ => String::new(),
    };
    let extent = shape.extent(name, dimension as usize);
    let mut advice = vec![format!("the index is {value}{reach}, but {extent}, numbered from 0")];
    let (bits, length) = (program.width.bits(), shape.lengths()[dimension as usize]);
    if value < 0 && value + (1 << bits) < length.into() && !is_imported {
        advice.push(format!(
            "a cell without a type is signed: for an unsigned index, declare it `: u{bits}`"
        ));
    }
    advice
}
