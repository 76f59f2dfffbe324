//! The evaluator behind HTTP: listening, connections, and stopping.

mod catalog;
mod routes;
#[cfg(test)]
mod tests;

use std::fmt;
use std::io;
use std::net::{SocketAddr, ToSocketAddrs};
use std::num::NonZero;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::net::{TcpListener, TcpSocket, TcpStream};
use tokio::runtime::Runtime;
use tokio::sync::{Semaphore, watch};
use tokio::time::{sleep, timeout};

use self::catalog::Catalog;
use self::routes::Shared;
use crate::error::{Error, ErrorKind, Result};
use crate::host::files::Access;
use crate::host::state::State;
use crate::limits;

/// An HTTP service that answers `POST /v1/run` from a folder of objects, and `GET /health`.
///
/// It has its own threads and runtime, so use it from outside any async context.
pub struct Service {
    listener: TcpListener,
    address: SocketAddr,
    shared: Shared,
    stopper: Stopper,
    runtime: Runtime,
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
    /// later. Those of a chain run on `state`.
    pub fn bind(folder: impl AsRef<Path>, address: &str, state: Option<&Path>) -> Result<Service> {
        let catalog = Catalog::open(folder.as_ref())?;
        if let Some(state) = state {
            State::open(state, Access::Write)?;
        }
        let cannot_listen = |error: io::Error| {
            let message = format_args!("cannot listen on {address}: {error}");
            Error::new(ErrorKind::Network, message)
                .with_remedy("give a free address and port, such as 127.0.0.1:7878")
        };
        let mut runtime = tokio::runtime::Builder::new_multi_thread();
        let runtime = runtime.enable_all().build().map_err(cannot_listen)?;
        let listener = runtime.block_on(async { listen(address) }).map_err(cannot_listen)?;
        // Twice the cores, because some of a run is spent waiting for the disk.
        let workers = 2 * std::thread::available_parallelism().map_or(1, NonZero::get);
        let buffers = limits::SERVICE_BUFFERED_BYTES.min(Semaphore::MAX_PERMITS);
        Ok(Service {
            address: listener.local_addr().map_err(cannot_listen)?,
            listener,
            shared: Shared {
                catalog,
                state: state.map(Path::to_owned),
                workers: Arc::new(Semaphore::new(workers)),
                queue_time: limits::SERVICE_QUEUE_TIME,
                buffers: Arc::new(Semaphore::new(buffers)),
                log: Box::new(|_| {}),
            },
            stopper: Stopper(watch::Sender::new(false)),
            runtime,
        })
    }

    /// The address in use, with the port that the system chose if 0 was asked for.
    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// Something to stop the service with.
    pub fn stopper(&self) -> Stopper {
        self.stopper.clone()
    }

    /// Calls `log` with one line for each request to `/v1/run`.
    pub fn on_answer(&mut self, log: impl Fn(&str) + Send + Sync + 'static) {
        self.shared.log = Box::new(log);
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

    /// Serves until it is stopped. A run that has started is always finished and committed.
    pub fn run(self) {
        let Service { listener, shared, stopper, runtime, .. } = self;
        let router = routes::router(shared);
        let places = Arc::new(Semaphore::new(limits::SERVICE_CONNECTIONS as usize));
        runtime.block_on(async {
            tokio::select! {
                () = accept(listener, &router, &places, &stopper) => {}
                () = stopper.stopped() => {}
            }
            let all_closed = places.acquire_many(limits::SERVICE_CONNECTIONS);
            let _ = timeout(limits::SERVICE_SHUTDOWN_TIME, all_closed).await;
        });
    }
}

impl fmt::Debug for Service {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Service({})", self.address)
    }
}

fn listen(address: &str) -> io::Result<TcpListener> {
    let mut outcome = Err(io::ErrorKind::AddrNotAvailable.into());
    for address in address.to_socket_addrs()? {
        outcome = outcome.or_else(|_: io::Error| {
            let socket = if address.is_ipv4() { TcpSocket::new_v4() } else { TcpSocket::new_v6() }?;
            socket.set_reuseaddr(cfg!(unix))?;
            socket.bind(address)?;
            socket.listen(limits::SERVICE_BACKLOG)
        });
    }
    outcome
}

async fn accept(
    listener: TcpListener,
    router: &Router,
    places: &Arc<Semaphore>,
    stopper: &Stopper,
) {
    while let Ok(place) = places.clone().acquire_owned().await {
        let Ok((stream, _)) = listener.accept().await else {
            // Out of descriptors, most likely: give some connection time to end.
            sleep(Duration::from_millis(50)).await;
            continue;
        };
        let exchange = serve_connection(stream, router.clone(), stopper.clone());
        tokio::spawn(async move {
            let _ = timeout(limits::EXCHANGE_TIME, exchange).await;
            drop(place);
        });
    }
}

/// One exchange for each connection, so that none can sit idle.
async fn serve_connection(stream: TcpStream, router: Router, stopper: Stopper) {
    let connection = hyper::server::conn::http1::Builder::new()
        .timer(TokioTimer::new())
        .header_read_timeout(limits::SERVICE_READ_TIME)
        .max_buf_size(limits::SERVICE_HEADER_BYTES)
        .keep_alive(false)
        .half_close(true)
        .serve_connection(TokioIo::new(stream), TowerToHyperService::new(router));
    let mut connection = std::pin::pin!(connection);
    tokio::select! {
        biased;
        _ = connection.as_mut() => return,
        () = stopper.stopped() => connection.as_mut().graceful_shutdown(),
    }
    let _ = connection.await;
}
