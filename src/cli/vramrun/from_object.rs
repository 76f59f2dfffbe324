//! Running an object: as the evaluator on a request, or as every party on plain input.

use std::path::Path;

use super::{Arguments, show_evaluation};
use crate::cli::failure::{Failure, refuse_flags, shown};
use crate::cli::input::ValuesFile;
use crate::cli::output;
use crate::evaluator::Evaluator;
use crate::format::object::Header;
use crate::format::{Kind, Request};
use crate::host::client::LocalRun;
use crate::host::files::{self, has_extension};
use crate::program::place_of_mark;
use crate::values::{self, Schema};

pub fn run(arguments: &Arguments, object: &Path) -> Result<(), Failure> {
    let evaluator = Evaluator::open(object)?;
    let flags = [
        ("--max-cost", arguments.assembling.max_cost.is_some()),
        ("-D", !arguments.assembling.definitions.is_empty()),
        ("--max-size", arguments.assembling.max_size.is_some()),
        ("--max-work", arguments.assembling.max_work.is_some()),
        ("--reverse", arguments.assembling.reverse.is_some()),
        ("--request-bits", arguments.assembling.request_bits.is_some()),
    ];
    refuse_flags(&flags, "for an object, which is built already; pass it to `vramasm`")?;
    let header = evaluator.header();
    let largest_request = header.input.request_bytes() as u64;
    let limit = values::file_limit(header.input.words() as usize).max(largest_request);
    let read = |path| ValuesFile::read(path, arguments.values.input_format, limit);
    match arguments.values.input.as_deref().map(read).transpose()? {
        Some(file) if is_meant_as_request(arguments, header, &file) => {
            evaluate(arguments, &evaluator, &file)
        }
        Some(file) if arguments.output.is_some() => Err(Failure::Usage(format!(
            "`-o` writes the response to a request, but {} is plain input; leave out `-o`, or \
             make a request with `vramctl encode`",
            shown(file.path)
        ))),
        file => run_every_party(arguments, object, file),
    }
}

/// True also of a damaged request and of our other files, so that each is refused as what it is.
fn is_meant_as_request(arguments: &Arguments, header: &Header, file: &ValuesFile<'_>) -> bool {
    if file.is_raw(header.input.words() as usize * header.width.bytes()) {
        return Request::parse(&file.bytes).is_ok();
    }
    // Where the magic number is damaged, the random name of the build still follows it.
    let names_object = file.bytes.windows(12).take(16).any(|part| part == header.id.build.0);
    Kind::of(&file.bytes).is_some()
        || names_object
        || file.format.is_none() && (arguments.output.is_some() || has_extension(file.path, "req"))
}

fn evaluate(
    arguments: &Arguments,
    evaluator: &Evaluator,
    request: &ValuesFile<'_>,
) -> Result<(), Failure> {
    Request::parse(&request.bytes).map_err(|error| Failure::in_file(request.path, error))?;
    let Some(path) = &arguments.output else {
        let request = shown(request.path);
        return Err(Failure::Usage(format!(
            "{request} is a request; add `-o FILE` for its response"
        )));
    };
    output::refuse_terminal(path)?;
    // A run on a state must not happen unless its response has somewhere to go.
    let response = output::create(path, &[request.path])?;
    let state = arguments.state.as_deref();
    let evaluation =
        evaluator.answer_named(&request.bytes, files::input_name(request.path), state)?;
    response.finish_with(&evaluation.response)?;
    show_evaluation(arguments, evaluator.header(), &evaluation);
    Ok(())
}

fn run_every_party(
    arguments: &Arguments,
    object: &Path,
    file: Option<ValuesFile<'_>>,
) -> Result<(), Failure> {
    let run = LocalRun::open(object, arguments.key.as_deref())?;
    let (interface, header) = (run.interface(), run.header());
    let input = match file {
        Some(file) => file.words(Schema::inputs(interface.width, &interface.inputs))?,
        None => arguments.values.read(&interface)?,
    };
    let (answer, evaluation) = run.run(&input, arguments.state.as_deref())?;
    show_evaluation(arguments, header, &evaluation);
    let place = |mark| place_of_mark(&header.files, mark);
    let show_trap = |status| output::show_trap(status, evaluation.trap_line.and_then(place));
    arguments.printing.print(&interface, &answer, show_trap)
}
