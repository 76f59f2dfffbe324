//! What `vramrun --serve` still does for good clients while others ask for what it does not have.

use std::fs;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use vram::Program;
use vram::client::Client;
use vram::constructor::Build;
use vram::outsourcer::{Issue, KeyFile};

use crate::samples::Samples;
use crate::workshop::{VRAMRUN, Workshop};
use crate::{Result, table};

/// As small as can be, so that the service's own work is all that counts.
const SOURCE: &str = ".width 8\n.input a\n.output b\nLOAD a\nADD #1\nSTORE b\nHALT";
const OBJECTS: u32 = 50_000;
const GOOD_CLIENTS: usize = 4;
const ROUNDS: usize = 5;
const ROUND_TIME: Duration = Duration::from_secs(2);

/// One request and its reply, which it checks.
type Exchange<'a> = &'a (dyn Fn() + Sync);

struct Server {
    process: Child,
    address: String,
}

impl Server {
    fn start(workshop: &Workshop) -> Result<Server> {
        let mut command = Command::new(VRAMRUN);
        command.args(["--listen", "127.0.0.1:0", "--serve"]).arg(workshop.path("objects"));
        let mut process = command.stderr(Stdio::piped()).spawn()?;
        let mut log = BufReader::new(process.stderr.take().expect("it is piped"));
        let mut line = String::new();
        log.read_line(&mut line)?;
        thread::spawn(move || io::copy(&mut log, &mut io::sink()));
        let address = line.trim().strip_prefix("listening on http://").ok_or(&*line)?.to_owned();
        Ok(Server { process, address })
    }

    fn declare_a_large_body(&self) -> io::Result<String> {
        let mut stream = TcpStream::connect(&self.address)?;
        stream
            .write_all(b"POST /v1/run HTTP/1.1\r\nHost: a\r\nContent-Length: 99999999\r\n\r\n")?;
        stream.shutdown(Shutdown::Write)?;
        let mut reply = String::new();
        stream.read_to_string(&mut reply).map(|_| reply)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

/// The seconds for each good exchange, and for each of the others. A miss waits for a scan, so the
/// good clients go on until the last of the others has its reply.
fn round(good: Exchange<'_>, other: Exchange<'_>, other_clients: usize) -> [f64; 2] {
    let (started, others_are_done) = (Instant::now(), AtomicBool::new(false));
    let is_early = || started.elapsed() < ROUND_TIME;
    let counts = thread::scope(|scope| {
        let goes_on = || is_early() || !others_are_done.load(Ordering::Relaxed);
        let good = scope.spawn(move || repeat(good, GOOD_CLIENTS, goes_on));
        let others = scope.spawn(|| repeat(other, other_clients, is_early)).join();
        others_are_done.store(true, Ordering::Relaxed);
        [good.join(), others].map(|count| count.expect("each reply is right"))
    });
    counts.map(|count| started.elapsed().as_secs_f64() / count as f64)
}

/// How many exchanges all the clients made.
fn repeat(exchange: Exchange<'_>, clients: usize, goes_on: impl Fn() -> bool + Sync) -> usize {
    let client = || std::iter::from_fn(|| goes_on().then(exchange)).count();
    thread::scope(|scope| {
        let clients: Vec<_> = (0..clients).map(|_| scope.spawn(client)).collect();
        clients.into_iter().map(|client| client.join().expect("each reply is right")).sum()
    })
}

pub fn run(workshop: &Workshop) -> Result<()> {
    let program = Program::from_source(SOURCE)?;
    fs::create_dir(workshop.path("objects"))?;
    let batch = Build::new(&program).count(OBJECTS).key(workshop.path("p.key"));
    let key = KeyFile::open(batch.write(workshop.path("objects/p.vram"))?.key)?;
    let elsewhere = KeyFile::open(Build::new(&program).write(workshop.path("q.vram"))?.key)?;
    let (request, stray) = (key.encode(&[6], Issue::Next)?, elsewhere.encode(&[6], Issue::Next)?);

    let server = Server::start(workshop)?;
    let client = Client::new(&format!("http://{}", server.address))?;
    let response = client.send(&request)?;
    assert_eq!(key.verify(&response)?.outputs, [7]);

    let good = || assert_eq!(client.send(&request).expect("an answer"), response);
    let miss = || assert!(client.send(&stray).is_err_and(|it| it.to_string().contains(": 404 ")));
    let length = || assert!(server.declare_a_large_body().is_ok_and(|it| it.contains(" 400 ")));
    let companies: [(&str, Exchange<'_>, usize); 4] = [
        ("Nobody", &good, 0),
        ("4 that ask for a missing object", &miss, 4),
        ("64 that do", &miss, 64),
        ("4 that declare 100 MB, and send none", &length, 4),
    ];
    let mut times = <[[Samples; 2]; 4]>::default();
    for _ in 0..ROUNDS {
        for (&(_, other, clients), samples) in companies.iter().zip(&mut times) {
            let seconds = round(&good, other, clients);
            samples.iter_mut().zip(seconds).for_each(|(samples, seconds)| samples.push(seconds));
        }
    }

    let rate = |time: &Samples| table::number(time.median().recip());
    let rows = companies.iter().zip(&times).map(|((name, ..), [good, other])| {
        [name.to_string(), rate(other), rate(good), format!("{:.2}", times[0][0].over(good))]
    });
    table::print(
        &format!("{GOOD_CLIENTS} good clients of a folder of {OBJECTS} objects."),
        ["Beside them", "Their requests a second", "Good answers a second", "Of the rate alone"],
        &rows.collect::<Vec<_>>(),
    );
    Ok(())
}
