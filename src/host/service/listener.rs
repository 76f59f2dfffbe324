//! Accepting connections, and seeing each through to its end.

use std::io;
use std::net::{SocketAddr, ToSocketAddrs};
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};
use tokio::net::{TcpListener, TcpSocket};
use tokio::time::{sleep, timeout};
use tokio_rustls::TlsAcceptor;

use super::places::ConnectionPlace;
use super::socket::Socket;
use super::{Shared, routes};
use crate::limits;

/// How long to give a connection to end, when the system has no descriptor for another.
const ACCEPT_PAUSE: Duration = Duration::from_millis(10);

pub struct Listener {
    socket: TcpListener,
    pub address: SocketAddr,
    tls: Option<TlsAcceptor>,
}

impl Listener {
    pub fn bind(address: &str, tls: Option<TlsAcceptor>) -> io::Result<Listener> {
        let mut outcome = Err(io::ErrorKind::AddrNotAvailable.into());
        for address in address.to_socket_addrs()? {
            outcome = outcome.or_else(|_: io::Error| {
                let socket =
                    if address.is_ipv4() { TcpSocket::new_v4() } else { TcpSocket::new_v6() }?;
                socket.set_reuseaddr(cfg!(unix))?;
                socket.bind(address)?;
                socket.listen(limits::SERVICE_BACKLOG)
            });
        }
        let socket = outcome?;
        Ok(Listener { address: socket.local_addr()?, socket, tls })
    }

    pub fn url(&self) -> String {
        format!("{}://{}", if self.tls.is_some() { "https" } else { "http" }, self.address)
    }

    /// Returns once the service has been stopped and its connections have ended.
    pub async fn serve(self, shared: &Arc<Shared>) {
        tokio::select! {
            () = self.accept(shared) => {}
            () = shared.stopper.stopped() => {}
        }
        let _ = timeout(limits::SERVICE_SHUTDOWN_TIME, shared.places.all_free()).await;
    }

    async fn accept(self, shared: &Arc<Shared>) {
        loop {
            let Ok((stream, peer)) = self.socket.accept().await else {
                shared.places.evict();
                sleep(ACCEPT_PAUSE).await;
                continue;
            };
            let place = shared.places.take(peer).await;
            let (shared, socket, tls) = (shared.clone(), Socket::new(stream), self.tls.clone());
            tokio::spawn(async move {
                tokio::select! {
                    biased;
                    () = place.expired() => {}
                    () = attend(&shared, &place, &socket, tls) => {}
                }
            });
        }
    }
}

async fn attend(
    shared: &Arc<Shared>,
    place: &ConnectionPlace,
    socket: &Socket,
    tls: Option<TlsAcceptor>,
) {
    let Some(tls) = tls else {
        converse(shared, place, socket, socket).await;
        return linger(socket).await;
    };
    match timeout(limits::SERVICE_READ_TIME, tls.accept(socket)).await {
        Ok(Ok(secure)) => converse(shared, place, socket, secure).await,
        Ok(Err(error)) if error.kind() == io::ErrorKind::InvalidData => {
            shared.note(format_args!("{}: the TLS handshake failed: {error}", place.peer));
        }
        _ => return,
    }
    linger(socket).await;
}

/// `stream` is `socket`, or TLS on it.
async fn converse(
    shared: &Arc<Shared>,
    place: &ConnectionPlace,
    socket: &Socket,
    stream: impl AsyncRead + AsyncWrite + Unpin,
) {
    let respond = |request| async move {
        tokio::select! {
            biased;
            response = routes::respond(shared, place, request) => Ok(response),
            () = socket.hung_up() => Err(io::Error::from(io::ErrorKind::ConnectionAborted)),
        }
    };
    let connection = http1::Builder::new()
        .timer(TokioTimer::new())
        .header_read_timeout(limits::SERVICE_READ_TIME)
        .max_buf_size(limits::SERVICE_HEADER_BYTES)
        .half_close(true)
        .serve_connection(TokioIo::new(stream), service_fn(respond));
    let mut connection = pin!(connection);
    tokio::select! {
        biased;
        _ = connection.as_mut() => return,
        () = shared.stopper.stopped() => connection.as_mut().graceful_shutdown(),
    }
    let _ = connection.await;
}

/// Closing a socket that has unread bytes resets it, and a client that is still sending a refused
/// body would never see why. So the rest is read and thrown away.
async fn linger(mut stream: &Socket) {
    let _ = stream.shutdown().await;
    let mut waste = vec![0; limits::SERVICE_HEADER_BYTES];
    while let Ok(Ok(1..)) = timeout(limits::SERVICE_LINGER_TIME, stream.read(&mut waste)).await {}
}
