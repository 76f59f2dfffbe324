//! A stand-in for S3 that can be made to fail. It has one bucket, `bucket`, and checks no signature.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::net::TcpStream;
use std::sync::mpsc::Receiver;
use std::sync::{Arc, Mutex, MutexGuard};

use super::server::{Message, listen, only_with, reply};

const KEY: &str = "AWS_ACCESS_KEY_ID=ID AWS_SECRET_ACCESS_KEY=SECRET";
const BUCKET: &str = "/bucket/";

/// Few, so that every listing of some length has several pages.
const PAGE_NAMES: usize = 5;

/// A status with its headers, and a body.
pub type Answer = (String, Vec<u8>);

type Hook = Arc<dyn Fn(&Message, Turn<'_>) + Send + Sync>;

#[derive(Default)]
pub struct Contents {
    /// By their paths, which start with `/bucket/`.
    pub objects: BTreeMap<String, Vec<u8>>,
    /// Those that were written years ago. The others are not a moment old.
    pub old: BTreeSet<String>,
    /// So many of the next requests are carried out, and then answered with an error.
    pub failures: usize,
    /// Uploads are refused once there are so many objects.
    pub quota: Option<usize>,
    /// Someone else's object appears under each name just before it is written.
    pub has_rival: bool,
    pub ignores_ranges: bool,
    parts: BTreeMap<(String, u32), Vec<u8>>,
    hook: Option<Hook>,
}

pub struct Mock {
    contents: Arc<Mutex<Contents>>,
    pub requests: Receiver<Message>,
    /// Makes it both the store and the instance's metadata service.
    pub endpoints: String,
}

/// What a hook may do about one request.
pub struct Turn<'a> {
    pub stream: &'a TcpStream,
    request: &'a Message,
    contents: &'a Mutex<Contents>,
}

impl Turn<'_> {
    pub fn carry_out(&self) -> Answer {
        self.contents.lock().unwrap().answer(self.request)
    }

    pub fn reply(mut self, (status, body): Answer) {
        reply(&mut self.stream, &status, &body);
    }

    pub fn carry_out_and_reply(self) {
        let answer = self.carry_out();
        self.reply(answer);
    }

    /// Sends the headers at once, and then a byte a second until the client has gone.
    pub fn drip(mut self) {
        let (status, body) = self.carry_out();
        let _ = write!(self.stream, "HTTP/1.1 {status}\r\nContent-Length: {}\r\n\r\n", body.len());
        for byte in body.chunks(1) {
            std::thread::sleep(std::time::Duration::from_secs(1));
            if self.stream.write_all(byte).is_err() {
                return;
            }
        }
    }
}

impl Mock {
    pub fn start() -> Mock {
        let contents = Arc::<Mutex<Contents>>::default();
        let shared = contents.clone();
        let (address, requests) = listen(move |stream, requests| {
            let request = Message::read(&stream);
            let _ = requests.send(request.clone());
            let turn = Turn { stream: &stream, request: &request, contents: &shared };
            let hook = shared.lock().unwrap().hook.clone();
            match hook {
                Some(hook) => hook(&request, turn),
                None => turn.carry_out_and_reply(),
            }
        });
        let endpoints = format!(
            "AWS_ENDPOINT_URL=http://{address} AWS_EC2_METADATA_SERVICE_ENDPOINT=http://{address}"
        );
        Mock { contents, requests, endpoints }
    }

    pub fn contents(&self) -> MutexGuard<'_, Contents> {
        self.contents.lock().unwrap()
    }

    /// Leaves each later request to `hook`.
    pub fn handle(&self, hook: impl Fn(&Message, Turn<'_>) + Send + Sync + 'static) {
        self.contents().hook = Some(Arc::new(hook));
    }

    pub fn recover(&self) {
        self.contents().hook = None;
    }

    pub fn variables(&self) -> String {
        format!("{} {KEY}", self.endpoints)
    }

    pub fn command(&self, line: &str) -> String {
        format!("{} {line}", only_with(&self.variables()))
    }
}

impl Contents {
    fn answer(&mut self, request: &Message) -> Answer {
        let answer = self.carry_out(request);
        if self.failures == 0 {
            return answer;
        }
        self.failures -= 1;
        error("503 Slow Down", "SlowDown")
    }

