//! The log. A thread of its own writes it, and lines that find its queue full are counted and lost,
//! so an output that nobody reads holds up no request.

use std::io::{self, Write};
use std::net::SocketAddr;
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::time::{Duration, SystemTime};

use prometheus_client::metrics::counter::Counter;
use serde_json::json;

use crate::crypto::identity::ObjectId;
use crate::limits;
use crate::text::{counted, shortened};

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}

/// What is recorded of a request.
pub struct Entry<'a> {
    pub peer: SocketAddr,
    pub method: &'a str,
    pub path: &'a str,
    pub object: Option<ObjectId>,
    pub status: u16,
    pub duration: Duration,
    pub outcome: &'a str,
}

impl Entry<'_> {
    /// The status, the object and the outcome.
    pub fn summary(&self) -> String {
        let object = self.object.map(|id| format!("object {id}"));
        let object = object.filter(|object| !self.outcome.starts_with(object));
        let object = object.map(|object| object + ": ").unwrap_or_default();
        format!(
            "{} {object}{}",
            self.status,
            shortened(self.outcome, limits::LOG_MESSAGE_CHARACTERS)
        )
    }
}

/// Dropping it gives the lines in the queue a moment to be written.
pub struct Log {
    format: Format,
    /// Dropped before `_writer`, which ends when it is.
    queue: SyncSender<String>,
    lost: Counter,
    _writer: Writer,
}

/// Its channel closes when the thread ends.
struct Writer(Mutex<Receiver<()>>);

impl Log {
    pub fn start(
        format: Format,
        output: impl Write + Send + 'static,
        lost: Counter,
    ) -> io::Result<Log> {
        let ((queue, lines), (alive, ended)) =
            (mpsc::sync_channel(limits::LOG_LINES), mpsc::channel());
        let losses = lost.clone();
        std::thread::Builder::new().spawn(move || {
            write_lines(&lines, output, format, &losses);
            drop(alive);
        })?;
        Ok(Log { format, queue, lost, _writer: Writer(Mutex::new(ended)) })
    }

    pub fn request(&self, entry: &Entry<'_>) {
        let Entry { peer, status, .. } = entry;
        let [method, path] =
            [entry.method, entry.path].map(|it| shortened(it, limits::QUOTED_CHARACTERS));
        let milliseconds = entry.duration.as_micros() as f64 / 1e3;
        self.send(match self.format {
            Format::Text => {
                format!("{} {peer} {method} {path} {milliseconds:.3}ms {}", now(), entry.summary())
            }
            Format::Json => json!({
                "time": now(),
                "peer": peer.to_string(),
                "method": method,
                "path": path,
                "object": entry.object.map(|id| id.to_string()),
                "status": status,
                "duration_ms": milliseconds,
                "message": shortened(entry.outcome, limits::LOG_MESSAGE_CHARACTERS),
            })
            .to_string(),
        });
    }

    pub fn note(&self, message: &str) {
        self.send(note(self.format, message));
    }

    /// A note that scripts wait for, and so as text has no time before it.
    pub fn announce(&self, message: &str) {
        match self.format {
            Format::Text => self.send(message.to_owned()),
            Format::Json => self.note(message),
        }
    }

    fn send(&self, line: String) {
        if self.queue.try_send(line).is_err() {
            self.lost.inc();
        }
    }
}

fn write_lines(lines: &Receiver<String>, mut output: impl Write, format: Format, lost: &Counter) {
    let mut reported = 0;
    while let Ok(first) = lines.recv() {
        let mut batch: Vec<String> =
            [first].into_iter().chain(lines.try_iter().take(limits::LOG_LINES)).collect();
        let missing = lost.get() - reported;
        if missing > 0 {
            batch.push(note(
                format,
                &format!("the log was too slow, and lost {}", counted(missing, "line")),
            ));
            reported += missing;
        }
        // If this fails there is nowhere left to say so.
        let _ = output.write_all((batch.join("\n") + "\n").as_bytes());
    }
}

impl Drop for Writer {
    fn drop(&mut self) {
        if let Ok(ended) = self.0.get_mut() {
            let _ = ended.recv_timeout(limits::LOG_FLUSH_TIME);
        }
    }
}

fn note(format: Format, message: &str) -> String {
    let message = shortened(message, limits::LOG_MESSAGE_CHARACTERS);
    match format {
        Format::Text => format!("{} {message}", now()),
        Format::Json => json!({ "time": now(), "message": message }).to_string(),
    }
}

fn now() -> String {
    // The formatter panics on a clock that is set before 1970.
    humantime::format_rfc3339_millis(SystemTime::now().max(SystemTime::UNIX_EPOCH)).to_string()
}
