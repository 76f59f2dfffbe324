//! `vramasm --supply`.

use std::path::Path;

use super::arguments::Arguments;
use crate::cli::failure::{Failure, shown};
use crate::cli::source::Source;
use crate::cli::{interrupt, progress, terminal};
use crate::constructor::{Build, Supplied, Wanted};
use crate::text::counted;

pub fn run(
    arguments: &Arguments,
    source: &Source,
    build: Build<'_>,
    objects: &Path,
) -> Result<(), Failure> {
    let count = arguments.count.unwrap_or(1);
    let wanted = match (arguments.ahead, arguments.from) {
        (Some(ahead), _) => Wanted::Ahead(ahead),
        (None, Some(first)) => {
            let first = u32::try_from(first).unwrap_or(u32::MAX);
            Wanted::Range(first..first.saturating_add(count))
        }
        (None, None) => Wanted::Next(count),
    };
    let count = wanted.count();
    interrupt::remove_unfinished_files_on_signal();
    let top_up = build.prepare_top_up(&arguments.supply, wanted, objects);
    let top_up = top_up.map_err(|error| source.build_failure(error))?;
    source.warn_about(&top_up.plan);

    // The bar has the terminal until the end, and what is finished is told even after a failure.
    let mut done = Vec::new();
    let outcome = progress::while_building(top_up.total_bytes(), |report| {
        top_up.write(report, |supplied| done.push(supplied))
    });
    for supplied in &done {
        if (supplied.objects.len() as u32) < count {
            let name = shown(&supplied.supply);
            terminal::warning(&format!("{name} has reached the end of its key; make a new supply"));
        }
        if terminal::is_watched() {
            terminal::tell(&summary(supplied));
        }
    }
    Ok(outcome?)
}

fn summary(Supplied { supply, key, objects, built }: &Supplied) -> String {
    let range =
        objects.clone().last().map(|last| format!(", so {} to {last} are there", objects.start));
    let key = key.as_ref().map(|key| format!("; its secret key is {}", shown(key)));
    let (range, key) = (range.unwrap_or_default(), key.unwrap_or_default());
    format!("{}: wrote {}{range}{key}\n", shown(supply), counted(*built, "object"))
}
