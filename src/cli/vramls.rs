//! `vramls`: serves an editor on standard input and output.

use std::io::{self, IsTerminal};

use super::{Command, Completions, Failure, terminal};
use crate::editor;

const EXAMPLES: &str = "\
An editor starts it, and then shows errors, costs and completions as you type.

Example, as the command to give your editor:
  vramls --stdio";

/// The language server for VRAM sources
#[derive(clap::Parser)]
#[command(name = "vramls", version, after_help = EXAMPLES)]
pub struct Arguments {
    /// Talk on standard input and output, as it does without this flag too
    #[arg(long)]
    stdio: bool,

    #[command(flatten)]
    completions: Completions,
}

impl Command for Arguments {
    fn completions(&self) -> &Completions {
        &self.completions
    }
}

pub fn run(_: &Arguments) -> Result<(), Failure> {
    if io::stdin().is_terminal() {
        terminal::note("vramls waits for an editor's messages; `vramasm --check` checks a source");
    }
    editor::serve(io::stdin(), io::stdout().lock())
        .map_err(|error| Failure::Fault(format!("the session with the editor broke off: {error}")))
}
