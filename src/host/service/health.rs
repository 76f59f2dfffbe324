//! Whether the service could answer: its objects and its state must be within reach.

use std::fs;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use hyper::StatusCode;
use tokio::sync::Mutex;
use tokio::time::{Instant, timeout};

use super::fault::{Fault, blocking};
use super::objects::Objects;
use super::{Shared, folder};
use crate::error::{Error, ErrorKind, Result};
use crate::host::files;
use crate::limits;

/// When the last probe started, and what it found. It is locked during a probe, so a disk or a
/// store that hangs holds up one probe, and not one for each check.
#[derive(Default)]
pub struct Health(Arc<Mutex<Option<(Instant, Verdict)>>>);

type Verdict = Result<(), String>;

const SILENCE: &str = "the objects' folder or store does not answer";

pub async fn check(shared: &Arc<Shared>) -> Result<(), Fault> {
    let asked = Instant::now();
    // A store charges for each request, and anyone can ask for this.
    let tolerated_age = match shared.objects {
        Objects::Folder(_) => Duration::ZERO,
        Objects::Store { .. } => limits::SERVICE_STORE_PROBE_AGE,
    };
    let verdict = async {
        let mut last = shared.health.0.clone().lock_owned().await;
        if let Some((_, verdict)) =
            last.as_ref().filter(|(started, _)| *started + tolerated_age >= asked)
        {
            return Some(verdict.clone());
        }
        let shared = shared.clone();
        let probing = tokio::spawn(async move {
            let started = Instant::now();
            let verdict = probe(&shared).await.map_err(|error| error.to_string());
            last.insert((started, verdict)).1.clone()
        });
        probing.await.ok()
    };
    let verdict = timeout(limits::SERVICE_HEALTH_TIME, verdict).await.ok().flatten();
    let verdict = verdict.unwrap_or_else(|| Err(SILENCE.into()));
    verdict.map_err(|why| Fault::new(StatusCode::SERVICE_UNAVAILABLE, why))
}

async fn probe(shared: &Shared) -> Result<()> {
    match &shared.objects {
        // Unlike a call to a disk this can be cut off, and the next check starts afresh.
        Objects::Store { store, .. } => {
            let silent = |_| Error::new(ErrorKind::Network, SILENCE);
            timeout(limits::SERVICE_HEALTH_TIME, store.probe()).await.map_err(silent)??;
        }
        Objects::Folder(folder) => {
            let path = folder.path.clone();
            let unlisted = |error| Error::new(ErrorKind::Io, folder::cannot_list(&error));
            blocking(move || fs::read_dir(path).map(drop).map_err(unlisted)).await?;
        }
    }
    // Opening it would wait for the run that has its lock.
    match shared.state.clone() {
        Some(state) => {
            blocking(move || files::require_regular(&state, Path::new("the state"))).await
        }
        None => Ok(()),
    }
}
