//! Objects in a store, against a stand-in that can be made to fail. `bucket.rs` has a real one.

use std::collections::BTreeMap;
use std::sync::mpsc::Receiver;
use std::sync::{Arc, Mutex, MutexGuard};

use crate::support::Folder;
use crate::support::server::{Message, Server, eventually, listen, only_with, reply};

const KEY: &str = "AWS_ACCESS_KEY_ID=ID AWS_SECRET_ACCESS_KEY=SECRET";
const UPLOAD: &str = "vramasm divide.s --key p.key -o s3://bucket/some/prefix/";
const SERVE: &str = "s3://bucket/some/prefix";

#[derive(Default)]
struct Contents {
    objects: BTreeMap<String, Vec<u8>>,
    /// So many of the next requests are carried out, and then answered with an error.
    failures: usize,
    /// Uploads are refused once there are so many objects.
    quota: Option<usize>,
    /// Someone else's object appears under each name just before it is written.
    has_rival: bool,
}

struct Mock {
    contents: Arc<Mutex<Contents>>,
    requests: Receiver<Message>,
    /// Makes it both the store and the instance's metadata service.
    endpoints: String,
}

impl Mock {
    fn start() -> Mock {
        let contents = Arc::<Mutex<Contents>>::default();
        let shared = contents.clone();
        let (address, requests) = listen(move |mut stream, requests| {
            let request = Message::read(&stream);
            let (status, body) = shared.lock().unwrap().answer(&request);
            let _ = requests.send(request);
            reply(&mut stream, &status, &body);
        });
        let endpoints = format!(
            "AWS_ENDPOINT_URL=http://{address} AWS_EC2_METADATA_SERVICE_ENDPOINT=http://{address}"
        );
        Mock { contents, requests, endpoints }
    }

    fn contents(&self) -> MutexGuard<'_, Contents> {
        self.contents.lock().unwrap()
    }

    fn variables(&self) -> String {
        format!("{} {KEY}", self.endpoints)
    }

    fn command(&self, line: &str) -> String {
        format!("{} {line}", only_with(&self.variables()))
    }
}

impl Contents {
    fn answer(&mut self, request: &Message) -> (String, Vec<u8>) {
        let answer = self.carry_out(request);
        if self.failures == 0 {
            return answer;
        }
        self.failures -= 1;
        error("503 Slow Down", "SlowDown")
    }

    fn carry_out(&mut self, request: &Message) -> (String, Vec<u8>) {
        let ok = |body: &str| ("200 OK\r\nETag: \"1\"".to_owned(), body.into());
        let words: Vec<&str> = request.line.split(' ').collect();
        match (words[0], words[1]) {
            ("PUT", "/latest/api/token") => ok("token"),
            ("GET", "/latest/meta-data/iam/security-credentials/") => ok("role"),
            ("GET", "/latest/meta-data/iam/security-credentials/role") => ok(r#"{"AccessKeyId":
                "ROLE", "SecretAccessKey": "S", "Token": "T", "Expiration": "2999-01-01T00:00:00Z"}"#),
            ("POST", "/bucket?delete") => {
                let names = String::from_utf8_lossy(&request.body);
                self.objects.retain(|name, _| !names.contains(&name["/bucket/".len()..]));
                ok("<DeleteResult></DeleteResult>")
            }
            (_, name) if !name.starts_with("/bucket/") => error("404 Not Found", "NoSuchBucket"),
            ("PUT", _) if self.quota == Some(self.objects.len()) => error("403 Forbidden", "Quota"),
            ("PUT", name) => {
                if self.has_rival {
                    self.objects.insert(name.into(), b"rival".into());
                }
                if self.objects.contains_key(name) && request.header("if-none-match") == Some("*") {
                    return error("412 Precondition Failed", "PreconditionFailed");
                }
                self.objects.insert(name.into(), request.body.clone());
                ok("")
            }
            (_, name) => {
                let Some(object) = self.objects.get(name) else {
                    return error("404 Not Found", "NoSuchKey");
                };
                let range = request.header("range").unwrap().strip_prefix("bytes=").unwrap();
                let (first, last) = range.split_once('-').unwrap();
                let (first, size): (usize, _) = (first.parse().unwrap(), object.len());
                let last = (size - 1).min(last.parse().unwrap());
                let status =
                    format!("206 Partial Content\r\nContent-Range: bytes {first}-{last}/{size}");
                (status, object[first..=last].to_vec())
            }
        }
    }
}

fn error(status: &str, code: &str) -> (String, Vec<u8>) {
    (status.into(), format!("<Error><Code>{code}</Code><Message>No.</Message></Error>").into())
}

#[test]
fn objects_go_up_without_their_key_and_are_found_without_a_listing() {
    let (folder, store) = (Folder::new(), Mock::start());
    let server = Server::start_with(&folder, &store.variables(), SERVE);
    folder.ok(&store.command(&format!("{UPLOAD} --count 3")));
    assert_eq!(folder.snapshot().into_keys().collect::<Vec<_>>(), ["add.s", "divide.s", "p.key"]);
    for (index, (name, bytes)) in store.contents().objects.iter().enumerate() {
        assert!(
            name.starts_with("/bucket/some/prefix/") && name.ends_with(&format!("-{index}.vram"))
        );
        assert!(bytes.starts_with(b"\x89VRAMobj"));
    }

    let call = format!("vramctl call {} p.key --set a=6 --set b=3", server.url);
    assert_eq!(folder.ok(&call), "q = 2");
    store.contents().objects.clear();
    folder.fails(&call, 1, "-1 is not in this store");
    assert!(store.requests.try_iter().all(|request| request.line.contains(".vram ")));
}

