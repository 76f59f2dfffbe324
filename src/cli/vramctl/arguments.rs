//! The arguments of `vramctl`.

use std::path::PathBuf;
use std::time::Duration;

use clap::ValueHint::{FilePath, Url};

use crate::cli::input::InputArguments;
use crate::cli::output::OutputArguments;
use crate::cli::{Command, Completions, size};
use crate::outsourcer::Issue;

const EXAMPLES: &str = "\
Examples:
  vramctl inspect gcd.key
  vramctl call http://127.0.0.1:7878 gcd.key --input x.json
  vramctl encode gcd.key --set a=168 --set b=32 -o x.req
  vramctl verify gcd.key y.res";

/// Encode inputs and verify responses, as the outsourcer
#[derive(clap::Parser)]
#[command(name = "vramctl", version, arg_required_else_help = true, after_help = EXAMPLES)]
#[command(args_conflicts_with_subcommands = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub action: Option<Action>,

    #[command(flatten)]
    completions: Completions,
}

#[derive(clap::Subcommand)]
pub enum Action {
    /// Spend the key's next object on an input, and write the request
    #[command(after_help = "Example:\n  vramctl encode gcd.key --set a=168 --set b=32 -o x.req")]
    Encode {
        /// Where to write the request
        #[arg(short, long, value_name = "FILE", value_hint = FilePath)]
        output: PathBuf,

        #[command(flatten)]
        request: RequestArguments,
    },

    /// Verify a response, and print its outputs
    #[command(after_help = "Example:\n  vramctl verify gcd.key y.res")]
    Verify {
        /// The secret key that issued the request
        #[arg(value_hint = FilePath)]
        key: PathBuf,

        /// The evaluator's response
        #[arg(value_hint = FilePath)]
        response: PathBuf,

        /// The request that it answers [default: the last one issued]
        #[arg(long, value_name = "FILE", value_hint = FilePath)]
        request: Option<PathBuf>,

        #[command(flatten)]
        printing: OutputArguments,
    },

    /// Encode an input, send it to a service, verify the response and print its outputs
    #[command(after_help = "Example:\n  vramctl call http://127.0.0.1:7878 gcd.key --input x.json")]
    Call {
        /// Where `vramrun --serve` listens: http://… or https://…
        #[arg(value_hint = Url)]
        url: String,

        /// Trust these PEM certificates, in place of the system's
        #[arg(long, value_name = "FILE", value_hint = FilePath)]
        ca_file: Option<PathBuf>,

        /// How long to wait for the response, with all retries [default: 10min]
        #[arg(long, value_name = "TIME", value_parser = size::parse_time)]
        timeout: Option<Duration>,

        #[command(flatten)]
        request: RequestArguments,

        #[command(flatten)]
        printing: OutputArguments,
    },

    /// Make the secret that the factory gives one device, so that it can take new keys
    #[command(after_help = "Example:\n  vramctl secret -o dev.secret")]
    Secret {
        /// Where to write it
        #[arg(short, long, value_name = "FILE", value_hint = FilePath)]
        output: PathBuf,
    },

    /// Move an unspent key into a file that only one device can open
    #[command(
        after_help = "Example:\n  vramctl seal dev.key --secret dev.secret --generation 2 -o dev.sealed"
    )]
    Seal {
        /// The key; afterwards it issues no request here
        #[arg(value_hint = FilePath)]
        key: PathBuf,

        /// The device's secret
        #[arg(long, value_name = "FILE", value_hint = FilePath)]
        secret: PathBuf,

        /// A higher number than that of any key which the device has had
        #[arg(long, value_name = "N")]
        generation: u32,

        /// Where to write the sealed key
        #[arg(short, long, value_name = "FILE", value_hint = FilePath)]
        output: PathBuf,
    },

    /// Describe any file that these commands write; prints no secret
    #[command(after_help = "Example:\n  vramctl inspect gcd.vram")]
    Inspect {
        /// An object, key, supply, chain, state, request, response, secret or sealed key
        #[arg(value_hint = FilePath)]
        file: PathBuf,

        /// Print the description as JSON
        #[arg(long)]
        json: bool,
    },
}

#[derive(clap::Args)]
pub struct RequestArguments {
    /// The secret key that vramasm wrote
    #[arg(value_hint = FilePath)]
    pub key: PathBuf,

    /// Issue the last request again; the input must be the same
    #[arg(long)]
    resend: bool,

    #[command(flatten)]
    pub values: InputArguments,
}

impl RequestArguments {
    pub fn issue(&self) -> Issue {
        if self.resend { Issue::Resend } else { Issue::Next }
    }
}

impl Command for Arguments {
    fn completions(&self) -> &Completions {
        &self.completions
    }
}
