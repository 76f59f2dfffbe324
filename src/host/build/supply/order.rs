//! Checking that some supplies can be topped up from one plan, before anything is written.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::file::{self, KeyPlace};
use crate::constructor::{Build, meaning};
use crate::error::{Error, Result};
use crate::format::Kind;
use crate::format::supply::Supply;
use crate::host::files::Destination;

/// One supply of a command.
pub struct Order {
    pub path: PathBuf,
    /// `None` if it is new.
    pub supply: Option<Supply>,
    /// There if it is new, or if the command that made it was cut off.
    pub key: Option<KeyPlace>,
}

impl Order {
    /// Where `build` sets no budget or no size of chunk, it gets that of the supplies.
    pub fn all(build: &mut Build<'_>, paths: &[impl AsRef<Path>]) -> Result<Vec<Order>> {
        // A vector that grew would leave copies of the seeds behind.
        let mut orders = Vec::with_capacity(paths.len());
        let (meaning, mut seen) = (meaning::digest(build.program), HashSet::new());
        for path in paths.iter().map(AsRef::as_ref) {
            let file = Destination::resolve(path)?.regular_file(Kind::Supply)?.to_owned();
            let supply = file.exists().then(|| file::read(path)).transpose()?;
            if let Some(supply) = &supply {
                check_program(build, meaning, supply).map_err(|why| Error::invalid(path, why))?;
            }
            let key = key_place(build, path, supply.as_ref(), paths.len())?;
            let mut files = [file].into_iter().chain(key.as_ref().map(|key| key.file.clone()));
            if !files.all(|file| seen.insert(file)) {
                let message = "it or its key has the name of another file of this build; give each \
                               supply once, under a name of its own";
                return Err(Error::invalid(path, message));
            }
            orders.push(Order { path: path.to_owned(), supply, key });
        }
        let budget = build.budget();
        let other =
            orders.iter().find(|it| it.supply.as_ref().is_some_and(|it| it.budget != budget));
        if let Some(Order { path, supply: Some(supply), .. }) = other {
            let theirs = supply.budget.map_or("no budget".into(), |it| format!("the budget {it}"));
            let message = format_args!(
                "it was made with {theirs}, which is part of its program; build it without \
                 --max-cost and apart from other budgets, or make a new supply"
            );
            return Err(Error::invalid(path, message));
        }
        Ok(orders)
    }
}

/// Two programs under the labels of one key would give Δ away.
fn check_program(
    build: &mut Build<'_>,
    meaning: blake3::Hash,
    supply: &Supply,
) -> Result<(), String> {
    if supply.meaning != meaning {
        return Err("it serves another program: a statement, a -D, or a file of data or imports \
                    differs; build from the source that it was made with, or make a new supply \
                    and key"
            .into());
    }
    build.options.max_cost = build.options.max_cost.or(supply.budget);
    let bits = supply.key.input.chunk_bits;
    if *build.options.request_bits.get_or_insert(bits) != bits {
        return Err(format!(
            "its key has --request-bits {bits}; build it without that flag and apart from other \
             sizes, or make a new supply"
        ));
    }
    Ok(())
}

fn key_place(
    build: &Build<'_>,
    path: &Path,
    supply: Option<&Supply>,
    supplies: usize,
) -> Result<Option<KeyPlace>> {
    let Some(named) = &build.key else {
        let message =
            "there is no such supply; check the path, or add --key FILE to make a new one";
        return supply.map(|_| None).ok_or_else(|| Error::invalid(path, message));
    };
    let in_folder = named.is_dir();
    if supplies > 1 && !in_folder {
        return Err(Error::invalid(
            named,
            "the keys of several supplies need a folder that exists",
        ));
    }
    let beside = named.join(path.file_name().unwrap_or_default()).with_extension("key");
    let place = KeyPlace::resolve(build, if in_folder { &beside } else { named })?;
    match supply {
        None => place.check_is_free().map(|()| Some(place)),
        Some(supply) if place.is_owed_by(supply) => Ok(Some(place)),
        Some(_) if in_folder => Ok(None),
        Some(_) => Err(Error::invalid(
            path,
            "it has written its key already, and a second would spend objects twice; leave out \
             --key, or if the key is lost, make a new supply",
        )),
    }
}
