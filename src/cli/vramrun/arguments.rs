//! The arguments of `vramrun`.

use std::path::PathBuf;

use clap::ValueHint::{DirPath, FilePath};

use super::serve::ServiceArguments;
use crate::cli::input::InputArguments;
use crate::cli::output::OutputArguments;
use crate::cli::source::SourceArguments;
use crate::cli::{Command, Completions};

const USAGE: &str = "\
vramrun [OPTIONS] <PROGRAM> [--input <FILE> | --set <NAME=VALUE>...]
       vramrun [OPTIONS] <OBJECT> --input <REQUEST> -o <RESPONSE>
       vramrun [OPTIONS] --serve <DIR>";

const EXAMPLES: &str = "\
Examples:
  vramrun gcd.vram --input x.req -o y.res
  vramrun --serve objects --listen 127.0.0.1:7878
  vramrun --plain --trace gcd.s --input x.json
  vramrun gcd.s --set a=168 --set b=32";

const NOT_WHEN_SERVING: [&str; 20] = [
    "program",
    "output",
    "key",
    "stats",
    "plain",
    "trace",
    "watch",
    "profile",
    "input",
    "input_format",
    "set",
    "json",
    "hex",
    "raw",
    "max_cost",
    "max_size",
    "max_work",
    "request_bits",
    "definitions",
    "message_format",
];

/// Evaluate a garbled program
///
/// Given plain input, it plays every party: it encodes, evaluates, verifies and prints.
/// Given a request, it is the evaluator: it writes a response, and needs no key.
#[derive(clap::Parser)]
#[command(name = "vramrun", version, arg_required_else_help = true, verbatim_doc_comment)]
#[command(override_usage = USAGE, after_help = EXAMPLES)]
pub struct Arguments {
    /// An object, or a source to assemble first
    #[arg(required_unless_present = "serve", value_hint = FilePath)]
    pub program: Option<PathBuf>,

    /// Where to write the response, when the input is a request
    #[arg(short, long, value_name = "FILE", value_hint = FilePath, requires = "input")]
    #[arg(conflicts_with_all = ["set", "key", "json", "hex", "raw", "plain"])]
    pub output: Option<PathBuf>,

    /// The object's key, for plain input [default: the one beside the object]
    #[arg(long, value_name = "FILE", value_hint = FilePath)]
    pub key: Option<PathBuf>,

    /// The evaluator's copy of a chain's persistent memory
    #[arg(long, value_name = "FILE", value_hint = FilePath)]
    pub state: Option<PathBuf>,

    /// Show how much of the object the run touched
    #[arg(long)]
    pub stats: bool,

    /// Run a source in the reference interpreter, without garbling
    #[arg(long, conflicts_with_all = ["key", "state", "max_size", "request_bits"])]
    pub plain: bool,

    /// With --plain, show each step
    #[arg(long)]
    pub trace: bool,

    /// With --plain, show each store to a cell, an array or an element; may be repeated
    #[arg(long, value_name = "CELL", conflicts_with = "trace")]
    pub watch: Vec<String>,

    /// With --plain, show the functions and lines that execute most
    #[arg(long)]
    pub profile: bool,

    /// Answer requests over HTTP, for the objects in this folder or s3://BUCKET/PREFIX
    #[arg(long, value_name = "DIR", value_hint = DirPath, help_heading = "Service")]
    #[arg(conflicts_with_all = NOT_WHEN_SERVING)]
    pub serve: Option<PathBuf>,

    #[command(flatten)]
    pub service: ServiceArguments,

    #[command(flatten)]
    pub values: InputArguments,

    #[command(flatten)]
    pub printing: OutputArguments,

    #[command(flatten)]
    pub assembling: SourceArguments,

    #[command(flatten)]
    completions: Completions,
}

impl Command for Arguments {
    fn completions(&self) -> &Completions {
        &self.completions
    }
}
