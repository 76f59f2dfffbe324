//! The commands. No part of the public API.
//!
//! Results go to standard output and all else to standard error, always through `terminal`.

mod allocator;
mod failure;
mod input;
mod interrupt;
mod output;
mod progress;
mod size;
mod source;
mod terminal;
mod vramasm;
mod vramctl;
mod vramls;
mod vramrun;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use clap_complete::Shell;

use crate::crypto::secret::then_wipe_stack;
pub use allocator::Wiping;
use failure::Failure;

/// The whole of `vramasm`.
pub fn vramasm() -> ExitCode {
    main(vramasm::run)
}

/// The whole of `vramrun`.
pub fn vramrun() -> ExitCode {
    main(vramrun::run)
}

/// The whole of `vramctl`.
pub fn vramctl() -> ExitCode {
    main(vramctl::run)
}

/// The whole of `vramls`.
pub fn vramls() -> ExitCode {
    main(vramls::run)
}

/// What every command accepts beside its own arguments.
#[derive(clap::Args)]
pub(crate) struct Completions {
    /// Print a completion script for this shell
    #[arg(long = "completions", value_name = "SHELL", exclusive = true)]
    #[arg(help_heading = None::<&str>, display_order = 900)]
    shell: Option<Shell>,
}

impl Completions {
    /// If completions were asked for, prints those of the command `A` and gives the exit code.
    pub(crate) fn print<A: CommandFactory>(&self) -> Option<ExitCode> {
        let (shell, mut command, mut script) = (self.shell?, A::command(), Vec::new());
        let name = command.get_name().to_owned();
        clap_complete::generate(shell, &mut command, name, &mut script);
        Some(exit_code::<A>(terminal::print(&script)))
    }
}

/// A command's arguments.
trait Command: Parser {
    fn completions(&self) -> &Completions;
}

fn main<A: Command>(run: fn(&A) -> Result<(), Failure>) -> ExitCode {
    crate::host::files::keep_store_panics_quiet();
    let arguments = A::parse();
    let run = || exit_code::<A>(then_wipe_stack(|| run(&arguments)));
    arguments.completions().print::<A>().unwrap_or_else(run)
}

fn exit_code<A: CommandFactory>(result: Result<(), Failure>) -> ExitCode {
    let Err(failure) = result else { return ExitCode::SUCCESS };
    let command = A::command().get_name().to_owned();
    let (code, message) = match failure {
        Failure::Fault(message) => (1, Some(message)),
        Failure::Diagnosed => (1, None),
        Failure::Usage(message) => {
            (2, Some(format!("{message}\n\nFor more information, try '{command} --help'.")))
        }
        Failure::Trapped => (3, None),
        Failure::Rejected(message) => (4, Some(message)),
    };
    if let Some(message) = message {
        terminal::error(&message);
    }
    ExitCode::from(code)
}
