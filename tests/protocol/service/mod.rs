//! `vramrun --serve`.

mod bad_days;
mod bucket;
mod dropping;
mod operation;
mod overload;
mod stopping;
mod store;

use std::fs;
use std::io::{Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use crate::support::server::{Reply, Server, post_head};
use crate::support::{Folder, flipped, resealed};

const BUILD: &str = "vramasm divide.s -o p.vram";
const ENCODE: &str = "vramctl encode p.key --set a=6 --set b=3 -o x.req";

/// A program whose run holds some 30 MB: each sum is needed again at the end. 0 gives `r = 0`.
fn greedy_source() -> String {
    const WORDS: usize = 24_000;
    let sums = (0..WORDS).map(|n| format!("ADD a\nSTORE v[{n}]\n"));
    let uses = (0..WORDS).rev().map(|n| format!("ADD v[{n}]\n"));
    let steps: String = sums.chain(uses).collect();
    format!(".width 8\n.input a\n.data v[{WORDS}]\nLOAD a\n{steps}HALT")
}

/// A program of one long path, whose object grows by some kilobytes for each square.
fn squares_source(squares: usize) -> String {
    format!(".input a\n.data x\nLOAD a\n{}HALT", "STORE x\nMUL x\nXOR a\n".repeat(squares))
}

#[test]
fn sixty_four_clients_at_once_all_get_verified_answers() {
    let folder = Folder::after(&["vramasm divide.s -o p.vram --count 64"]);
    let replicas = [(); 2].map(|()| Server::start(&folder, "."));
    let calls = (0..64).map(|client| {
        let url = &replicas[client / 48].url;
        format!("vramctl call {url} p.key --set a={} --set b=3", 3 * client)
    });
    for (client, ran) in folder.race(calls).into_iter().enumerate() {
        assert_eq!(ran.stdout, format!("q = {client}\n"), "{ran:?}");
    }
    let one_more = format!("vramctl call {} p.key --set a=1 --set b=1", replicas[0].url);
    folder.refuses(&one_more, 1, "spent");
}

#[test]
fn each_fault_gets_its_status_and_a_message() {
    let folder = Folder::after(&[
        BUILD,
        ENCODE,
        "vramasm add.s --chain db.chain -o chained.vram",
        "vramctl encode chained.key --set n=1 -o chained.req",
    ]);
    let server = Server::start(&folder, ".");
    let before = folder.snapshot();
    let ask = |line: &str| Reply::read(server.begin(format!("{line} HTTP/1.1\r\nHost: x\r\n\r\n")));
    ask("GET /health").is(200, "ok");
    ask("OPTIONS /health").is(200, "ok");
    ask("OPTIONS /").is(200, "ok");
    ask("GET /p.key").is(404, "POST /v1/run");
    ask("PUT /v1/run").is(405, "POST /v1/run");

    let request = folder.read("x.req");
    server.post(b"").is(400, "truncated");
    let is_text = |byte: &u8| !b"\0\r\n".contains(byte);
    for mangled in [request.iter().copied().filter(is_text).collect(), request[..9].to_vec()] {
        server.post(&mangled).is(400, "send it with `curl --data-binary`");
    }
    server.post(b"a = 6").is(400, "not a VRAM request");
    server.post(&folder.read("p.vram")).is(400, "it is a VRAM object");
    server.post(&flipped(&request, 999)).is(400, "checksum");
    server.post(&resealed(flipped(&request, 999))).is(400, "forged");
    server.post(&resealed(flipped(&request, 99))).is(404, "is not in this folder");
    server.post(&folder.read("chained.req")).is(409, "--state");
    Reply::read(server.begin(post_head(1 << 40))).is(413, "larger than");

    let head = "POST /v1/run HTTP/1.1\r\nHost: x\r\nTransfer-Encoding: chunked\r\n\r\n";
    let mut endless = server.begin(format!("{head}ffffff\r\n"));
    endless.write_all(&vec![0; (256 << 10) + 1]).unwrap();
    Reply::read(endless).is(413, "larger than");

    assert_eq!(server.post(&request).status, 200);
    assert_eq!(folder.snapshot(), before);
}

#[test]
fn objects_are_found_as_they_are_added_replaced_damaged_and_removed() {
    let folder = Folder::new();
    let server = Server::start(&folder, ".");
    let call = format!("vramctl call {} p.key --set a=6 --set b=3", server.url);
    for _ in 0..2 {
        folder.ok(&format!("{BUILD} --force"));
        assert_eq!(folder.ok(&call), "q = 2");
    }
    folder.ok(&format!("{ENCODE} --resend"));
    let (request, object) = (folder.read("x.req"), folder.read("p.vram"));

    folder.write("p.vram", &object[..object.len() / 2]);
    server.post(&request).is(404, "p.vram: it is damaged");
    // A run reads only some of an object, so one flipped bit could go unseen.
    let (start, rest) = object.split_at(object.len() / 2);
    folder.write("p.vram", [start, &vec![0; rest.len()]].concat());
    server.post(&request).is(500, "p.vram: it is damaged");
    fs::remove_file(folder.path("p.vram")).unwrap();
    server.post(&request).is(404, "not in this folder");
    folder.write("another name", object);
    assert_eq!(server.post(&request).status, 200);
}

#[test]
fn a_large_request_is_taken_once_an_object_needs_it() {
    let folder = Folder::new();
    let server = Server::start(&folder, ".");
    folder.write("wide.s", ".input v[5000]\nLOAD v[4999]\nHALT");
    folder.write("x.txt", "5 ".repeat(5000));
    folder.ok("vramasm wide.s -o wide.vram");
    let call = format!("vramctl call {} wide.key --input x.txt", server.url);
    assert_eq!(folder.ok(&call), "r = 5");
    folder.ok("vramctl encode wide.key --input x.txt --resend -o x.req");
    let mut request = folder.read("x.req");
    assert!(request.len() > 256 << 10);

    // All is sent before anything is read, as by a simple client.
    request.resize(15 << 20, 0);
    server.post(&request).is(413, "larger than the request for object");
    fs::remove_file(folder.path("wide.vram")).unwrap();
    server.post(&request).is(404, "is not in this folder");
    folder.fails(&format!("{call} --resend"), 1, "404 Not Found: object");
}

#[test]
fn a_chain_is_served_in_order_and_across_a_kill() {
    let folder = Folder::after(&[
        "vramasm add.s --chain db.chain -o a.vram",
        "vramasm add.s --chain db.chain -o b.vram",
        BUILD,
    ]);
    let server = Server::start(&folder, ". --state db.state");
    let call = |server: &Server, rest: &str| format!("vramctl call {} {rest}", server.url);
    let state = folder.read("db.state");
    folder.fails(
        &call(&server, "b.key --set n=2"),
        1,
        "409 Conflict: db.state: it expects program 0",
    );
    assert_eq!(folder.ok(&call(&server, "p.key --set a=6 --set b=3")), "q = 2");
    assert!(folder.read("db.state") == state);

    // Eight copies of one request, as from a client that keeps retrying.
    folder.ok("vramctl encode a.key --set n=1 -o a.req");
    for ran in folder.race((0..8).map(|_| call(&server, "a.key --set n=1 --resend"))) {
        assert_eq!(ran.stdout, "total = 101\n", "{ran:?}");
    }
    folder.ok("vramctl inspect db.state");
    drop(server);

    fs::remove_file(folder.path("a.vram")).unwrap();
    let server = Server::start(&folder, ". --state db.state");
    assert_eq!(folder.ok(&call(&server, "b.key --set n=2 --resend")), "total = 103");
    assert_eq!(folder.ok(&call(&server, "a.key --set n=1 --resend")), "total = 101");
    server.post(&resealed(flipped(&folder.read("a.req"), 999))).is(404, "not in this folder");
}

#[test]
fn a_signal_lets_the_request_in_hand_finish() {
    let folder = Folder::after(&[BUILD, ENCODE]);
    let request = folder.read("x.req");
    for signal in ["INT", "TERM"] {
        let server = Server::start(&folder, ".");
        let head = post_head(request.len()).replace("Host", "Expect: 100-continue\r\nHost");
        let mut stream = server.begin(head);
        stream.read_exact(&mut [0; b"HTTP/1.1 100 Continue\r\n\r\n".len()]).unwrap();
        server.signal(signal);
        while TcpStream::connect(&server.address).is_ok() {
            std::thread::sleep(Duration::from_millis(5));
        }
        stream.write_all(&request).unwrap();
        folder.write("y.res", Reply::read(stream).body);
        assert_eq!(folder.ok("vramctl verify p.key y.res"), "q = 2");
        assert_eq!(server.exit_code(), Some(0));
    }
}

#[test]
fn a_service_that_cannot_start_says_why() {
    let folder = Folder::new();
    let server = Server::start(&folder, ".");
    folder.refuses(&format!("vramrun --serve . --listen {}", server.address), 1, "cannot listen");
    folder.refuses("vramrun --serve nowhere --listen 127.0.0.1:0", 1, "nowhere");
    folder.refuses("vramrun --serve . --listen 127.0.0.1:0 --state add.s", 1, "not a VRAM state");
    folder.refuses("vramrun --serve . --listen 127.0.0.1:0 --max-memory 1M", 1, "at least 8 MiB");
    folder.refuses("vramrun --serve . --listen 127.0.0.1:0 --workers 0", 2, "--workers");
    folder.refuses("vramrun add.s --drop-after 1h", 2, "--drop-after");
    assert!(folder.ok("vramrun --help").contains("127.0.0.1:7878"));
}
