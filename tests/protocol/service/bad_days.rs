//! Stores that throttle, stall or drip, or that speak S3 in their own way.

use std::io::Read;
use std::net::TcpListener;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::store::{SERVE, UPLOAD};
use super::{ENCODE, squares_source};
use crate::support::Folder;
use crate::support::server::{Server, eventually, only_with};
use crate::support::store::{Mock, error};

fn call(folder: &Folder, store: &Mock, inputs: &str) -> String {
    let server = Server::start_with(folder, &store.variables(), SERVE);
    folder.ok(&format!("vramctl call {} p.key {inputs}", server.url))
}

#[test]
fn an_upload_outlasts_each_passing_fault() {
    let (folder, store, tries) = (Folder::new(), Mock::start(), AtomicUsize::new(0));
    // More than the service would sit through.
    store.handle(move |_, mut turn| match tries.fetch_add(1, Ordering::Relaxed) {
        0 => turn.reply(error("400 Bad Request", "RequestTimeout")),
        1 => turn.reply(error("409 Conflict", "ConditionalRequestConflict")),
        2 | 3 | 5 => turn.reply(error("503 Slow Down", "SlowDown")),
        4 => _ = turn.stream.read(&mut [0]),
        _ => turn.carry_out_and_reply(),
    });
    folder.ok(&store.command(UPLOAD));
    assert_eq!(store.requests.try_iter().count(), 7);
    assert_eq!(call(&folder, &store, "--set a=6 --set b=3"), "q = 2");
}

#[test]
fn an_upload_does_not_wait_for_what_will_not_pass() {
    let (folder, store) = (Folder::new(), Mock::start());
    store.handle(|_, turn| turn.reply(error("507 Insufficient Storage", "StorageFull")));
    folder.refuses(&store.command(UPLOAD), 1, "the store failed: StorageFull");
    assert_eq!(store.requests.try_iter().filter(|it| it.line.starts_with("PUT")).count(), 1);

    // Something that hangs up on everyone is taken for a wrong address.
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let endpoint = format!("AWS_ENDPOINT_URL=http://{}", listener.local_addr().unwrap());
    std::thread::spawn(move || listener.incoming().for_each(drop));
    let upload = format!("{} AWS_SKIP_SIGNATURE=true {UPLOAD}", only_with(&endpoint));
    folder.refuses(&upload, 1, "it has never answered, so check its address");
}

#[test]
fn a_store_may_lack_conditions_and_ranges() {
    // The first fits in one request, and the second goes up in parts.
    for squares in [12, 1500] {
        let (folder, store) = (Folder::new(), Mock::start());
        store.handle(|request, turn| match request.header("if-none-match") {
            Some(_) => turn.reply(error("501 Not Implemented", "NotImplemented")),
            None => turn.carry_out_and_reply(),
        });
        folder.write("p.s", squares_source(squares));
        folder.ok(&store.command(&UPLOAD.replace("divide.s", "p.s")));
        let size = store.contents().objects.values().next().unwrap().len();
        assert!(size > 64 << 10 && (size > 8 << 20) == (squares > 12), "{size}");
        store.contents().ignores_ranges = size < 8 << 20;
        assert_eq!(call(&folder, &store, "--set a=3"), folder.ok("vramrun --plain p.s --set a=3"));
    }
}

#[test]
fn an_empty_object_is_damaged() {
    let (folder, store) = (Folder::new(), Mock::start());
    folder.ok(&store.command(UPLOAD));
    folder.ok(ENCODE);
    let server = Server::start_with(&folder, &store.variables(), SERVE);
    store.contents().objects.values_mut().for_each(Vec::clear);
    for ignores_ranges in [false, true] {
        store.contents().ignores_ranges = ignores_ranges;
        server.post(&folder.read("x.req")).is(500, ".vram: it is damaged");
        server.get("/health").is(200, "ok");
    }
}

#[test]
fn a_fetch_that_drips_ends_and_shows_in_the_health() {
    let (folder, store) = (Folder::new(), Mock::start());
    folder.ok(&store.command(UPLOAD));
    folder.ok(ENCODE);
    let server = Server::start_with(&folder, &store.variables(), SERVE);
    store.handle(|request, turn| match request.line.contains("probe") {
        true => turn.carry_out_and_reply(),
        false => turn.drip(),
    });
    server.post(&folder.read("x.req")).is(503, "it sends too slowly");
    server.get("/health").is(503, "does not answer");
    store.recover();
    eventually("the service is well", || server.get("/health").status == 200);
    assert_eq!(server.post(&folder.read("x.req")).status, 200);
}
