//! A busy service. Clients would need gigabytes or a minute to make one, so this takes its permits.

use std::io::{Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::sync::mpsc;
use std::time::Duration;

use tokio::sync::Semaphore;

use super::Service;
use crate::Program;
use crate::constructor::Build;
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
