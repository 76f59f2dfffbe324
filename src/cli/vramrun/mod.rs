//! `vramrun`: chooses among its ways of running by the flags, and by what the files turn out to be.

mod arguments;
mod from_object;
mod from_source;
mod serve;

use std::path::Path;

use super::{Failure, terminal};
use crate::evaluator::Evaluation;
use crate::format::object::Header;
use crate::host::files;
use crate::report::share;
use arguments::Arguments;

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let observers = [
        ("--trace", arguments.trace),
        ("--watch", !arguments.watch.is_empty()),
        ("--profile", arguments.profile),
    ];
    if let Some((flag, _)) = observers.iter().find(|(_, is_given)| *is_given && !arguments.plain) {
        return Err(Failure::usage(format!(
            "`{flag}` shows the steps of a plain run; add `--plain`"
        )));
    }
    match (&arguments.serve, &arguments.program) {
        (Some(folder), _) => serve::run(&arguments.service, folder, arguments.state.as_deref()),
        (_, Some(path)) if arguments.plain => from_source::run_plain(arguments, path),
        (_, Some(path)) if is_meant_as_object(path)? => from_object::run(arguments, path),
        (_, Some(path)) => from_source::run_garbled(arguments, path),
        (None, None) => Err(Failure::usage("name a program, or pass `--serve DIR`")),
    }
}

/// A damaged object, or another of our files, is better refused as such than assembled.
fn is_meant_as_object(path: &Path) -> Result<bool, Failure> {
    Ok(files::has_extension(path, "vram") || files::kind_of(path)?.is_some())
}

fn show_evaluation(arguments: &Arguments, header: &Header, evaluation: &Evaluation) {
    if evaluation.replayed {
        terminal::note("the state has answered this request before; nothing ran or changed");
    }
    if !arguments.stats {
        return;
    }
    let stats = evaluation.stats;
    let against = |part: u64, whole: u64| format!("{part} of {whole} ({})", share(part, whole));
    terminal::tell(&format!(
        "segments opened: {}\nbytes read: {}\nrows evaluated: {}\n",
        against(stats.segments_opened, header.segments.into()),
        against(stats.bytes_read, header.bytes),
        stats.rows_evaluated,
    ));
}
