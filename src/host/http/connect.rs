//! Opens a connection: TCP, then a proxy's TLS and tunnel if there are any, then the server's TLS.

use std::io;
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use futures_util::future::BoxFuture;
use http_body_util::Empty;
use hyper::body::Bytes;
use hyper::header::{HOST, PROXY_AUTHORIZATION};
use hyper::{Request, Uri};
use hyper_util::client::legacy::connect::{Connected, Connection, HttpConnector};
use hyper_util::rt::TokioIo;
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio_rustls::TlsConnector;
use tokio_rustls::rustls::pki_types::ServerName;
use tower_service::Service;

use super::proxy::Proxy;
use super::{Failure, tls, url};
use crate::limits;

trait Duplex: AsyncRead + AsyncWrite + Send + Unpin {}

impl<T: AsyncRead + AsyncWrite + Send + Unpin> Duplex for T {}

type Stream = Box<dyn Duplex>;

#[derive(Clone)]
pub struct Connector {
    /// Without it, the system's roots are trusted, as they always are for a proxy.
    trust: Option<TlsConnector>,
}

impl Connector {
    pub fn new(trust: Option<TlsConnector>) -> Connector {
        Connector { trust }
    }

    async fn open(self, target: Uri) -> Result<Channel, Failure> {
        let proxy = Proxy::from_environment(&target)?;
        let mut stream = match &proxy {
            None => dial(&target, url::port(&target)).await?,
            Some(proxy) => through(proxy, &target).await.map_err(|mut failure| {
                let (Failure::Passing(why) | Failure::Lasting(why)) = &mut failure;
                why.insert_str(0, &format!("the proxy in {}: ", proxy.variable));
                failure
            })?,
        };
        if url::is_https(&target) {
            stream =
                secure(stream, &target, self.trust.unwrap_or_else(tls::trusting_system)).await?;
        }
        Ok(Channel { stream, is_to_proxy: proxy.is_some() && !url::is_https(&target) })
    }
}

impl Service<Uri> for Connector {
    type Response = TokioIo<Channel>;
    type Error = Failure;
    type Future = BoxFuture<'static, Result<TokioIo<Channel>, Failure>>;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), Failure>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, target: Uri) -> Self::Future {
        let (opening, time) = (self.clone().open(target), limits::CLIENT_CONNECT_TIME);
        Box::pin(async move {
            let late = |_| Failure::Passing(format!("no connection in {} s", time.as_secs()));
            tokio::time::timeout(time, opening).await.map_err(late)?.map(TokioIo::new)
        })
    }
}

async fn dial(uri: &Uri, port: u16) -> Result<Stream, Failure> {
    let place = format!("http://{}:{port}", uri.host().unwrap_or_default());
    let mut tcp = HttpConnector::new();
    tcp.set_nodelay(true);
    let stream = tcp.call(place.parse().map_err(|error| Failure::of(&error))?).await;
    Ok(Box::new(stream.map_err(|error| Failure::of(&error))?.into_inner()))
}

async fn secure(stream: Stream, uri: &Uri, trust: TlsConnector) -> Result<Stream, Failure> {
    let name = ServerName::try_from(url::host(uri).to_owned());
    let name = name.map_err(|_| Failure::Lasting("no certificate can name that host".into()))?;
    let stream = trust.connect(name, stream).await;
    Ok(Box::new(stream.map_err(|error| tls::handshake_failure(&error))?))
}

/// A stream to the proxy itself for `http://`, and a tunnel through it for `https://`.
async fn through(proxy: &Proxy, target: &Uri) -> Result<Stream, Failure> {
    let mut stream = dial(&proxy.url.uri, proxy.port).await?;
    if url::is_https(&proxy.url.uri) {
        stream = secure(stream, &proxy.url.uri, tls::trusting_system()).await?;
    }
    if !url::is_https(target) {
        return Ok(stream);
    }

    let place = format!("{}:{}", target.host().unwrap_or_default(), url::port(target));
    let mut request = Request::connect(&place).header(HOST, &place);
    if let Some(login) = &proxy.url.login {
        request = request.header(PROXY_AUTHORIZATION, login);
    }
    let request = request.body(Empty::<Bytes>::new()).map_err(|error| Failure::of(&error))?;
    let broken = |error: hyper::Error| Failure::of(&error);
    let (mut sender, connection) =
        hyper::client::conn::http1::handshake(TokioIo::new(stream)).await.map_err(broken)?;
    tokio::spawn(connection.with_upgrades());
    let reply = sender.send_request(request).await.map_err(broken)?;
    let status = reply.status();
    if !status.is_success() {
        let why = format!("it refused a tunnel: {status}");
        return Err(if status.is_server_error() {
            Failure::Passing(why)
        } else {
            Failure::Lasting(why)
        });
    }
    Ok(Box::new(TokioIo::new(hyper::upgrade::on(reply).await.map_err(broken)?)))
}

/// A server may refuse a long request and hang up before it has all been sent. Its answer is
/// still there to be read and gives the cause, so writing to a closed channel is no error here.
pub struct Channel {
    stream: Stream,
    is_to_proxy: bool,
}

fn unless_hung_up<T>(outcome: io::Result<T>, pretence: T) -> Poll<io::Result<T>> {
    use io::ErrorKind::{BrokenPipe, ConnectionAborted, ConnectionReset};
    Poll::Ready(outcome.or_else(|error| match error.kind() {
        BrokenPipe | ConnectionAborted | ConnectionReset => Ok(pretence),
        _ => Err(error),
    }))
}

impl Connection for Channel {
    fn connected(&self) -> Connected {
        Connected::new().proxy(self.is_to_proxy)
    }
}

impl AsyncRead for Channel {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_read(context, buffer)
    }
}

impl AsyncWrite for Channel {
    fn poll_write(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        unless_hung_up(ready!(Pin::new(&mut self.stream).poll_write(context, bytes)), bytes.len())
    }

    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        pieces: &[io::IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        let outcome = ready!(Pin::new(&mut self.stream).poll_write_vectored(context, pieces));
        unless_hung_up(outcome, pieces.iter().map(|piece| piece.len()).sum())
    }

    /// Otherwise hyper would copy each body.
    fn is_write_vectored(&self) -> bool {
        self.stream.is_write_vectored()
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        unless_hung_up(ready!(Pin::new(&mut self.stream).poll_flush(context)), ())
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_shutdown(context)
    }
}
