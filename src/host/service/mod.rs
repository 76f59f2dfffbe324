//! The evaluator behind HTTP. `docs/service.md` is its manual.
//!
//! A request passes through `listener`, `routes`, `body` and `run`. What it may take on the way is
//! bounded: connections in `places`, workers and memory in `capacity`, scans in `folder`.

mod body;
mod capacity;
mod claims;
mod exchange;
mod expiry;
mod fault;
mod folder;
mod health;
mod index;
mod listener;
pub mod log;
mod marks;
mod metrics;
mod objects;
mod places;
pub mod process;
mod routes;
mod run;
mod socket;
mod system_memory;
#[cfg(test)]
mod tests;
mod waiter;

use std::fmt;
use std::io;
use std::net::SocketAddr;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use tokio::runtime::Runtime;
use tokio::sync::watch;

use self::capacity::Capacity;
use self::claims::Claims;
use self::health::Health;
use self::listener::Listener;
use self::log::Log;
pub(crate) use self::marks::MARKS;
use self::metrics::Metrics;
use self::objects::Objects;
use self::places::Places;
use crate::error::{Error, ErrorKind, Result};
use crate::host::files::Access;
use crate::host::http::tls;
use crate::host::state::State;
use crate::host::store::Credentials;
use crate::limits;

/// An HTTP service that answers `POST /v1/run` from a folder or a bucket of objects, and
/// `GET /health` and `GET /metrics`.
///
/// It has its own threads and runtime, so use it from outside any async context.
pub struct Service {
    listener: Listener,
    shared: Shared,
    runtime: Runtime,
}

/// What an operator may choose.
#[derive(Default)]
pub struct Settings<'a> {
    pub state: Option<&'a Path>,
    /// The certificates and their private key.
    pub tls: Option<(&'a Path, &'a Path)>,
    pub workers: Option<NonZero<u16>>,
    pub max_memory: Option<u64>,
    /// How long one run may take.
    pub max_time: Option<Duration>,
    /// How long an object is kept after it last answered.
    pub drop_after: Option<Duration>,
    pub credentials: Credentials,
}

/// A year is as good as for ever, and can still be added to any clock.
const LONGEST_RUN: Duration = Duration::from_secs(365 * 24 * 3600);

type OnAnswer = Box<dyn Fn(&str) + Send + Sync>;

/// What all connections share.
struct Shared {
    objects: Objects,
    state: Option<PathBuf>,
    max_time: Duration,
    drop_after: Option<Duration>,
    claims: Claims,
    places: Arc<Places>,
    capacity: Capacity,
    health: Health,
    metrics: Metrics,
    log: Option<Log>,
    on_answer: Option<OnAnswer>,
    stopper: Stopper,
}

/// Stops a [`Service`] from another thread.
#[derive(Clone, Debug)]
pub struct Stopper(watch::Sender<bool>);

impl Stopper {
    /// Makes the service finish the requests it has, take no more, and return from `run`.
    pub fn stop(&self) {
        self.0.send_replace(true);
    }

    async fn stopped(&self) {
        let _ = self.0.subscribe().wait_for(|&stopped| stopped).await;
    }
}

impl Service {
    /// Listens on `address`, such as `127.0.0.1:0`, for the objects that are in `folder` now or
    /// later. Those of a chain run on `state`. The folder may be `s3://bucket/prefix`.
    pub fn bind(folder: impl AsRef<Path>, address: &str, state: Option<&Path>) -> Result<Service> {
        Service::bind_with(folder.as_ref(), address, &Settings { state, ..Settings::default() })
    }

    pub(crate) fn bind_with(
        folder: &Path,
        address: &str,
        settings: &Settings<'_>,
    ) -> Result<Service> {
        let tls = settings.tls.map(|(chain, key)| tls::acceptor(chain, key)).transpose()?;
        let objects = Objects::open(folder, settings.credentials)?;
        let capacity = Capacity::new(settings, &objects)?;
        if let Some(state) = settings.state {
            State::open(state, Access::Write)?;
        }
        let cannot_listen = |error: io::Error| {
            let message = format_args!("cannot listen on {address}: {error}");
            Error::new(ErrorKind::Network, message)
                .with_remedy("give a free address and port, such as 127.0.0.1:7878")
        };
        let mut runtime = tokio::runtime::Builder::new_multi_thread();
        let runtime = runtime.enable_all().build().map_err(cannot_listen)?;
        let listener = runtime.block_on(async { Listener::bind(address, tls) });
        let shared = Shared {
            metrics: Metrics::new(&objects),
            objects,
            state: settings.state.map(Path::to_owned),
            max_time: settings.max_time.unwrap_or(limits::SERVICE_RUN_TIME).min(LONGEST_RUN),
            drop_after: settings.drop_after,
            claims: Claims::default(),
            places: Arc::default(),
            capacity,
            health: Health::default(),
            log: None,
            on_answer: None,
            stopper: Stopper(watch::Sender::new(false)),
        };
        Ok(Service { listener: listener.map_err(cannot_listen)?, shared, runtime })
    }

    /// The address in use, with the port that the system chose if 0 was asked for.
    pub fn address(&self) -> SocketAddr {
        self.listener.address
    }

    /// Something to stop the service with.
    pub fn stopper(&self) -> Stopper {
        self.shared.stopper.clone()
    }

    /// Calls `log` with one line for each request to `/v1/run`, before the reply is sent. It must
    /// not block.
    pub fn on_answer(&mut self, log: impl Fn(&str) + Send + Sync + 'static) {
        self.shared.on_answer = Some(Box::new(log));
    }

    /// Writes a line to standard error for each request, after one that gives the service's URL.
    pub(crate) fn start_log(&mut self, format: log::Format) -> Result<()> {
        let lost = self.shared.metrics.log_lines_lost.clone();
        let log = Log::start(format, io::stderr(), lost).map_err(|error| {
            Error::new(ErrorKind::Io, format_args!("cannot start the log's thread: {error}"))
        })?;
        log.announce(&format!("listening on {}", self.listener.url()));
        self.shared.log = Some(log);
        Ok(())
    }

    /// From now on, SIGINT and SIGTERM stop the service.
    pub(crate) fn stop_on_signals(&mut self) -> Result<()> {
        let _inside = self.runtime.enter();
        #[cfg(unix)]
        let signals = {
            use tokio::signal::unix::{SignalKind, signal};
            [signal(SignalKind::interrupt()), signal(SignalKind::terminate())]
        };
        #[cfg(windows)]
        let signals = [tokio::signal::windows::ctrl_c()];
        for signal in signals {
            let mut signal = signal.map_err(|error| {
                Error::new(ErrorKind::Io, format_args!("cannot handle signals: {error}"))
            })?;
            let stopper = self.stopper();
            self.runtime.spawn(async move {
                signal.recv().await;
                stopper.stop();
            });
        }
        Ok(())
    }

    /// Serves until it is stopped. A run whose client has gone is stopped, and changes no state.
    pub fn run(self) {
        let Service { listener, shared, runtime } = self;
        let shared = Arc::new(shared);
        if let Some(time) = shared.drop_after {
            runtime.spawn(expiry::keep_sweeping(shared.clone(), time));
        }
        runtime.block_on(listener.serve(&shared));
        // This stops the runs that are left, and waits for them.
        drop(runtime);
    }
}

impl Shared {
    /// Logs something that is not a request.
    fn note(&self, message: impl fmt::Display) {
        if let Some(log) = &self.log {
            log.note(&message.to_string());
        }
    }
}

impl fmt::Debug for Service {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Service({})", self.address())
    }
}
