//! What an operator turns on and looks at: TLS, the log, metrics, health, and dropping objects.

use std::fs::{self, File};
use std::io::{BufRead, Write};
use std::time::{Duration, SystemTime};

use serde_json::Value;

use super::{BUILD, ENCODE};
use crate::support::server::{Reply, Server, certify, eventually, only_with, post_head};
use crate::support::{Folder, flipped, resealed};

#[test]
fn https_needs_a_certificate_that_is_trusted_and_names_the_host() {
    let folder = Folder::after(&[BUILD, ENCODE]);
    certify(&folder, "ours", &["127.0.0.1"]);
    certify(&folder, "other", &["other.test"]);
    let [ours, other] = ["ours", "other"].map(|name| {
        Server::start(&folder, &format!(". --tls-cert {name}.pem --tls-key {name}.secret"))
    });
    let call = |variables: &str, url: &str, flags: &str| {
        format!(
            "{} vramctl call {url} p.key --set a=6 --set b=3 --resend {flags}",
            only_with(variables)
        )
    };
    assert!(ours.url.starts_with("https://"));
    assert_eq!(folder.ok(&call("", &ours.url, "--ca-file ours.pem")), "q = 2");
    assert_eq!(folder.ok(&call("SSL_CERT_FILE=ours.pem", &ours.url, "")), "q = 2");

    folder.fails(&call("", &ours.url, ""), 1, "not from a trusted issuer");
    folder.fails(
        &call("SSL_CERT_FILE=ours.pem", &ours.url, "--ca-file other.pem"),
        1,
        "not from a trusted issuer",
    );
    folder.fails(&call("", &other.url, "--ca-file other.pem"), 1, "not valid for name");
    folder.fails(&call("", &ours.url, "--ca-file ours.secret"), 1, "holds no certificate");
    folder.fails(
        &call("", &format!("http://{}", ours.address), ""),
        1,
        "should the URL be https://",
    );
    let plain = Server::start(&folder, ".");
    folder.fails(
        &call("", &format!("https://{}", plain.address), ""),
        1,
        "should the URL be http://",
    );

    let serve = "vramrun --serve . --listen 127.0.0.1:0 --tls-cert ours.pem";
    folder.refuses(serve, 2, "--tls-key");
    folder.refuses(&format!("{serve} --tls-key ours.pem"), 1, "holds no private key");
    folder.refuses(&format!("{serve} --tls-key other.secret"), 1, "does not go with");
}

#[test]
fn each_fault_of_a_certificate_or_its_key_is_named() {
    let folder = Folder::new();
    certify(&folder, "ours", &["127.0.0.1"]);
    certify(&folder, "issuer", &["issuer.test"]);
    folder.write("reversed.pem", [folder.read("issuer.pem"), folder.read("ours.pem")].concat());
    for (name, kind) in [("bad.pem", "CERTIFICATE"), ("bad.secret", "PRIVATE KEY")] {
        folder.write(name, format!("-----BEGIN {kind}-----\nMAMCAQA=\n-----END {kind}-----\n"));
    }
    for (chain, key, message) in [
        ("reversed", "ours", "reversed.pem: the key's certificate is not its first"),
        ("bad", "ours", "bad.pem: its first certificate is damaged"),
        ("ours", "bad", "bad.secret: its key is damaged, or of another kind than ECDSA"),
    ] {
        let tls = format!("--tls-cert {chain}.pem --tls-key {key}.secret");
        folder.refuses(&format!("vramrun --serve . --listen 127.0.0.1:0 {tls}"), 1, message);
    }
}

#[test]
fn one_connection_carries_many_requests_and_each_is_counted() {
    let folder = Folder::after(&[BUILD, ENCODE]);
    let (server, request) = (Server::start(&folder, ". --workers 3"), folder.read("x.req"));
    let mut stream = server.begin("");
    for _ in 0..3 {
        stream.write_all(&[post_head(request.len()).as_bytes(), &request].concat()).unwrap();
        assert_eq!(Reply::read(&stream).status, 200);
    }
    server.post(b"").is(400, "");
    for (name, value) in [
        (r#"requests_total{route="run",status="200"}"#, 3),
        (r#"requests_total{route="run",status="400"}"#, 1),
        ("answer_seconds_count", 3),
        ("workers", 3),
        ("workers_busy", 0),
    ] {
        assert_eq!(server.metric(name), value, "{name}");
    }
}

#[test]
fn each_request_leaves_one_line_as_text_or_json() {
    let folder = Folder::after(&[BUILD, ENCODE]);
    let lines = |flags: &str| {
        let (server, log) = Server::start_logging(&folder, "", flags);
        server.post(&folder.read("x.req"));
        server.get("/\"\u{202e}");
        server.signal("TERM");
        log.lines().map(Result::unwrap).collect::<Vec<_>>()
    };
    let text = lines(".");
    let words: Vec<&str> = text[0].split(' ').collect();
    let [time, peer, "POST", "/v1/run", duration, "200", "object", id, "halted"] = words[..] else {
        panic!("{text:?}");
    };
    assert!(time.ends_with('Z') && peer.starts_with("127.0.0.1:") && duration.ends_with("ms"));
    assert!(text.len() == 2 && text[1].contains(r#"GET /"\u{202e} "#), "{text:?}");

    let json = lines(". --log-format json");
    let json: Vec<Value> = json.iter().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(json[0]["object"], id.trim_end_matches(':'));
    assert_eq!([&json[0]["status"], &json[1]["status"]], [200, 404]);
    assert!(json[0]["duration_ms"].is_number() && json[0]["time"].is_string());
}

#[test]
fn health_fails_while_the_folder_or_the_state_is_gone() {
    let folder = Folder::after(&["vramasm add.s --chain db.chain -o a.vram"]);
    fs::create_dir(folder.path("objects")).unwrap();
    let server = Server::start(&folder, "objects --state db.state");
    for (name, message) in [("objects", "cannot list the folder"), ("db.state", "the state")] {
        fs::rename(folder.path(name), folder.path("away")).unwrap();
        server.get("/health").is(503, message);
        fs::rename(folder.path("away"), folder.path(name)).unwrap();
        server.get("/health").is(200, "ok");
    }
}

#[test]
fn only_an_object_that_answered_long_enough_ago_is_dropped() {
    let folder = Folder::after(&[
        "vramasm divide.s -o p.vram --count 3",
        "vramasm add.s --chain db.chain -o chained.vram",
    ]);
    let flags = ". --state db.state --drop-after 1h";
    let server = Server::start(&folder, flags);
    let call = format!("vramctl call {} p.key --set a=6 --set b=3", server.url);
    folder.ok(&call);
    let marks = || fs::read_dir(folder.path(".answered")).unwrap().map(|it| it.unwrap().path());
    let first = marks().next().unwrap();
    folder.ok(&call);
    folder.ok(&format!("vramctl call {} chained.key --set n=1", server.url));
    folder.ok(ENCODE);
    server.post(&resealed(flipped(&folder.read("x.req"), 999))).is(400, "forged");
    assert_eq!(marks().count(), 2);

    // The time is on disk, so another process takes it up.
    let long_ago = SystemTime::now() - Duration::from_secs(3601);
    File::options().write(true).open(&first).unwrap().set_modified(long_ago).unwrap();
    let later = Server::start(&folder, flags);
    eventually("an object is dropped", || later.metric("objects_dropped_total") == 1);
    let kept = ["p-0.vram", "p-1.vram", "p-2.vram", "chained.vram"].map(|name| folder.has(name));
    assert_eq!((kept, marks().count()), ([false, true, true, true], 1));
}
