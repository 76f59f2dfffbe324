//! `vramrun --serve`

use std::path::Path;

use super::Arguments;
use crate::cli::{Failure, terminal};
use crate::host::service::Service;
use crate::text::printable;

/// On loopback, so that no other machine can reach a service by accident.
const DEFAULT_ADDRESS: &str = "127.0.0.1:7878";

pub fn run(arguments: &Arguments, folder: &Path) -> Result<(), Failure> {
    let address = arguments.listen.as_deref().unwrap_or(DEFAULT_ADDRESS);
    let mut service = Service::bind(folder, address, arguments.state.as_deref())?;
    service.stop_on_signals()?;
    service.on_answer(|line| terminal::tell(&format!("{}\n", printable(line))));
    terminal::tell(&format!("listening on http://{}\n", service.address()));
    service.run();
    Ok(())
}
