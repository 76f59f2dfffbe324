//! A running `vramrun --serve`, HTTP by hand, and servers to stand in for others.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::process::{Child, ChildStderr, Command};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use super::Folder;

const PATIENCE: Duration = Duration::from_secs(120);

pub struct Server {
    child: Child,
    pub address: String,
    pub url: String,
}

impl Server {
    pub fn start(folder: &Folder, arguments: &str) -> Server {
        Server::start_with(folder, "", arguments)
    }

    /// `variables` are as for [`only_with`].
    pub fn start_with(folder: &Folder, variables: &str, arguments: &str) -> Server {
        let (server, mut log) = Server::start_logging(folder, variables, arguments);
        thread::spawn(move || std::io::copy(&mut log, &mut std::io::sink()));
        server
    }

    /// Also returns the log, after its first line.
    pub fn start_logging(
        folder: &Folder,
        variables: &str,
        arguments: &str,
    ) -> (Server, BufReader<ChildStderr>) {
        let env = only_with(variables);
        let mut child =
            folder.spawn(&format!("{env} vramrun --listen 127.0.0.1:0 --serve {arguments}"));
        let mut log = BufReader::new(child.stderr.take().unwrap());
        let mut line = String::new();
        log.read_line(&mut line).unwrap();
        let url =
            line.split_once("listening on ").expect(&line).1.trim_end_matches(['"', '}', '\n']);
        let address = url.split_once("://").unwrap().1.to_owned();
        (Server { child, url: url.to_owned(), address }, log)
    }

    /// Opens a connection and sends `start` on it.
    pub fn begin(&self, start: impl AsRef<[u8]>) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream.write_all(start.as_ref()).unwrap();
        stream
    }

    pub fn get(&self, path: &str) -> Reply {
        Reply::read(self.begin(get_head(path)))
    }

    pub fn post(&self, body: &[u8]) -> Reply {
        Reply::read(self.begin([post_head(body.len()).as_bytes(), body].concat()))
    }

    /// The value of `vram_{name}`, with its labels if it has any.
    pub fn metric(&self, name: &str) -> u64 {
        let page = String::from_utf8(self.get("/metrics").body).unwrap();
        let value = page.lines().find_map(|line| line.strip_prefix(&format!("vram_{name} ")));
        value.expect(&page).parse().unwrap()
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

/// The start of a command line that sets `variables`, and none other for AWS, proxies or TLS.
pub fn only_with(variables: &str) -> String {
    let names = std::env::vars_os().filter_map(|(name, _)| name.into_string().ok());
    let theirs = names.filter(|name| {
        name.starts_with("AWS_")
            || name.starts_with("SSL_")
            || name.to_lowercase().ends_with("_proxy")
    });
    format!("env {} {variables}", theirs.map(|name| format!("-u {name} ")).collect::<String>())
}

#[track_caller]
pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < PATIENCE, "it never came about that {what}");
        thread::sleep(Duration::from_millis(20));
    }
}

/// Writes `name.pem`, a certificate for `hosts` that signs itself, and its key `name.secret`.
pub fn certify(folder: &Folder, name: &str, hosts: &[&str]) {
    let hosts: Vec<String> = hosts.iter().map(|&host| host.into()).collect();
    let made = rcgen::generate_simple_self_signed(hosts).unwrap();
    folder.write(&format!("{name}.pem"), made.cert.pem());
    folder.write(&format!("{name}.secret"), made.signing_key.serialize_pem());
}

/// Gives each connection to `handle` on a thread of its own, with a way to report what it got.
pub fn listen(
    handle: impl Fn(TcpStream, Sender<Message>) + Clone + Send + 'static,
) -> (SocketAddr, Receiver<Message>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let (address, (sender, messages)) = (listener.local_addr().unwrap(), mpsc::channel());
    thread::spawn(move || {
        for stream in listener.incoming() {
            let (handle, sender) = (handle.clone(), sender.clone());
            thread::spawn(move || handle(stream.unwrap(), sender));
        }
    });
    (address, messages)
}

/// `status` may go on with headers.
pub fn reply(stream: &mut impl Write, status: &str, body: &[u8]) {
    let length = body.len();
    let head =
        format!("HTTP/1.1 {status}\r\nConnection: close\r\nContent-Length: {length}\r\n\r\n");
    let _ = stream.write_all(&[head.as_bytes(), body].concat());
}

pub fn get_head(path: &str) -> String {
    format!("GET {path} HTTP/1.1\r\nHost: test\r\n\r\n")
}

pub fn post_head(length: usize) -> String {
    format!("POST /v1/run HTTP/1.1\r\nHost: test\r\nContent-Length: {length}\r\n\r\n")
}

pub struct Reply {
    pub status: u16,
    pub body: Vec<u8>,
}

impl Reply {
    pub fn read(stream: impl Read) -> Reply {
        let Message { line, body, .. } = Message::read(stream);
        Reply { status: line.split(' ').nth(1).unwrap().parse().unwrap(), body }
    }

    #[track_caller]
    pub fn is(&self, status: u16, message: &str) {
        let text = String::from_utf8_lossy(&self.body);
        assert!(self.status == status && text.contains(message), "{}: {text}", self.status);
    }
}

/// An HTTP request or response.
#[derive(Clone, Debug)]
pub struct Message {
    pub line: String,
    headers: Vec<String>,
    pub body: Vec<u8>,
}

impl Message {
    pub fn read(mut stream: impl Read) -> Message {
        let mut message = Message::read_head(&mut stream);
        message.body =
            vec![0; message.header("content-length").map_or(0, |it| it.parse().unwrap())];
        stream.read_exact(&mut message.body).unwrap();
        message
    }

    /// Reads not a byte more.
    pub fn read_head(stream: impl Read) -> Message {
        let lines = BufReader::with_capacity(1, stream).lines().map(Result::unwrap);
        let mut lines = lines.take_while(|line| !line.is_empty());
        Message {
            line: lines.next().expect("a message"),
            headers: lines.collect(),
            body: Vec::new(),
        }
    }

    pub fn header(&self, wanted: &str) -> Option<&str> {
        let mut headers = self.headers.iter().filter_map(|line| line.split_once(": "));
        headers.find(|(name, _)| name.eq_ignore_ascii_case(wanted)).map(|(_, value)| value)
    }
}
