//! Many runs of one program on a chain, under one key.

use crate::support::Folder;
use crate::support::server::Server;
use crate::support::store::Mock;
use crate::support::strace::kill_at_every_step;

const BATCH: &str = "vramasm add.s --chain db.chain --count 3 -o p.vram";

fn call(server: &Server, key: &str, n: i64) -> String {
    format!("vramctl call {} {key}.key --set n={n}", server.url)
}

fn run(folder: &Folder, object: &str, n: i64) -> String {
    folder.ok(&format!("vramrun {object}.vram --state db.state --set n={n}"))
}

#[test]
fn the_runs_of_a_batch_go_in_order_among_other_programs() {
    let folder = Folder::new();
    assert_eq!(folder.add("first", 1), "total = 101");
    folder.ok(BATCH);
    folder.refuses(BATCH, 1, "already built");
    folder.refuses("vramrun p-1.vram --state db.state --set n=1", 1, "expects program 1");
    assert_eq!(run(&folder, "p-0", 2), "total = 103");
    assert_eq!(run(&folder, "p-0", 2), "total = 103");
    folder.fails("vramrun p-1.vram --state db.state --set n=13", 3, "division");
    folder.refuses("vramrun p-0.vram --state db.state --set n=2", 1, "in order");
    assert_eq!(run(&folder, "p-2", 3), "total = 106");
    assert_eq!(folder.add("last", 4), "total = 110");
    assert_eq!(folder.hidden_files(), [""; 0]);
}

#[test]
fn a_lost_request_or_response_is_resent() {
    let folder = Folder::after(&[BATCH, "vramctl encode p.key --set n=1 -o lost.req"]);
    let server = Server::start(&folder, ". --state db.state");
    assert_eq!(folder.ok(&format!("{} --resend", call(&server, "p", 1))), "total = 101");
    folder.ok("vramctl encode p.key --set n=2 -o x.req");
    assert_eq!(server.post(&folder.read("x.req")).status, 200);
    assert_eq!(folder.ok(&format!("{} --resend", call(&server, "p", 2))), "total = 103");
    assert_eq!(folder.ok(&call(&server, "p", 3)), "total = 106");
}

/// The device has gone on past a lost request, or has lost its input, its mark or its key.
#[test]
fn a_chain_goes_back_to_a_request_that_cannot_be_resent() {
    const OTHER: &str = ".input n\n.output total\n.persist other\nLOAD other\nADD n\nSTORE other\nSTORE total\nHALT\n";
    for answered in 0..=3 {
        let folder = Folder::new();
        folder.write("add.s", [&folder.read("add.s")[..], b".persist other = 7\n"].concat());
        folder.write("other.s", OTHER);
        folder.ok(BATCH);
        folder.ok("vramasm other.s --chain db.chain -o abandoned.vram");
        folder.ok("vramasm add.s --chain db.chain --count 2 -o later.vram");
        let server = Server::start(&folder, ". --state db.state");
        (0..answered).for_each(|_| _ = folder.ok(&call(&server, "p", 1)));
        folder.fails(&call(&server, "later", 50), 1, "409");

        let back = |from| format!("vramasm add.s --chain db.chain --from {from} --count 2 -o");
        folder.refuses(&format!("{} q.vram", back(7)), 1, "no more programs");
        folder.ok(&format!("{} q.vram", back(answered)));
        assert_eq!(folder.ok(&call(&server, "q", 10)), format!("total = {}", 110 + answered));
        folder.ok(&format!("{} r.vram", back(answered + 1)));
        assert_eq!(folder.ok(&call(&server, "r", 20)), format!("total = {}", 130 + answered));
        folder.fails(&call(&server, "q", 1), 1, "409");
        folder.ok(&call(&server, "r", 0));
        folder.ok("vramasm other.s --chain db.chain -o other.vram");
        assert_eq!(folder.ok(&call(&server, "other", 1)), "total = 8");
    }
}

#[test]
fn a_chain_goes_back_no_further_than_its_first_batch() {
    let folder = Folder::after(&["vramasm add.s --chain db.chain -o first.vram", BATCH]);
    folder.refuses("vramasm add.s --chain db.chain --from 0 -o q.vram", 1, "only from 1");
    folder.refuses("vramasm add.s --chain new.chain --from 0 -o q.vram", 1, "no such chain");
}

#[test]
fn a_killed_batch_is_added_whole_and_once() {
    let batch = "vramasm add.s --chain db.chain --from 1 --count 2 -o q.vram";
    let start = Folder::after(&[BATCH]);
    run(&start, "p-0", 1);
    kill_at_every_step(&start, batch, |folder, _| {
        let ran = folder.run(batch);
        assert!(ran.code == Some(0) || ran.stderr.contains("already built"), "{ran:?}");
        run(folder, "q-0", 2);
        run(folder, "q-1", 3);
        assert_eq!(folder.add("last", 4), "total = 110");
    });
}

#[test]
fn a_batch_is_uploaded_and_a_failed_upload_leaves_no_trace() {
    let (folder, store) = (Folder::new(), Mock::start());
    let upload = |key| {
        store.command(&format!(
            "vramasm add.s --chain db.chain --count 2 --key {key}.key -o s3://bucket/"
        ))
    };
    folder.ok(&upload("p"));
    store.contents().quota = Some(3);
    folder.refuses(&upload("q"), 1, "cannot write");
    assert_eq!(store.contents().objects.len(), 2);
    store.contents().quota = None;
    folder.ok(&upload("q"));
    let server = Server::start_with(&folder, &store.variables(), "s3://bucket --state db.state");
    for (total, key) in (101..).zip(["p", "p", "q", "q"]) {
        assert_eq!(folder.ok(&call(&server, key, 1)), format!("total = {total}"));
    }
}