    fn carry_out(&mut self, request: &Message) -> Answer {
        let words: Vec<&str> = request.line.split(' ').collect();
        let (name, query) = words[1].split_once('?').unwrap_or((words[1], ""));
        let query: BTreeMap<_, _> = url::form_urlencoded::parse(query.as_bytes()).collect();
        let query = |key: &str| query.get(key).map(|value| &**value);
        match (words[0], name) {
            ("PUT", "/latest/api/token") => ok("token"),
            ("GET", "/latest/meta-data/iam/security-credentials/") => ok("role"),
            ("GET", "/latest/meta-data/iam/security-credentials/role") => ok(r#"{"AccessKeyId":
                "ROLE", "SecretAccessKey": "S", "Token": "T", "Expiration": "2999-01-01T00:00:00Z"}"#),
            ("POST", "/bucket") => {
                let mut deleted = String::new();
                for name in str::from_utf8(&request.body).unwrap().split("<Key>").skip(1) {
                    let name = name.split('<').next().unwrap();
                    self.objects.remove(&format!("{BUCKET}{name}"));
                    deleted += &format!("<Deleted><Key>{name}</Key></Deleted>");
                }
                ok(&format!("<DeleteResult>{deleted}</DeleteResult>"))
            }
            ("GET", "/bucket") => self.list(query("prefix").unwrap(), query("continuation-token")),
            _ if !name.starts_with(BUCKET) => error("404 Not Found", "NoSuchBucket"),
            ("POST", _) if query("uploads").is_some() => ok("<R><UploadId>1</UploadId></R>"),
            ("PUT", _) if query("partNumber").is_some() => {
                let number = query("partNumber").unwrap().parse().unwrap();
                self.parts.insert((name.into(), number), request.body.clone());
                ok("")
            }
            ("POST", _) => {
                let parts = self.parts.iter().filter(|((owner, _), _)| owner == name);
                let whole = parts.map(|(_, part)| &part[..]).collect::<Vec<_>>().concat();
                self.put(request, name, whole)
            }
            ("DELETE", _) => ok(""),
            ("PUT", _) => self.put(request, name, request.body.clone()),
            _ => self.get(request, name),
        }
    }

    fn put(&mut self, request: &Message, name: &str, bytes: Vec<u8>) -> Answer {
        if self.quota == Some(self.objects.len()) {
            return error("403 Forbidden", "Quota");
        }
        if self.has_rival {
            self.objects.insert(name.into(), b"rival".into());
        }
        if self.objects.contains_key(name) && request.header("if-none-match") == Some("*") {
            return error("412 Precondition Failed", "PreconditionFailed");
        }
        self.objects.insert(name.into(), bytes);
        self.old.remove(name);
        ok("<R><ETag>1</ETag></R>")
    }

    fn get(&self, request: &Message, name: &str) -> Answer {
        let Some(object) = self.objects.get(name) else {
            return error("404 Not Found", "NoSuchKey");
        };
        if request.line.starts_with("HEAD") {
            let day = if self.old.contains(name) { "Thu, 01 Jan 2015" } else { "Fri, 01 Jan 2100" };
            return (format!("200 OK\r\nLast-Modified: {day} 00:00:00 GMT"), Vec::new());
        }
        if self.ignores_ranges {
            return ("200 OK".into(), object.clone());
        }
        let range = request.header("range").unwrap().strip_prefix("bytes=").unwrap();
        let (first, last) = range.split_once('-').unwrap();
        let (first, size): (usize, _) = (first.parse().unwrap(), object.len());
        if first >= size {
            return error("416 Range Not Satisfiable", "InvalidRange");
        }
        let last = (size - 1).min(last.parse().unwrap());
        let status = format!("206 Partial Content\r\nContent-Range: bytes {first}-{last}/{size}");
        (status, object[first..=last].to_vec())
    }

    fn list(&self, prefix: &str, after: Option<&str>) -> Answer {
        let names = self.objects.keys().filter(|name| name[BUCKET.len()..].starts_with(prefix));
        let page: Vec<_> =
            names.filter(|name| Some(name.as_str()) > after).take(PAGE_NAMES).collect();
        let entry = |name: &&String| {
            let (key, size) = (&name[BUCKET.len()..], self.objects[*name].len());
            let year = if self.old.contains(*name) { 2015 } else { 2100 };
            let time = format!("<LastModified>{year}-01-01T00:00:00Z</LastModified>");
            format!("<Contents><Key>{key}</Key><Size>{size}</Size>{time}</Contents>")
        };
        let next = page.get(PAGE_NAMES - 1);
        let next =
            next.map(|last| format!("<NextContinuationToken>{last}</NextContinuationToken>"));
        let entries: String = page.iter().map(entry).chain(next).collect();
        ok(&format!("<ListBucketResult>{entries}</ListBucketResult>"))
    }
}

fn ok(body: &str) -> Answer {
    ("200 OK\r\nETag: \"1\"".to_owned(), body.into())
}

pub fn error(status: &str, code: &str) -> Answer {
    (status.into(), format!("<Error><Code>{code}</Code><Message>No.</Message></Error>").into())
}
