//! What real clients would need gigabytes or minutes to bring about: a busy service, and a run
//! that is stopped while it computes.

use std::io::{Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::sync::mpsc;
use std::time::Duration;

use futures_util::FutureExt;
use tokio::sync::Semaphore;

use super::Service;
use super::claims::Claims;
use super::waiter::{Awaited, Waiter};
use crate::Program;
use crate::constructor::Build;
use crate::crypto::identity::ObjectId;
use crate::evaluator::Evaluator;
use crate::outsourcer::{Issue, KeyFile};

fn status(address: SocketAddr, line: &str, body: &[u8]) -> String {
    let head = format!("{line} HTTP/1.0\r\nContent-Length: {}\r\n\r\n", body.len());
    let mut stream = TcpStream::connect(address).unwrap();
    stream.write_all(&[head.as_bytes(), body].concat()).unwrap();
    let mut reply = Vec::new();
    stream.read_to_end(&mut reply).unwrap();
    String::from_utf8_lossy(&reply[9..12]).into_owned()
}

#[test]
fn while_anything_that_a_run_needs_is_taken_it_gets_503_and_all_else_is_answered() {
    let (folder, elsewhere) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let program = Program::from_source(".input a\nLOAD a\nHALT").unwrap();
    let [request, missing] = [&folder, &elsewhere].map(|folder| {
        let built = Build::new(&program).write(folder.path().join("p.vram")).unwrap();
        KeyFile::open(built.key).unwrap().encode(&[1], Issue::Next).unwrap()
    });
    let mut service = Service::bind(folder.path(), "127.0.0.1:0", None).unwrap();
    let (sender, lines) = mpsc::channel();
    service.on_answer(move |line| sender.send(line.to_owned()).unwrap());
    let capacity = &mut service.shared.capacity;
    (capacity.workers.patience, capacity.run_memory.patience) = (Duration::ZERO, Duration::ZERO);
    let (workers, memory) = (capacity.workers.permits.clone(), capacity.run_memory.permits.clone());
    let places = service.shared.places.clone();
    let (address, stopper) = (service.address(), service.stopper());
    let running = std::thread::spawn(|| service.run());

    let pools: [&Semaphore; 3] = [&workers, &memory, &places.hands];
    for pool in pools {
        let all = pool.available_permits();
        let taken = pool.try_acquire_many(all as u32).unwrap();
        assert_eq!(status(address, "POST /v1/run", &request), "503");
        assert_eq!(status(address, "POST /v1/run", &missing), "404");
        assert_eq!(status(address, "GET /health", b""), "200");
        drop(taken);
        assert_eq!(status(address, "POST /v1/run", &request), "200");
        assert_eq!(pool.available_permits(), all);
    }
    stopper.stop();
    running.join().unwrap();

    let lines: Vec<String> = lines.try_iter().collect();
    assert_eq!(lines.len(), 9);
    assert!(lines[2].starts_with("200 object ") && lines[2].ends_with("-0: halted"), "{lines:?}");
}

#[test]
fn a_run_that_nobody_waits_for_stops_and_leaves_the_state_alone() {
    let folder = tempfile::tempdir().unwrap();
    let (chain, state) = (folder.path().join("db.chain"), folder.path().join("db.state"));
    let program =
        Program::from_source(".input a\n.persist n\nLOAD n\nADD a\nSTORE n\nHALT").unwrap();
    let built = Build::new(&program).chain(chain).write(folder.path().join("p.vram")).unwrap();
    let request = KeyFile::open(built.key).unwrap().encode(&[1], Issue::Next).unwrap();
    let open = |waiter: &Waiter| {
        let storage = std::fs::read(&built.objects[0]).unwrap();
        Evaluator::on(Awaited { storage, has_left: waiter.has_left.clone() }, "p".as_ref()).unwrap()
    };
    let before = std::fs::read(&state).unwrap();
    let abandoned = open(&Waiter::default());
    let error = abandoned.answer_on_state(&request, &state).unwrap_err();
    assert!(error.to_string().contains("the run was stopped"), "{error}");
    assert!(std::fs::read(&state).unwrap() == before);
    let waiter = Waiter::default();
    assert!(!open(&waiter).answer_on_state(&request, &state).unwrap().replayed);
}

#[test]
fn an_object_never_answers_while_it_is_dropped() {
    let (claims, [id, other]) = (Claims::default(), [[1; 16], [2; 16]].map(ObjectId::from_bytes));
    let answer = || claims.for_answering(id).now_or_never();
    let answering = [answer().unwrap(), answer().unwrap()];
    assert!(claims.for_dropping(id).is_none() && claims.for_dropping(other).is_some());
    drop(answering);
    let dropping = claims.for_dropping(id).unwrap();
    assert!(answer().is_none());
    drop(dropping);
    assert!(answer().is_some());
}
