//! Standard output and standard error. Unlike `println!`, these never panic.

use std::env;
use std::io::{self, ErrorKind, IsTerminal, Write};

use clap::builder::styling::{AnsiColor, Style};

use super::Failure;

/// Prints a result. A reader that has gone away, as `head` does, is no fault.
pub fn print(result: &(impl AsRef<[u8]> + ?Sized)) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    match output.write_all(result.as_ref()).and_then(|()| output.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::Fault(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes to standard error. If that fails there is nowhere left to say so.
pub fn tell(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub fn error(message: &str) {
    tell_as("error", AnsiColor::Red, message);
}

pub fn warning(message: &str) {
    tell_as("warning", AnsiColor::Yellow, message);
}

pub fn note(message: &str) {
    tell_as("note", AnsiColor::Cyan, message);
}

fn tell_as(label: &str, colour: AnsiColor, message: &str) {
    let style = if has_colour() { colour.on_default().bold() } else { Style::new() };
    tell(&format!("{style}{label}:{style:#} {message}\n"));
}

/// Whether standard error is a terminal. In a script, success is silent.
pub fn is_watched() -> bool {
    io::stderr().is_terminal()
}

pub fn has_colour() -> bool {
    is_watched()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|value| value != "dumb")
}
