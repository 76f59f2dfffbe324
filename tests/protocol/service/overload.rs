//! Clients that are slow or many, objects that are greedy, and a log that nobody reads.

use std::io::{BufRead, Read, Write};
use std::net::TcpStream;
use std::time::Instant;

use super::{BUILD, ENCODE, greedy_source};
use crate::support::server::{Reply, Server, get_head, post_head};
use crate::support::{Folder, flipped, resealed};

#[test]
fn slow_and_idle_clients_are_cut_off_and_hold_nobody_up() {
    let folder = Folder::after(&[BUILD, ENCODE]);
    let server = Server::start(&folder, ".");
    let silent: Vec<TcpStream> = (0..20).map(|_| server.begin("")).collect();
    let slow_headers = server.begin("POST /v1/run HTTP/1.1\r\nHost");
    let slow_body = server.begin(post_head(1000) + "a little");
    let kept_alive = server.begin(get_head("/health"));
    assert_eq!(server.post(&folder.read("x.req")).status, 200);

    Reply::read(slow_body).is(408, "too slowly");
    for mut stream in silent.into_iter().chain([slow_headers, kept_alive]) {
        stream.read_to_end(&mut Vec::new()).expect("the service closes the connection");
    }
}

#[test]
fn a_newcomer_takes_the_place_of_a_half_sent_request() {
    const CONNECTIONS: usize = 768;
    let folder = Folder::after(&[BUILD, ENCODE]);
    let server = Server::start(&folder, ".");
    let mut oldest = server.begin(post_head(1000) + "a little");
    assert_eq!(server.metric("connections"), 2);
    let _others: Vec<TcpStream> = (0..CONNECTIONS).map(|_| server.begin(post_head(1000))).collect();

    server.get("/health").is(200, "ok");
    assert_eq!(server.post(&folder.read("x.req")).status, 200);
    let mut last_words = Vec::new();
    let _ = oldest.read_to_end(&mut last_words);
    assert_eq!(last_words, b"", "it was closed before its time was up, which gives a 408");
    assert!(server.metric(r#"requests_total{route="run",status="499"}"#) >= 1);
}

#[test]
fn misses_share_scans_and_a_length_alone_causes_none() {
    let folder = Folder::after(&[BUILD, ENCODE]);
    let server = Server::start(&folder, ".");
    let _lengths: Vec<TcpStream> = (0..10).map(|_| server.begin(post_head(100 << 20))).collect();
    assert_eq!(server.post(&folder.read("x.req")).status, 200);
    assert_eq!(server.metric("folder_scans_total"), 0);

    let (missing, started) = (resealed(flipped(&folder.read("x.req"), 99)), Instant::now());
    let post = [post_head(missing.len()).as_bytes(), &missing].concat();
    let waiting: Vec<TcpStream> = (0..50).map(|_| server.begin(&post)).collect();
    waiting.into_iter().for_each(|stream| Reply::read(stream).is(404, "not in this folder"));
    // A scan is followed by 10 ms of rest at least, however fast or slow the machine is.
    let scans = server.metric("folder_scans_total");
    assert!((1..=1 + started.elapsed().as_millis() / 10).contains(&scans.into()), "{scans}");
}

#[test]
fn a_log_that_nobody_reads_loses_lines_and_holds_nothing_up() {
    let folder = Folder::new();
    let (server, log) = Server::start_logging(&folder, "", ".");
    let mut stream = server.begin("");
    // More than the pipe, the batch that is being written, and the queue can hold.
    for _ in 0..100 {
        stream.write_all(get_head("/health").repeat(110).as_bytes()).unwrap();
        (0..110).for_each(|_| Reply::read(&stream).is(200, "ok"));
    }
    assert!(server.metric("log_lines_lost_total") > 0);
    assert!(log.lines().any(|line| line.unwrap().contains("the log was too slow, and lost")));
}

#[test]
fn runs_take_turns_at_the_memory_and_one_that_cannot_fit_is_refused() {
    let folder = Folder::new();
    folder.write("p.s", greedy_source());
    folder.ok("vramasm p.s");
    folder.ok("vramctl encode p.key --set a=0 -o x.req");
    let call = |server: &Server| format!("vramctl call {} p.key --set a=0 --resend", server.url);

    let small = Server::start(&folder, ". --max-memory 24MiB");
    let refusal = folder.run(&call(&small)).stderr;
    assert!(refusal.contains("507 Insufficient Storage: p.vram: its run needs more"), "{refusal}");
    assert_eq!(small.metric(r#"requests_total{route="run",status="507"}"#), 1);

    assert_eq!(small.metric("memory_reserved_bytes"), 0);

    let run_four = |server: &Server| {
        for ran in folder.race((0..4).map(|_| call(server))) {
            assert_eq!(ran.stdout, "r = 0\n", "{ran:?}");
        }
        assert_eq!(server.metric("memory_reserved_bytes"), 0);
    };
    let advised = refusal.split_once("--max-memory to ").unwrap().1.split(';').next().unwrap();
    run_four(&Server::start(&folder, &format!(". --max-memory {advised} --workers 4")));
    if cfg!(target_os = "linux") {
        run_four(&Server::start_with(&folder, &under_ulimit("-v 200000"), ". --workers 4"));
    }
}

#[test]
fn connections_leave_descriptors_for_the_objects() {
    let folder = Folder::after(&[BUILD, ENCODE]);
    let server = Server::start_with(&folder, &under_ulimit("-n 100"), ".");
    let _half_sent: Vec<TcpStream> = (0..100).map(|_| server.begin(post_head(1000))).collect();
    server.get("/health").is(200, "ok");
    assert_eq!(server.post(&folder.read("x.req")).status, 200);
    assert!(server.metric("connections") <= 75);
}

/// Goes in the place of a server's variables. Its threads' stacks must not depend on the machine.
fn under_ulimit(limit: &str) -> String {
    format!(r#"TOKIO_WORKER_THREADS=2 sh -c 'ulimit {limit} && exec "$@"' sh"#)
}