#[test]
fn a_run_that_needs_much_memory_has_it_before_its_first_step() {
    let (folder, store) = (Folder::new(), Mock::start());
    folder.write("p.s", super::greedy_source());
    folder.ok(&store.command(&UPLOAD.replace("divide.s", "p.s")));
    let server = Server::start_with(&folder, &store.variables(), SERVE);
    assert_eq!(folder.ok(&format!("vramctl call {} p.key --set a=0", server.url)), "r = 0");

    // The first bytes, which state the need, are all that is fetched twice.
    let size = store.contents().objects.values().next().unwrap().len() as u64;
    let twice = server.metric("store_fetched_bytes_total") - size;
    assert!((64 << 10..65 << 10).contains(&twice), "{twice} of {size}");
}

#[test]
fn a_stores_errors_are_retried_and_then_reported_as_503() {
    let (folder, store) = (Folder::new(), Mock::start());
    // The first upload succeeds unseen, so its retry meets its own object.
    store.contents().failures = 1;
    folder.ok(&store.command(UPLOAD));
    folder.ok(super::ENCODE);
    let server = Server::start_with(&folder, &store.variables(), SERVE);
    store.contents().failures = 2;
    assert_eq!(server.post(&folder.read("x.req")).status, 200);

    store.contents().failures = usize::MAX;
    server.post(&folder.read("x.req")).is(503, "the store failed: SlowDown: No\n");
    eventually("the service is unwell", || server.get("/health").status == 503);
    store.contents().failures = 0;
    eventually("the service is well", || server.get("/health").status == 200);
}

#[test]
fn an_upload_that_fails_replaces_nothing_and_leaves_nothing() {
    let (folder, store) = (Folder::new(), Mock::start());
    store.contents().quota = Some(5);
    folder.refuses(&store.command(&format!("{UPLOAD} --count 9")), 1, "the store failed: Quota");
    assert!(store.contents().objects.is_empty());

    store.contents().has_rival = true;
    folder.refuses(&store.command(&format!("{UPLOAD} --force")), 1, "another object has that name");
    assert_eq!(store.contents().objects.values().collect::<Vec<_>>(), [b"rival"]);
}

#[test]
fn what_cannot_work_is_refused_before_anything_is_sent() {
    let (folder, store) = (Folder::new(), Mock::start());
    for (line, message) in [
        ("vramasm divide.s -o s3://bucket/", "add --key FILE"),
        ("vramasm divide.s -o s3://bucket/ --key s3://bucket/p.key", "only objects go to a store"),
        ("vramasm divide.s --key s3://bucket/p.key", "only objects go to a store"),
        ("vramasm add.s -o s3://bucket/ --key p.key --chain db.chain", "is built into a file"),
        ("vramasm divide.s -o s3:// --key p.key", "not a URL like"),
        ("vramasm divide.s -o s3://bucket/../x --key p.key", "not a URL like"),
        (&format!("AWS_ENDPOINT_URL=127.0.0.1:1 {UPLOAD}"), "AWS_ENDPOINT_URL is not a URL"),
        (&format!("'AWS_ACCESS_KEY_ID=ID\r' {UPLOAD}"), "AWS_ACCESS_KEY_ID is not one line"),
    ] {
        folder.refuses(&store.command(line), 1, message);
    }
    assert_eq!(store.requests.try_iter().count(), 0);
    let serve = store.command("vramrun --listen 127.0.0.1:0 --serve s3://absent");
    folder.refuses(&serve, 1, "s3://absent: the store failed: NoSuchBucket");
}

#[test]
fn the_instances_role_is_used_only_when_asked_for() {
    let (folder, store) = (Folder::new(), Mock::start());
    let without_key = only_with(&store.endpoints);
    for line in [UPLOAD, &format!("vramrun --listen 127.0.0.1:0 --serve {SERVE}")] {
        folder.refuses(&format!("{without_key} {line}"), 1, "there are no credentials");
    }
    folder.ok(&format!("{without_key} AWS_SKIP_SIGNATURE=true {UPLOAD}"));
    let unsigned: Vec<Message> = store.requests.try_iter().collect();
    assert!(unsigned.len() == 1 && unsigned[0].header("authorization").is_none());

    folder.ok(&format!("{without_key} {UPLOAD} --instance-role"));
    let _server =
        Server::start_with(&folder, &store.endpoints, &format!("{SERVE} --instance-role"));
    let to_store = store.requests.try_iter().filter(|request| request.line.contains("/bucket/"));
    let by_role =
        to_store.map(|it| it.header("authorization").unwrap().contains("Credential=ROLE/"));
    assert_eq!(by_role.collect::<Vec<_>>(), [true, true]);
}
