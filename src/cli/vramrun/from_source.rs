//! Running a source: garbled into a temporary object, or in the plain interpreter.

use std::convert::Infallible;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::{Arguments, show_evaluation};
use crate::analysis::{self, Difference, Options};
use crate::cli::failure::{Failure, refuse_flags};
use crate::cli::source::Source;
use crate::cli::{output, progress, terminal};
use crate::format::object::Header;
use crate::host::client::LocalRun;
use crate::isa::{InstructionIndex, SourceLine};
use crate::machine::Status;
use crate::outsourcer::Answer;
use crate::program::{Interpreter, Program, Run, place_of_mark};
use crate::report::{Profile, Tracer, Watch, diagnostics};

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
    // Whether a number is signed depends on its type, so the words are compared.
    let word = |number: &i64| number.cast_unsigned() & program.width.mask();
    let input = Vec::from_iter(input.iter().map(word));
    let plain = Interpreter::new(program, &input).run(plan.budget_to_compare(answer.status));
    if plain.status != answer.status
        || !answer.outputs.iter().map(word).eq(plain.outputs.iter().copied())
    {
        let error = diagnostics::difference(program, &Difference { input, persistent: Vec::new() });
        source.show(&[
            error.help("`--plain` gives the true answer; please report this, with the source")
        ]);
        return Err(Failure::Diagnosed);
    }
    let show_trap = |status| match status {
        // Where an object runs out depends on its merges, so only the object can tell.
        Status::OutOfBudget => show_trap_on_line(&source, run.header(), evaluation.trap_line),
        // The object tells neither an index's value nor the open calls, but the interpreter does.
        _ => source.show(&[diagnostics::trap_of_run(program, &plain)]),
    };
    arguments.printing.print(&interface, &answer, show_trap)
}

fn show_trap_on_line(source: &Source, header: &Header, line: Option<SourceLine>) {
    let status = Status::OutOfBudget;
    let lines = (0..).map(InstructionIndex).zip(&source.program.lines);
    let mut on_line = lines.filter(|(_, written)| Some(**written) == line).map(|(at, _)| at);
    let Some(at) = on_line.next() else {
        return output::show_trap(status, line.and_then(|it| place_of_mark(&header.files, it)));
    };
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

    let run = interpret(arguments, program, &input, budget.limit())?;
    if run.status == Status::Aborted && program.unsupported(run.at).is_some() {
        source.show(&[diagnostics::unsupported(program, run.at)]);
        return Err(Failure::Diagnosed);
    }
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

/// Shows the steps and the profile, if they are asked for.
fn interpret(
    arguments: &Arguments,
    program: &Program,
    input: &[u64],
    budget: Option<u64>,
) -> Result<Run, Failure> {
    let (mut interpreter, watch) = (
        Interpreter::new(program, input),
        Watch::new(program, &arguments.watch).map_err(Failure::usage)?,
    );
    let shows_steps = arguments.trace || !arguments.watch.is_empty();
    if !shows_steps && !arguments.profile {
        return Ok(interpreter.run(budget));
    }
    let mut tracer = shows_steps.then(|| Tracer::new(program, arguments.printing.notation()));
    let (mut lines, mut profile) = (BufWriter::new(io::stderr().lock()), Profile::new(program));
    let Ok(run) = interpreter.trace(budget, |step| {
        profile.count(step);
        if arguments.trace || watch.sees(step) {
            // If the reader of the steps has gone, the result is still wanted.
            tracer.take_if(|tracer| writeln!(lines, "{}", tracer.line(step)).is_err());
        }
        Ok::<(), Infallible>(())
    });
    drop(lines);
    if arguments.profile {
        terminal::tell(&profile.tables());
    }
    Ok(run)
}
