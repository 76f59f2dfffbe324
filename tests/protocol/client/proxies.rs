//! `vramctl call` through proxies.

use std::io::{self, Read, Write};
use std::net::TcpStream;
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::thread;

use tokio_rustls::rustls::pki_types::pem::PemObject;
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivateKeyDer};
use tokio_rustls::rustls::{ServerConfig, ServerConnection, StreamOwned};

use crate::support::Folder;
use crate::support::server::{Message, Server, certify, listen, only_with, reply};

/// 127.0.0.1 to the system, but an address like any other to the client, which spares loopback.
const MAPPED: &str = "::ffff:7f00:1";
const HOST: &str = "[::ffff:7f00:1]";

/// Only a proxy gets to see it, so it is never looked up.
const NAME: &str = "service.test";

/// u:p@ss
const LOGIN: Option<&str> = Some("Basic dTpwQHNz");

fn prepared() -> Folder {
    let encode = "vramctl encode p.key --set a=6 --set b=3 -o x.req";
    let folder = Folder::after(&["vramasm divide.s -o p.vram", encode]);
    certify(&folder, "tls", &[NAME, "127.0.0.1"]);
    folder
}

fn call(server: &Server, variables: &str) -> String {
    let (env, url) = (only_with(variables), server.url.replace("127.0.0.1", HOST));
    format!("{env} SSL_CERT_FILE=tls.pem vramctl call {url} p.key --set a=6 --set b=3 --resend")
}

fn refuse(mut stream: impl Read + Write, requests: Sender<Message>) {
    let _ = requests.send(Message::read(&mut stream));
    reply(&mut stream, "407 Proxy Authentication Required", b"");
}

#[test]
fn an_http_url_takes_http_proxy_and_no_other() {
    let folder = prepared();
    let server = Server::start(&folder, ".");
    let (proxy, requests) = listen(refuse);
    for spared in [format!("https_proxy={proxy}"), format!("http_proxy={proxy} no_proxy={MAPPED}")]
    {
        assert_eq!(folder.ok(&call(&server, &spared)), "q = 2");
    }
    assert_eq!(
        folder.ok(&call(&server, &format!("all_proxy={proxy}")).replace(HOST, "127.0.0.1")),
        "q = 2"
    );

    folder.fails(
        &call(&server, &format!("http_proxy=u:p%40ss@{proxy}")),
        1,
        "the proxy wants a log-in",
    );
    let requests: Vec<Message> = requests.try_iter().collect();
    assert!(requests.len() == 1 && requests[0].line.starts_with(&format!("POST http://{HOST}:")));
    assert_eq!(requests[0].header("proxy-authorization"), LOGIN);
}

#[test]
fn an_https_url_goes_through_a_tunnel() {
    let folder = prepared();
    let server = Server::start(&folder, ". --tls-cert tls.pem --tls-key tls.secret");
    let call = |variables: String| call(&server, &variables).replace(HOST, NAME);
    let service = server.address.clone();
    let (proxy, requests) = listen(move |client, requests| {
        let _ = requests.send(Message::read(&client));
        let service = TcpStream::connect(&service).unwrap();
        (&client).write_all(b"HTTP/1.1 200 OK\r\n\r\n").unwrap();
        thread::scope(|scope| {
            scope.spawn(|| io::copy(&mut &client, &mut &service));
            let _ = io::copy(&mut &service, &mut &client);
        });
    });
    assert_eq!(folder.ok(&call(format!("HTTPS_PROXY=http://u:p%40ss@{proxy}"))), "q = 2");
    let request = requests.try_recv().unwrap();
    assert!(request.line.starts_with(&format!("CONNECT {NAME}:")), "{request:?}");
    assert_eq!(request.header("proxy-authorization"), LOGIN);

    let (proxy, _) = listen(refuse);
    let refused = "the proxy in https_proxy: it refused a tunnel: 407";
    folder.fails(&call(format!("https_proxy={proxy}")), 1, refused);
}

#[test]
fn an_https_proxy_gets_its_password_inside_tls() {
    let folder = prepared();
    let server = Server::start(&folder, ".");
    let certificate = CertificateDer::from_pem_file(folder.path("tls.pem")).unwrap();
    let key = PrivateKeyDer::from_pem_file(folder.path("tls.secret")).unwrap();
    #[allow(deprecated)]
    let config =
        ServerConfig::builder().with_no_client_auth().with_single_cert(vec![certificate], key);
    let config = Arc::new(config.unwrap());
    let (proxy, requests) = listen(move |stream, requests| {
        refuse(StreamOwned::new(ServerConnection::new(config.clone()).unwrap(), stream), requests);
    });
    folder.fails(&call(&server, &format!("http_proxy=https://u:p%40ss@{proxy}")), 1, "407");
    assert_eq!(requests.try_recv().unwrap().header("proxy-authorization"), LOGIN);

    // `--ca-file` is for the service, and leaves the proxy its roots.
    certify(&folder, "other", &[NAME]);
    let call = call(&server, &format!("https_proxy=https://{proxy}")).replace(HOST, NAME);
    let call = call.replace("call http:", "call https:") + " --ca-file other.pem";
    folder.fails(&call, 1, "it refused a tunnel: 407");
    let untrusted = "the proxy in https_proxy: its certificate is not from a trusted issuer";
    folder.fails(&call.replace("=tls.pem", "=other.pem"), 1, untrusted);
}

#[test]
fn a_socks_proxy_is_refused_before_an_object_is_spent() {
    let folder = Folder::after(&["vramasm divide.s -o p.vram"]);
    let server = Server::start(&folder, ".");
    let call = call(&server, "ALL_PROXY=socks5h://127.0.0.1:1").replace(" --resend", "");
    folder.refuses(&call, 1, "ALL_PROXY names socks5h://127.0.0.1:1, but only an http://");
}
