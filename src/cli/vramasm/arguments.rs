//! The arguments of `vramasm`.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::ArgGroup;
use clap::ValueHint::FilePath;

use crate::analysis::Pass;
use crate::cli::source::SourceArguments;
use crate::cli::{Command, Completions};
use crate::limits;
use crate::values::InputFormat;

const COUNTS: RangeInclusive<i64> = 1..=limits::BATCH_OBJECTS as i64;

const EXAMPLES: &str = "\
Examples:
  vramasm gcd.s --check
  vramasm gcd.s --emit listing
  vramasm deposit.s --chain db.chain --init balances.json
  vramasm gcd.s --supply dev.supply --ahead 1000 -o objects/gcd.vram
  vramasm gcd.s -o gcd.vram";

/// Assemble a source into a one-time garbled object and its secret key
#[derive(clap::Parser)]
#[command(name = "vramasm", version, arg_required_else_help = true, after_help = EXAMPLES)]
#[command(group = ArgGroup::new("numbered").args(["supply", "chain"]))]
pub struct Arguments {
    /// The program's source
    #[arg(required = true, value_hint = FilePath)]
    pub source: Option<PathBuf>,

    /// Where to write the object [default: SOURCE with .vram] or s3://BUCKET/PREFIX, or what --emit prints
    #[arg(short, long, value_name = "FILE", value_hint = FilePath)]
    pub output: Option<PathBuf>,

    /// Where to write the secret key [default: the object's name with .key]
    #[arg(long, value_name = "FILE", value_hint = FilePath)]
    pub key: Option<PathBuf>,

    /// Replace a key that has issued a request, another file in the key's place, or a chain's program
    #[arg(long)]
    pub force: bool,

    /// Refuse to replace any object or key
    #[arg(long, conflicts_with_all = ["force", "check", "emit"])]
    pub no_clobber: bool,

    /// Build N objects under one key: prog-0.vram, prog-1.vram and so on
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(COUNTS))]
    pub count: Option<u32>,

    /// Let a store's credentials come from this machine's AWS role
    #[arg(long, requires = "output")]
    pub instance_role: bool,

    /// Only report errors and warnings
    #[arg(long, conflicts_with_all = ["output", "key", "force", "count", "emit"])]
    pub check: bool,

    /// Align the source's labels, mnemonics and comments in place; with --check, only test that
    #[arg(long, conflicts_with_all = ["key", "force", "count", "emit", "chain"])]
    pub fmt: bool,

    /// Print the analysis, without garbling
    #[arg(long, value_name = "FORM", conflicts_with_all = ["key", "force", "count"])]
    pub emit: Option<Form>,

    /// With --emit ir: the pass after which to print it [default: choose]
    #[arg(long, value_name = "PASS", requires = "emit")]
    pub after: Option<Pass>,

    /// Build more objects for the key of each of these secret files; with --key, make those that are new
    #[arg(long, value_name = "FILE", value_hint = FilePath, num_args = 1..)]
    #[arg(conflicts_with_all = ["check", "fmt", "emit"], help_heading = "Supplies")]
    pub supply: Vec<PathBuf>,

    /// Start at object N of a supply, or at program N of a chain and abandon those built from there
    #[arg(long, value_name = "N", requires = "numbered", help_heading = "Supplies")]
    pub from: Option<u64>,

    /// Build what is missing of the N objects after the last that a service has answered with
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(COUNTS))]
    #[arg(requires = "supply", conflicts_with_all = ["count", "from", "chain"], help_heading = "Supplies")]
    pub ahead: Option<u32>,

    /// Build the next program on this persistent memory; its first use creates it
    #[arg(long, value_name = "FILE", value_hint = FilePath, help_heading = "Chains")]
    pub chain: Option<PathBuf>,

    /// The starting values of a new chain's .persist variables, in an input format
    #[arg(long, value_name = "FILE", value_hint = FilePath, requires = "chain")]
    #[arg(conflicts_with = "supply", help_heading = "Chains")]
    pub init: Option<PathBuf>,

    /// The format of --init, where its name does not tell
    #[arg(long, value_name = "FORMAT", requires = "init", ignore_case = true)]
    #[arg(conflicts_with = "supply", help_heading = "Chains")]
    pub input_format: Option<InputFormat>,

    #[command(flatten)]
    pub assembling: SourceArguments,

    #[command(flatten)]
    completions: Completions,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Form {
    /// Times, sizes, segments and branches, for scripts
    Json,
    /// The source, with what each line costs
    Listing,
    /// The control-flow graph, for Graphviz
    Dot,
    /// A picture of the timeline
    Svg,
    /// The planner's operations, with what is known of each
    Ir,
    /// One source, with the macros expanded and the imports translated
    Asm,
}

impl Command for Arguments {
    fn completions(&self) -> &Completions {
        &self.completions
    }
}
