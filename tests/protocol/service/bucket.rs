//! A real S3 server, and replicas behind nginx with the settings that the docs give.
//! `.ci/cluster.sh` starts the server and runs these.

use std::net::{TcpListener, TcpStream};
use std::process::Child;

use crate::support::server::{Server, eventually, only_with, signal};
use crate::support::{Folder, Ran};

fn variables() -> String {
    let endpoint = std::env::var("VRAM_TEST_S3").expect("run this through .ci/cluster.sh");
    assert!(endpoint.starts_with("http://127.0.0.1:"));
    format!("AWS_ENDPOINT_URL={endpoint} AWS_ACCESS_KEY_ID=test AWS_SECRET_ACCESS_KEY=test-secret")
}

fn upload(arguments: &str, prefix: &str) -> String {
    format!("{} vramasm {arguments} -o s3://objects/{prefix}/", only_with(&variables()))
}

fn serve(folder: &Folder, prefix_and_flags: &str) -> Server {
    Server::start_with(folder, &variables(), &format!("s3://objects/{prefix_and_flags}"))
}

struct Nginx {
    child: Child,
    url: String,
}

impl Nginx {
    /// `edit` may change the settings of the docs.
    fn start(folder: &Folder, replicas: [&Server; 2], edit: fn(&str) -> String) -> Nginx {
        let page = include_str!("../../../docs/service.md");
        let settings = page.split("```nginx").nth(1).unwrap().split("```").next().unwrap();
        let address = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().to_string();
        let settings = edit(settings)
            .replace("127.0.0.1:8080", &address)
            .replace("127.0.0.1:7878", &replicas[0].address)
            .replace("127.0.0.1:7879", &replicas[1].address);
        let kinds = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
        let folders = kinds.map(|kind| format!("{kind}_temp_path {kind};")).concat();
        let top = "daemon off; master_process off; pid nginx.pid; events {}";
        folder
            .write("nginx.conf", format!("{top} http {{ access_log off; {folders} {settings} }}"));
        let root = folder.path("");
        let child =
            folder.spawn(&format!("nginx -p {} -c nginx.conf -e nginx.log", root.display()));
        let nginx = Nginx { child, url: format!("http://{address}") };
        eventually("nginx listens", || TcpStream::connect(&address).is_ok());
        nginx
    }
}

impl Drop for Nginx {
    fn drop(&mut self) {
        signal(&self.child, "TERM");
        let _ = self.child.wait();
    }
}

#[test]
#[ignore = "needs an S3 server and nginx"]
fn two_constructors_fill_a_bucket_and_64_clients_outlive_a_replica() {
    let folder = Folder::new();
    let builds =
        (0..2).map(|key| upload(&format!("divide.s --count 32 --key {key}.key"), "shared"));
    for ran in folder.race(builds) {
        assert_eq!(ran.code, Some(0), "{ran:?}");
    }
    let [doomed, survivor] = [(); 2].map(|()| serve(&folder, "shared"));
    let nginx = Nginx::start(&folder, [&doomed, &survivor], str::to_owned);

    // Stopped first, so that it is sure to die with requests in its sockets.
    doomed.signal("STOP");
    let call = |client: usize| {
        format!("vramctl call {} {}.key --set a={} --set b=3", nginx.url, client % 2, 3 * client)
    };
    let answers: Vec<Ran> = std::thread::scope(|scope| {
        let clients = scope.spawn(|| folder.race((0..64).map(call)));
        eventually("half have their answers", || survivor.metric("answer_seconds_count") >= 24);
        assert!(!clients.is_finished());
        doomed.signal("KILL");
        clients.join().unwrap()
    });
    for (client, ran) in answers.iter().enumerate() {
        assert_eq!(ran.stdout, format!("q = {client}\n"), "{ran:?}");
    }
    assert_eq!(survivor.metric("answer_seconds_count"), 64);
}

#[test]
#[ignore = "needs an S3 server and nginx"]
fn nginx_passes_a_large_request_only_with_the_documented_limit() {
    let folder = Folder::new();
    folder.write("wide.s", ".input v[18000]\nLOAD v[17999]\nHALT");
    folder.write("x.txt", "5 ".repeat(18_000));
    folder.ok(&upload("wide.s --key p.key", "wide"));
    let server = serve(&folder, "wide");
    let call = |nginx: &Nginx| format!("vramctl call {} p.key --input x.txt", nginx.url);

    let by_default = |settings: &str| settings.replace("client_max_body_size", "#");
    let nginx = Nginx::start(&folder, [&server; 2], by_default);
    folder.fails(&call(&nginx), 1, "raise its limit, in nginx client_max_body_size");
    drop(nginx);
    let nginx = Nginx::start(&folder, [&server; 2], str::to_owned);
    assert_eq!(folder.ok(&format!("{} --resend", call(&nginx))), "r = 5");
}

#[test]
#[ignore = "needs an S3 server"]
fn a_short_path_fetches_little_and_a_long_one_makes_few_trips() {
    let folder = Folder::new();
    let squares = "STORE x\nMUL x\nXOR a\n".repeat(3000);
    folder.write("p.s", format!(".input a\n.data x\nLOAD a\nJMPN end\n{squares}end: HALT"));
    folder.ok(&upload("p.s --count 2 --key p.key", "paths"));
    let server = serve(&folder, "paths");
    let traffic =
        || ["store_requests_total", "store_fetched_bytes_total"].map(|it| server.metric(it));
    let [(_, short_bytes), (long_trips, long_bytes)] = [-1, 3].map(|input| {
        let before = traffic();
        let answer = folder.ok(&format!("vramctl call {} p.key --set a={input}", server.url));
        assert_eq!(answer, folder.ok(&format!("vramrun --plain p.s --set a={input}")));
        let after = traffic();
        (after[0] - before[0], after[1] - before[1])
    });
    println!("short: {short_bytes} bytes; long: {long_bytes} bytes in {long_trips} trips");
    // So large an object went up in parts.
    assert!(long_bytes > 16 << 20 && short_bytes < long_bytes / 50);
    assert!(long_trips <= 10 + long_bytes / (8 << 20));
}

#[test]
#[ignore = "needs an S3 server"]
fn an_object_that_has_answered_is_dropped_from_the_bucket_by_any_replica() {
    let folder = Folder::new();
    folder.ok(&upload("divide.s --count 2 --key p.key", "dropping"));
    let patient = serve(&folder, "dropping --drop-after 1h");
    let call = format!("vramctl call {} p.key --set a=6 --set b=3", patient.url);
    assert_eq!([folder.ok(&call), folder.ok(&format!("{call} --resend"))], ["q = 2"; 2]);

    let hasty = serve(&folder, "dropping --drop-after 1s");
    eventually("the object is dropped", || hasty.metric("objects_dropped_total") == 1);
    folder.fails(&format!("{call} --resend"), 1, "is not in this store");
    drop(hasty);
    assert_eq!(folder.ok(&call), "q = 2");
}

#[test]
#[ignore = "needs an S3 server"]
fn wrong_credentials_are_named_as_the_cause() {
    let wrong = upload("divide.s --key p.key", "refused").replace("test-secret", "wrong");
    Folder::new().refuses(&wrong, 1, "the store failed: SignatureDoesNotMatch");
}
