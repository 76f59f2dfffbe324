//! A busy service. Clients would need gigabytes or a minute to make one, so this takes its permits.

use std::io::{Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::time::Duration;

use super::Service;

const BODY: &str = "not a request";

fn post(address: SocketAddr) -> String {
    let head = format!("POST /v1/run HTTP/1.1\r\nHost: x\r\nContent-Length: {}", BODY.len());
    let mut stream = TcpStream::connect(address).unwrap();
    stream.write_all(format!("{head}\r\n\r\n{BODY}").as_bytes()).unwrap();
    let mut reply = String::new();
    stream.read_to_string(&mut reply).unwrap();
    reply
}

#[test]
fn without_a_worker_or_room_for_the_body_the_reply_is_503_until_there_is_one() {
    let folder = tempfile::tempdir().unwrap();
    let mut service = Service::bind(folder.path(), "127.0.0.1:0", None).unwrap();
    service.shared.queue_time = Duration::ZERO;
    let (workers, buffers) = (service.shared.workers.clone(), service.shared.buffers.clone());
    let (address, stopper) = (service.address(), service.stopper());
    let running = std::thread::spawn(|| service.run());

    for (permits, needed) in [(workers, 1), (buffers, BODY.len())] {
        permits.forget_permits(permits.available_permits() - (needed - 1));
        let reply = post(address);
        assert!(reply.starts_with("HTTP/1.1 503") && reply.contains("busy"), "{reply}");

        // Twice, so the first exchange must have given back what it took.
        permits.add_permits(1);
        for reply in [post(address), post(address)] {
            assert!(reply.starts_with("HTTP/1.1 400"), "{reply}");
        }
    }
    stopper.stop();
    running.join().unwrap();
}
