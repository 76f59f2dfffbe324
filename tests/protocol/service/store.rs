//! Objects in a store, against a stand-in that can be made to fail. `bucket.rs` has a real one.

use crate::support::Folder;
use crate::support::server::{Message, Server, eventually, only_with};
use crate::support::store::Mock;

pub const UPLOAD: &str = "vramasm divide.s --key p.key -o s3://bucket/some/prefix/";
pub const SERVE: &str = "s3://bucket/some/prefix";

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
