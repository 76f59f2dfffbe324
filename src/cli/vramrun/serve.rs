//! `vramrun --serve`

use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::ValueHint::FilePath;

use crate::cli::failure::refuse_flags;
use crate::cli::{Failure, size};
use crate::host::files::is_store_url;
use crate::host::service::{Service, Settings, log, process};
use crate::host::store::Credentials;

/// On loopback, so that no other machine can reach a service by accident.
const DEFAULT_ADDRESS: &str = "127.0.0.1:7878";

#[derive(clap::Args)]
#[command(next_help_heading = "Service")]
#[group(requires = "serve", conflicts_with = "program")]
pub struct ServiceArguments {
    /// Where to listen [default: 127.0.0.1:7878]
    #[arg(long, value_name = "ADDRESS")]
    listen: Option<String>,

    /// Speak HTTPS, with this certificate and its issuers', as PEM
    #[arg(long, value_name = "FILE", value_hint = FilePath, requires = "tls_key")]
    tls_cert: Option<PathBuf>,

    /// The certificate's private key, as PEM
    #[arg(long, value_name = "FILE", value_hint = FilePath, requires = "tls_cert")]
    tls_key: Option<PathBuf>,

    /// Runs at once [default: 2 for each core, or 8 with a store]
    #[arg(long, value_name = "N")]
    workers: Option<NonZero<u16>>,

    /// Memory for all runs and large requests [default: half of what there is]
    #[arg(long, value_name = "SIZE", value_parser = size::parse_bytes)]
    max_memory: Option<u64>,

    /// Stop a run that takes longer than this [default: 9min]
    #[arg(long, value_name = "TIME", value_parser = size::parse_time)]
    max_time: Option<Duration>,

    /// Delete each object this long after it last answered, such as 24h
    #[arg(long, value_name = "TIME", value_parser = size::parse_time)]
    drop_after: Option<Duration>,

    /// The form of the log on standard error [default: text]
    #[arg(long, value_name = "FORMAT")]
    log_format: Option<log::Format>,

    /// Let a store's credentials come from this machine's AWS role
    #[arg(long)]
    instance_role: bool,
}

pub fn run(flags: &ServiceArguments, objects: &Path, state: Option<&Path>) -> Result<(), Failure> {
    refuse_flags(
        &[("--instance-role", flags.instance_role && !is_store_url(objects))],
        "for a folder",
    )?;
    let settings = Settings {
        state,
        tls: flags.tls_cert.as_deref().zip(flags.tls_key.as_deref()),
        workers: flags.workers,
        max_memory: flags.max_memory,
        max_time: flags.max_time,
        drop_after: flags.drop_after,
        credentials: Credentials::with_instance_role(flags.instance_role),
    };
    let address = flags.listen.as_deref().unwrap_or(DEFAULT_ADDRESS);
    process::fit_heap_to_address_space();
    let mut service = Service::bind_with(objects, address, &settings)?;
    service.stop_on_signals()?;
    service.start_log(flags.log_format.unwrap_or_default())?;
    service.run();
    Ok(())
}
