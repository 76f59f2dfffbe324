//! `--json`, `--hex` and `--raw`, and the file of `-o`.

use std::io::{self, IsTerminal};
use std::path::Path;

use super::{Failure, interrupt, terminal};
use crate::host::files::Output;
use crate::interface::Interface;
use crate::machine::Status;
use crate::outsourcer::Answer;
use crate::values::{self, Notation};

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct OutputArguments {
    /// Print the status and the outputs as JSON
    #[arg(long)]
    pub json: bool,

    /// Print words in hex
    #[arg(long)]
    pub hex: bool,

    /// Print the outputs as little-endian bytes, in the form of a .bin input
    #[arg(long, conflicts_with_all = ["json", "hex"])]
    pub raw: bool,
}

impl OutputArguments {
    pub fn notation(&self) -> Notation {
        if self.hex { Notation::Hex } else { Notation::SignedDecimal }
    }

    /// Prints a run's result. If that is a trap, `show_trap` says so and the command fails.
    pub fn print(
        &self,
        interface: &Interface,
        answer: &Answer,
        show_trap: impl FnOnce(Status),
    ) -> Result<(), Failure> {
        let (status, notation) = (answer.status, self.notation());
        let unsigned = |&value: &i64| value.cast_unsigned() & interface.width.mask();
        let words: Vec<u64> = answer.outputs.iter().map(unsigned).collect();
        if status != Status::Halted {
            show_trap(status);
        }
        if self.json {
            terminal::print(&values::output_json(interface, status, &words, notation))?;
        } else if status == Status::Halted && self.raw && !io::stdout().is_terminal() {
            terminal::print(&values::output_bytes(interface, &words))?;
        } else if status == Status::Halted {
            if self.raw {
                // The run may have spent its object, so its result is not thrown away.
                terminal::note("`--raw` needs a file or a pipe, so the outputs are shown as text");
            }
            terminal::print(&values::output_lines(interface, &words, notation))?;
        }
        if status == Status::Halted { Ok(()) } else { Err(Failure::Trapped) }
    }
}

/// Shows a trap where the source is not at hand. `place` is `file:line`.
pub fn show_trap(status: Status, place: Option<String>) {
    let place = place.map(|place| format!(" at {place}")).unwrap_or_default();
    let remedy = match status {
        Status::OutOfBudget => "; build it again with a larger `--max-cost`",
        Status::Aborted => "; `vramrun --plain` on its source shows why",
        _ => "",
    };
    terminal::error(&format!("the program trapped{place}: {status}{remedy}"));
}

/// Starts a file that appears whole or not at all, and never in place of one of `inputs`.
pub fn create(path: &Path, inputs: &[&Path]) -> Result<Output, Failure> {
    interrupt::remove_unfinished_files_on_signal();
    Ok(Output::create(path, inputs)?)
}

/// An object, a request or a response would be lost on a terminal.
pub fn refuse_terminal(path: &Path) -> Result<(), Failure> {
    if path == "-" && io::stdout().is_terminal() {
        return Err(Failure::usage("`-o -` would print binary data; name a file, or use a pipe"));
    }
    Ok(())
}
