//! What the browser module in `crates/playground` calls. No part of the public API.
//!
//! A job and its result are JSON, and `web/work/protocol.ts` there gives their shapes. Nothing is
//! kept between jobs, so the page can stop any of them by ending its worker.

mod cheat;
mod page;
mod parties;
mod reports;
mod source;
#[cfg(test)]
mod tests;
mod verdict;

pub use page::Page;

use serde::Deserialize;
use serde_json::{Value, json};

use self::cheat::Cheat;
use self::page::Outcome;
use self::source::{Source, Values};
use crate::isa;
use crate::values::Notation;

#[derive(Deserialize)]
#[serde(tag = "job", rename_all = "snake_case")]
enum Job {
    Mnemonics,
    Check { source: Source },
    Plan { source: Source },
    ReadInputs { source: Source, file: String },
    Run { source: Source, inputs: Values, hex: bool },
    Cheat { source: Source, cheat: Cheat, hex: bool },
}

/// Does `job`. The last thing that it says to the page is `{"Ok": result}` or `{"Err": message}`.
pub fn perform(job: &[u8], page: &dyn Page) {
    page.say(&json!(result_of(job, page).map_err(|error| error.to_string())).to_string());
}

fn result_of(job: &[u8], page: &dyn Page) -> Outcome<Value> {
    let notation = |hex| if hex { Notation::Hex } else { Notation::SignedDecimal };
    match serde_json::from_slice(job)? {
        Job::Mnemonics => Ok(isa::TABLE.iter().map(|entry| entry.spelling).collect()),
        Job::Check { source } => reports::check(&source.load(page)),
        Job::Plan { source } => reports::plan(&source.program(page)?),
        Job::ReadInputs { source, file } => {
            reports::read_inputs(&source.program(page)?, &file, page)
        }
        Job::Run { source, inputs, hex } => {
            parties::run(&source.program(page)?, &inputs, notation(hex), page)
        }
        Job::Cheat { source, cheat, hex } => {
            cheat::attempt(&source.program(page)?.interface(), &cheat, notation(hex), page)
        }
    }
}
