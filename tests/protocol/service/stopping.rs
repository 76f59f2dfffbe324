//! Runs that take too long, and clients that leave. A store that drips holds each run in its middle.

use std::net::Shutdown;

use super::store::SERVE;
use super::{BUILD, ENCODE, squares_source};
use crate::support::Folder;
use crate::support::server::{Reply, Server, eventually, post_head};
use crate::support::store::Mock;

/// A program of a chain in a store that is quick only with an object's first bytes.
fn slow_chain(flags: &str) -> (Folder, Mock, Server) {
    let (folder, store) = (Folder::new(), Mock::start());
    folder.write("p.s", squares_source(12).replace(".data x", ".persist x"));
    folder.ok("vramasm p.s --chain db.chain");
    folder.ok("vramctl encode p.key --set a=3 -o x.req");
    let arguments = format!("{SERVE} --state db.state {flags}");
    let server = Server::start_with(&folder, &store.variables(), &arguments);
    let miss = String::from_utf8(server.post(&folder.read("x.req")).body).unwrap();
    assert_eq!(server.metric("objects_missing_total"), 1);
    let name = format!("/bucket/some/prefix/{}.vram", miss.split(' ').nth(1).unwrap());
    store.contents().objects.insert(name, folder.read("p.vram"));
    store.handle(|request, turn| match request.header("range").unwrap().starts_with("bytes=0-") {
        true => turn.carry_out_and_reply(),
        false => turn.drip(),
    });
    (folder, store, server)
}

/// The run has ended with no second try at its fetch, and can be done again from the same `state`.
fn assert_was_stopped(folder: &Folder, store: &Mock, server: &Server, state: &[u8]) {
    eventually("the worker is free", || server.metric("workers_busy") == 0);
    let is_slow = |range: &str| !range.starts_with("bytes=0-");
    assert_eq!(
        store.requests.try_iter().filter(|it| is_slow(it.header("range").unwrap())).count(),
        1
    );
    assert!(folder.read("db.state") == state);
    store.recover();
    let answer = folder.ok(&format!("vramctl call {} p.key --set a=3 --resend", server.url));
    assert_eq!(answer, folder.ok("vramrun --plain p.s --set a=3"));
}

#[test]
fn a_run_stops_when_its_client_hangs_up() {
    let (folder, store, server) = slow_chain("");
    let (state, request) = (folder.read("db.state"), folder.read("x.req"));
    let before = server.metric("store_requests_total");
    let stream = server.begin([post_head(request.len()).as_bytes(), &request].concat());
    eventually("the run waits", || server.metric("store_requests_total") == before + 2);
    drop(stream);
    assert_was_stopped(&folder, &store, &server, &state);
    assert_eq!(server.metric(r#"requests_total{route="run",status="499"}"#), 1);
}

#[test]
fn a_run_stops_at_its_deadline() {
    let (folder, store, server) = slow_chain("--max-time 5s");
    let state = folder.read("db.state");
    let call = format!("vramctl call {} p.key --set a=3 --resend", server.url);
    folder.fails(&call, 1, "the run was stopped after 5s; raise the service's --max-time");
    assert_was_stopped(&folder, &store, &server, &state);
}

#[test]
fn a_client_that_only_closes_its_sending_side_gets_a_quick_reply() {
    let folder = Folder::after(&[BUILD, ENCODE]);
    let server = Server::start(&folder, ".");
    let stream = server.begin(post_head(5) + "wrong");
    stream.shutdown(Shutdown::Write).unwrap();
    Reply::read(stream).is(400, "not a VRAM request");
}
