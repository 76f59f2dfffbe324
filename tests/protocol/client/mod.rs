//! `vramctl call`, against services that fail or lie.

mod proxies;

use std::io::Write;
use std::net::{TcpListener, TcpStream};
use std::sync::mpsc::{self, Receiver};

use vram::client::Client;
use vram::evaluator::Evaluator;

use crate::support::server::{Message, listen, reply};
use crate::support::{Folder, flipped, resealed};

/// Handles one connection, given the true response to its request.
type Behaviour = fn(&mut TcpStream, Vec<u8>);

/// Serves `p.vram` with one behaviour for each connection. Returns the command that calls it,
/// and the requests that it gets.
fn mock(folder: &Folder, behaviours: &[Behaviour]) -> (String, Receiver<Vec<u8>>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    let (sender, requests) = mpsc::channel();
    let (object, behaviours) =
        (Evaluator::open(folder.path("p.vram")).unwrap(), behaviours.to_vec());
    std::thread::spawn(move || {
        for (behaviour, stream) in behaviours.into_iter().zip(listener.incoming()) {
            let mut stream = stream.unwrap();
            let Message { line, body: request, .. } = Message::read(&stream);
            assert_eq!(line, "POST /behind/v1/run HTTP/1.1");
            let response = object.answer(&request).unwrap().response;
            let _ = sender.send(request);
            behaviour(&mut stream, response);
        }
    });
    (format!("vramctl call http://{address}/behind/ p.key --set a=6 --set b=3"), requests)
}

const HONEST: Behaviour = |stream, response| reply(stream, "200 OK", &response);
const HANG_UP: Behaviour = |_, _| {};

fn built() -> Folder {
    Folder::after(&["vramasm divide.s -o p.vram"])
}

#[test]
fn a_lost_response_is_asked_for_again_with_the_same_request() {
    let folder = built();
    let busy: Behaviour = |stream, _| reply(stream, "503 Busy", b"");
    let cut_short: Behaviour = |stream, _| {
        stream.write_all(b"HTTP/1.1 200 OK\r\nContent-Length: 72\r\n\r\nhalf").unwrap();
    };
    let (call, requests) = mock(&folder, &[HANG_UP, busy, cut_short, HONEST]);
    assert_eq!(folder.ok(&call), "q = 2");
    let requests: Vec<Vec<u8>> = requests.try_iter().collect();
    assert_eq!(requests, vec![requests[0].clone(); 4]);
}

#[test]
fn after_the_retries_resend_recovers() {
    let folder = built();
    let (call, _) = mock(&folder, &[HANG_UP, HANG_UP, HANG_UP, HANG_UP, HONEST]);
    folder.fails(&call, 1, "--resend");
    folder.refuses(&call, 1, "spent");
    assert_eq!(folder.ok(&format!("{call} --resend")), "q = 2");
}

#[test]
fn a_false_or_endless_response_exits_4() {
    let lie: Behaviour = |stream, truth| HONEST(stream, resealed(flipped(&truth, 32 * 8)));
    let page: Behaviour = |stream, _| reply(stream, "200 OK", b"<html>");
    let endless: Behaviour = |stream, response| {
        stream.write_all(&[b"HTTP/1.1 200 OK\r\n\r\n", &response[..]].concat()).unwrap();
        while stream.write_all(&[0; 1 << 16]).is_ok() {}
    };
    for behaviour in [lie, page, endless] {
        let folder = built();
        folder.fails(&mock(&folder, &[behaviour]).0, 4, "is rejected");
    }
}

#[test]
fn a_redirect_is_not_followed_and_a_message_stays_text() {
    let folder = built();
    let redirect: Behaviour =
        |stream, _| reply(stream, "302 Found\r\nLocation: /behind/v1/run", b"\x1b[2J\nq = 9");
    let (call, requests) = mock(&folder, &[redirect, HONEST]);
    folder.fails(&call, 1, r"302 Found: \u{1b}[2J\nq = 9");
    assert_eq!(requests.try_iter().count(), 1);
}

#[test]
fn a_bad_url_spends_nothing() {
    let folder = built();
    for (url, message) in [
        ("https://127.0.0.1:0", "not a URL like"),
        ("127.0.0.1:0", "not a URL like"),
        ("ftp://127.0.0.1:0", "not a URL like"),
        ("http://127.0.0.1:99999", "not a URL like"),
        ("http://", "not a URL like"),
    ] {
        folder.refuses(&format!("vramctl call {url} p.key --set a=6 --set b=3"), 1, message);
    }
}

#[test]
fn a_proxys_page_becomes_one_line_even_if_it_hangs_up_on_a_large_request() {
    let (address, heads) = listen(|mut stream, heads| {
        let _ = heads.send(Message::read_head(&stream));
        let status = "413 Request Entity Too Large\r\nServer: nginx\r\nContent-Type: text/html";
        reply(&mut stream, status, b"<html>\r\n<head><title>413</title></head></html>");
    });
    let client = Client::new(&format!("http://{address}")).unwrap();
    let error = client.send(&vec![0; 15 << 20]).unwrap_err().to_string();
    assert!(
        error.contains("413 Payload Too Large from nginx: a proxy takes no request"),
        "{error}"
    );
    assert!(error.ends_with("client_max_body_size"), "{error}");
    assert_eq!(heads.try_iter().count(), 1);
}

#[test]
fn a_password_is_decoded_and_never_shown() {
    let folder = built();
    let (address, requests) = listen(|mut stream, requests| {
        let _ = requests.send(Message::read(&stream));
        reply(&mut stream, "401 Unauthorized", b"");
    });
    for (url, message) in [
        (format!("http://us%65r:p%40ss@{address}"), "wants a log-in"),
        (format!("http://user:p%40ss@{address}/?query"), "not a URL like"),
        (format!("ftp://user:p%40ss@{address}"), "not a URL like"),
        (format!("user:p%40ss@{address}"), "not a URL like"),
    ] {
        let ran = folder.run(&format!("vramctl call {url} p.key --set a=6 --set b=3"));
        assert!(ran.stderr.contains(message), "{ran:?}");
        assert!(!ran.stderr.contains("ss@") && !ran.stderr.contains("p%40"), "{ran:?}");
    }
    // user:p@ss
    let login = "dXNlcjpwQHNz";
    assert_eq!(requests.recv().unwrap().header("authorization"), Some(&*format!("Basic {login}")));
    let shown = format!("{:?}", Client::new("http://user:p%40ss@127.0.0.1:1").unwrap());
    assert!(!shown.contains(login) && !shown.contains("p%40"), "{shown}");
}

#[test]
fn a_silent_service_is_given_up_on_after_the_timeout() {
    let folder = built();
    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}", silent.local_addr().unwrap());
    let call = format!("vramctl call {url} p.key --set a=6 --set b=3 --timeout 0.2");
    folder.fails(&call, 1, "no answer in 0.2 s; the object is spent");
}

#[test]
fn a_client_may_be_used_inside_a_runtime() {
    let (address, _) = listen(|mut stream, _| {
        Message::read(&stream);
        reply(&mut stream, "200 OK", b"response");
    });
    let send = async { Client::new(&format!("http://{address}"))?.send(b"request") };
    assert_eq!(tokio::runtime::Runtime::new().unwrap().block_on(send).unwrap(), b"response");
}
