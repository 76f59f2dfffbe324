//! A running `vramrun --serve`, and HTTP by hand.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command};
use std::time::Duration;

use super::Folder;

pub struct Server {
    child: Child,
    pub address: String,
    pub url: String,
}

impl Server {
    pub fn start(folder: &Folder, arguments: &str) -> Server {
        let mut child = folder.spawn(&format!("vramrun --listen 127.0.0.1:0 --serve {arguments}"));
        let mut log = BufReader::new(child.stderr.take().unwrap());
        let mut line = String::new();
        log.read_line(&mut line).unwrap();
        std::thread::spawn(move || std::io::copy(&mut log, &mut std::io::sink()));
        let address = line.trim().strip_prefix("listening on http://").expect(&line).to_owned();
        Server { child, url: format!("http://{address}"), address }
    }

    /// Opens a connection and sends `start` on it.
    pub fn begin(&self, start: impl AsRef<[u8]>) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        stream.write_all(start.as_ref()).unwrap();
        stream
    }

    pub fn post(&self, body: &[u8]) -> Reply {
        Reply::read(self.begin([post_head(body.len()).as_bytes(), body].concat()))
    }

    pub fn signal(&self, name: &str) {
        signal(&self.child, name);
    }

    pub fn exit_code(mut self) -> Option<i32> {
        self.child.wait().unwrap().code()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

pub fn signal(child: &Child, name: &str) {
    let kill = format!("kill -s {name} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

pub fn post_head(length: usize) -> String {
    format!("POST /v1/run HTTP/1.1\r\nHost: test\r\nContent-Length: {length}\r\n\r\n")
}

pub struct Reply {
    pub status: u16,
    pub body: Vec<u8>,
}

impl Reply {
    pub fn read(stream: TcpStream) -> Reply {
        let (first_line, body) = read_message(&stream);
        Reply { status: first_line.split(' ').nth(1).unwrap().parse().unwrap(), body }
    }

    #[track_caller]
    pub fn is(&self, status: u16, message: &str) {
        let text = String::from_utf8_lossy(&self.body);
        assert!(self.status == status && text.contains(message), "{}: {text}", self.status);
    }
}

/// The first line and the body of an HTTP request or response.
pub fn read_message(stream: &TcpStream) -> (String, Vec<u8>) {
    let mut reader = BufReader::new(stream);
    let lines = (&mut reader).lines().map(Result::unwrap);
    let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
    let length = head.iter().find_map(|line| {
        line.to_lowercase().strip_prefix("content-length: ").map(|length| length.parse().unwrap())
    });
    let mut body = vec![0; length.unwrap_or(0)];
    reader.read_exact(&mut body).unwrap();
    (head[0].clone(), body)
}
