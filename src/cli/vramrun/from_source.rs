//! Running a source: garbled into a temporary object, or in the plain interpreter.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::{Arguments, show_evaluation};
use crate::analysis::{self, Difference, Options};
use crate::cli::failure::{Failure, refuse_flags};
use crate::cli::source::Source;
use crate::cli::{output, progress, terminal};
use crate::host::client::LocalRun;
use crate::isa::{InstructionIndex, SourceLine};
use crate::machine::Status;
use crate::outsourcer::Answer;
use crate::program::{Interpreter, Program, Run};
use crate::report::{Tracer, diagnostics};

pub fn run_garbled(arguments: &Arguments, path: &Path) -> Result<(), Failure> {
    let source = arguments.assembling.load(path)?;
    let flags = [
        ("--output", arguments.output.is_some()),
        ("--key", arguments.key.is_some()),
        ("--state", arguments.state.is_some()),
    ];
    refuse_flags(&flags, "for a source; build an object with `vramasm`, and run that")?;
    let (program, interface) = (&source.program, source.program.interface());
    let input = arguments.values.read(&interface)?;
    let plan = analysis::plan(program, &arguments.assembling.options())
        .map_err(|error| source.planning_failure(error))?;
    source.warn_about(&plan);
    let run =
        progress::while_building(plan.bytes, |report| LocalRun::build(program, &plan, report))?;
    let (answer, evaluation) = run.run(&input, None)?;
    show_evaluation(arguments, run.header(), &evaluation);
    let input =
        Vec::from_iter(input.iter().map(|word| word.cast_unsigned() & program.width.mask()));
    let plain = Interpreter::new(program, &input).run(plan.budget_to_compare(answer.status));
    if plain_answer(program, &plain) != answer {
        let error = diagnostics::difference(program, &Difference { input, persistent: Vec::new() });
        source.show(&[
            error.help("`--plain` gives the true answer; please report this, with the source")
        ]);
        return Err(Failure::Diagnosed);
    }
    let show_trap = |status| match status {
        // The object does not tell the index's value, but the interpreter does.
        Status::IndexOutOfRange => source.show(&[diagnostics::trap_of_run(program, &plain)]),
        _ => show_trap_on_line(&source, status, evaluation.trap_line),
    };
    arguments.printing.print(&interface, &answer, show_trap)
}

fn show_trap_on_line(source: &Source, status: Status, line: Option<SourceLine>) {
    let lines = (0..).map(InstructionIndex).zip(&source.program.lines);
    let mut on_line = lines.filter(|(_, written)| Some(**written) == line).map(|(at, _)| at);
    let Some(at) = on_line.next() else { return output::show_trap(status, None) };
    let mut trap = diagnostics::trap(&source.program, status, at);
    // An object records the line of a macro, but not which use of it trapped.
    if on_line.next().is_some() {
        trap.related.clear();
    }
    source.show(&[trap]);
}

pub fn run_plain(arguments: &Arguments, path: &Path) -> Result<(), Failure> {
    let source = arguments.assembling.load(path)?;
    let (program, interface) = (&source.program, source.program.interface());
    let input: Vec<_> =
        arguments.values.read(&interface)?.into_iter().map(i64::cast_unsigned).collect();
    // No object is built, so none can be too large.
    let options = Options { max_bytes: u64::MAX, ..arguments.assembling.options() };
    let budget =
        analysis::budget(program, &options).map_err(|error| source.planning_failure(error))?;
    source.show(diagnostics::budget_warning(program, budget).as_slice());

    let traced = arguments.trace.then(|| trace(arguments, program, &input, budget.limit()));
    // If the trace's reader has gone, the result is still wanted.
    let run = traced.and_then(Result::ok);
    let run = run.unwrap_or_else(|| Interpreter::new(program, &input).run(budget.limit()));
    if arguments.stats {
        terminal::tell(&format!("instructions executed: {}\n", run.cost));
    }
    let show_trap = |_| source.show(&[diagnostics::trap_of_run(program, &run)]);
    arguments.printing.print(&interface, &plain_answer(program, &run), show_trap)
}

fn plain_answer(program: &Program, run: &Run) -> Answer {
    let outputs = run.outputs.iter().map(|&word| program.width.signed(word)).collect();
    Answer { status: run.status, outputs }
}

fn trace(
    arguments: &Arguments,
    program: &Program,
    input: &[u64],
    budget: Option<u64>,
) -> io::Result<Run> {
    let tracer = Tracer::new(program, arguments.printing.notation());
    let mut lines = BufWriter::new(io::stderr().lock());
    Interpreter::new(program, input).trace(budget, |step| writeln!(lines, "{}", tracer.line(step)))
}
