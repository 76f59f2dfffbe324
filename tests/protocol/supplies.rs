//! More objects for a key that exists already.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::support::server::{Server, eventually};
use crate::support::store::Mock;
use crate::support::strace::kill_at_every_step;
use crate::support::{Folder, flipped};

const FIRST: &str = "vramasm divide.s --supply dev.supply --key dev.key --count 2 -o p.vram";
const MORE: &str = "vramasm divide.s --supply dev.supply -o p.vram";

/// The numbers of the files `p-N.vram`.
fn objects(folder: &Folder) -> Vec<u32> {
    let number = |name: &String| name.strip_prefix("p-")?.strip_suffix(".vram")?.parse().ok();
    let mut numbers = Vec::from_iter(folder.snapshot().keys().filter_map(number));
    numbers.sort_unstable();
    numbers
}

#[track_caller]
fn answers(folder: &Folder, object: u32) {
    folder.ok(&format!("vramctl encode dev.key --set a={object} --set b=-1 -o x.req"));
    folder.ok(&format!("vramrun p-{object}.vram --input x.req -o y.res"));
    assert_eq!(folder.ok("vramctl verify dev.key y.res"), format!("q = {}", -i64::from(object)));
}

fn call(server: &Server, key: &str) -> String {
    format!("vramctl call {} {key} --set a=12 --set b=4", server.url)
}

#[test]
fn one_key_is_topped_up_in_turn_by_range_and_from_a_backup() {
    let folder = Folder::after(&[FIRST, "cp dev.supply backup.supply"]);
    let key = folder.read("dev.key");
    assert_eq!((key[8], &key[94..98]), (2, &1_000_000u32.to_le_bytes()[..]), "as 0.2.0 reads it");
    for secret in ["dev.supply", "dev.key"] {
        assert_eq!(fs::metadata(folder.path(secret)).unwrap().permissions().mode() & 0o777, 0o600);
    }
    folder.ok(&format!("{MORE} --count 2"));
    let supply = folder.read("dev.supply");
    folder.ok(&format!("{MORE} --from 999998 --count 2"));
    folder.ok(&format!("{MORE} --from 3 --count 2"));
    assert_eq!((folder.read("dev.supply"), folder.read("dev.key")), (supply, key));
    folder.ok("vramasm divide.s --supply backup.supply -o p.vram");
    assert_eq!(objects(&folder), [0, 1, 2, 3, 4, 5, 999_998, 999_999]);
    (0..6).for_each(|object| answers(&folder, object));
    folder.refuses(&format!("{MORE} --from 999999 --count 2"), 1, "objects 0 to 999999");

    // Objects that have gone to the evaluator are not built again.
    folder.ok(&format!("{MORE} --count 1"));
    folder.ok("sh -c 'rm p-*.vram'");
    folder.ok(MORE);
    assert_eq!(objects(&folder), [7]);
}

#[test]
fn the_key_is_written_once() {
    let folder = Folder::after(&[FIRST]);
    folder.refuses(FIRST, 1, "written its key already");
    folder.refuses(&format!("{MORE} --key other.key --force"), 1, "written its key already");
    folder.refuses("vramasm divide.s --supply typo.supply -o p.vram", 1, "no such supply");
    folder.refuses("vramasm divide.s --supply new.supply --key dev.key", 1, "it exists");
    folder.refuses("vramasm divide.s -o dev.vram", 1, "key of a supply");
    folder.refuses("vramasm divide.s -o dev.supply --key x.key --force", 1, "VRAM supply");
    folder.refuses("vramctl encode dev.supply --set a=1 --set b=1 -o x.req", 1, "VRAM supply");
    let supply = folder.read("dev.supply");
    folder.write("cut.key", &supply[64..supply.len() - 4]);
    assert!(vram::outsourcer::Key::parse(&folder.read("cut.key")).is_ok());
    assert_eq!(folder.read("cut.key")[10..14], 1_000_000u32.to_le_bytes(), "all are spent");
}

#[test]
fn another_program_is_refused_and_another_comment_is_not() {
    let source = ".const N = 1\n.input a\n.data t[] = file(\"t.csv\")\n.include \"rest.inc\"\n";
    let files = [("p.s", source), ("t.csv", "1,2\n"), ("rest.inc", "LOAD t[a]\nADD #N\nHALT\n")];
    let folder = Folder::new();
    let restore = || files.iter().for_each(|(name, text)| folder.write(name, text));
    restore();
    folder.ok("vramasm p.s --supply dev.supply --key dev.key --max-cost 50 --request-bits 3");
    let more = "vramasm p.s --supply dev.supply";
    for (name, text) in [
        ("p.s", &*source.replace("N = 1", "N = 2")),
        ("t.csv", "1,3\n"),
        ("t.csv", "1,2,0\n"),
        ("rest.inc", "LOAD t[a]\nSUB #N\nHALT\n"),
    ] {
        folder.write(name, text);
        folder.refuses(more, 1, "another program");
        restore();
    }
    folder.refuses(&format!("{more} -D N=2"), 1, "another program");
    folder.refuses(&format!("{more} --max-cost 51"), 1, "the budget 50");
    folder.refuses(&format!("{more} --request-bits 4"), 1, "--request-bits 3");

    folder.write("renamed.s", format!("; A comment.\r\n\n{}", source.replace(" = ", "=")));
    folder.write("t.csv", "1\n2\n");
    folder.ok("vramasm renamed.s --fmt");
    folder.ok("vramasm renamed.s --supply dev.supply -o p.vram");
    assert_eq!(folder.ok("vramrun p-1.vram --key dev.key --set a=1"), "r = 3");
}

#[test]
fn a_link_that_moves_between_two_of_its_files_makes_another_program() {
    let folder = Folder::after(&["ln -s a link"]);
    folder.write("a", "AND #5\n");
    folder.write("b", "XOR #5\n");
    let unused = ".if 0\n.include \"a\"\n.include \"b\"\n.endif";
    folder.write("p.s", format!(".input x\n{unused}\nLOAD x\n.include \"link\"\nHALT\n"));
    folder.ok("vramasm p.s --supply dev.supply --key dev.key");
    folder.ok("ln -sf b link");
    folder.refuses("vramasm p.s --supply dev.supply", 1, "another program");
}

#[test]
fn two_builds_of_one_object_are_the_same_or_have_different_gate_keys() {
    let folder = Folder::after(&[
        FIRST,
        "vramasm divide.s --supply dev.supply --from 0 -o again.vram",
        "cp divide.s renamed.s",
        "vramasm renamed.s --supply dev.supply --from 0 -o moved.vram",
        "vramctl encode dev.key --set a=12 --set b=4 -o x.req",
    ]);
    assert_eq!(folder.read("p-0.vram"), folder.read("again-0.vram"));
    assert_ne!(folder.read("p-0.vram")[59..75], folder.read("moved-0.vram")[59..75]);
    folder.ok("vramrun moved-0.vram --input x.req -o y.res");
    assert_eq!(folder.ok("vramctl verify dev.key y.res"), "q = 3");
}

#[test]
fn a_killed_build_goes_on_where_it_stopped_and_gives_one_key() {
    kill_at_every_step(&Folder::new(), FIRST, |folder, _| {
        let before = folder.snapshot();
        let ran = folder.run(FIRST);
        assert!(ran.code == Some(0) || ran.stderr.contains("written its key already"), "{ran:?}");
        let after = folder.snapshot();
        let mut kept =
            before.iter().filter(|(name, _)| name.starts_with("p-") || *name == "dev.key");
        assert!(kept.all(|(name, hash)| after[name] == *hash));
        let build = folder.read("dev.key")[50..62].to_vec();
        let is_key = |name: &&String| folder.read(name).get(50..62) == Some(&build[..]);
        assert_eq!(after.keys().filter(is_key).count(), 1);
        assert_eq!(objects(folder), [0, 1]);
        answers(folder, 0);
    });
    let more = format!("{MORE} --count 2");
    kill_at_every_step(&Folder::after(&[FIRST]), &more, |folder, _| {
        if !folder.ok("vramctl inspect dev.supply").ends_with(" 4") {
            folder.ok(&more);
        }
        assert_eq!(objects(folder), [0, 1, 2, 3]);
    });
}

#[test]
fn builders_of_overlapping_ranges_and_of_other_keys_do_no_harm() {
    let folder = Folder::after(&[FIRST]);
    for ran in folder.race((0..4).map(|first| format!("{MORE} --from {first} --count 8"))) {
        assert_eq!(ran.code, Some(0), "{ran:?}");
    }
    folder.ok("vramasm divide.s --supply other.supply --key other.key --count 3 -o p.vram");
    assert_eq!((objects(&folder), folder.hidden_files()), (Vec::from_iter(0..11), vec![]));
    (0..11).for_each(|object| answers(&folder, object));
    let server = Server::start(&folder, ".");
    assert_eq!(folder.ok(&call(&server, "other.key")), "q = 3");
}

/// Two devices, with a top-up on a timer. `count` tells how many objects are there.
fn keep_ahead(folder: &Folder, server: &Server, top_up: &str, count: impl Fn() -> usize) {
    folder.ok(&format!("{top_up} --key keys"));
    for _ in 0..2 {
        folder.ok(top_up);
        assert_eq!(count(), 4);
    }
    for round in 0..2 {
        (0..2).for_each(|_| assert_eq!(folder.ok(&call(server, "keys/a.key")), "q = 3"));
        folder.fails(&call(server, "keys/a.key"), 1, "404");
        assert_eq!(server.metric("objects_missing_total"), round + 1);
        eventually("the answered objects are dropped", || count() == 2);
        folder.ok(top_up);
        assert_eq!(count(), 4);
        assert_eq!(folder.ok(&format!("{} --resend", call(server, "keys/a.key"))), "q = 3");
        eventually("the resent object is dropped", || count() == 3);
        folder.ok(top_up);
    }
    assert_eq!(folder.ok(&call(server, "keys/b.key")), "q = 3");
}

const AHEAD: &str = "vramasm divide.s --supply a.supply b.supply --ahead 2 -o";

#[test]
fn a_timer_keeps_a_folder_ahead_of_its_devices() {
    let folder = Folder::after(&["mkdir keys ev"]);
    let server = Server::start(&folder, "ev --drop-after 100ms");
    let count = || folder.ok("ls ev").lines().count();
    keep_ahead(&folder, &server, &format!("{AHEAD} ev/p.vram"), count);
}

#[test]
fn a_service_that_drops_nothing_still_tells_how_far_a_supply_has_come() {
    let folder = Folder::after(&[FIRST]);
    folder.ok(&call(&Server::start(&folder, "."), "dev.key"));
    folder.ok(&format!("{MORE} --ahead 3"));
    assert_eq!(objects(&folder), [0, 1, 2, 3]);
}

#[test]
fn a_bucket_gets_only_what_it_lacks_and_keeps_what_a_failed_build_finished() {
    let (folder, store) = (Folder::new(), Mock::start());
    let build = |flags| {
        store.command(&format!("vramasm divide.s --supply dev.supply {flags} -o s3://bucket/p/"))
    };
    let count = || store.contents().objects.keys().filter(|name| name.ends_with(".vram")).count();
    store.contents().quota = Some(3);
    folder.fails(&build("--key dev.key --count 7"), 1, "cannot write");
    assert_eq!(count(), 3);
    store.contents().quota = None;
    store.requests.try_iter().for_each(drop);
    folder.ok(&build("--key dev.key --count 7"));
    assert_eq!(store.requests.try_iter().filter(|it| it.line.starts_with("PUT")).count(), 4);

    let server = Server::start_with(&folder, &store.variables(), "s3://bucket/p");
    (0..2).for_each(|_| assert_eq!(folder.ok(&call(&server, "dev.key")), "q = 3"));
    folder.ok(&build("--ahead 7"));
    assert_eq!(count(), 9);
}

#[test]
fn damage_to_any_byte_of_a_supply_is_noticed() {
    let folder = Folder::after(&[FIRST]);
    let program = vram::Program::from_source(str::from_utf8(&folder.read("divide.s")).unwrap());
    let (program, supply) = (program.unwrap(), folder.read("dev.supply"));
    for byte in 0..supply.len() {
        for damaged in [flipped(&supply, 8 * byte + byte % 8), supply[..byte].to_vec()] {
            folder.write("dev.supply", damaged);
            let (build, wanted) =
                (vram::constructor::Build::new(&program), vram::constructor::Wanted::Next(1));
            let outcome = build.top_up(&[folder.path("dev.supply")], wanted, folder.path("p.vram"));
            assert_eq!(outcome.unwrap_err().kind(), vram::ErrorKind::Format, "byte {byte}");
        }
    }
}

#[test]
fn the_supply_of_the_fixtures_still_serves_its_program_and_its_key() {
    let folder = Folder::copy_of(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fleet"));
    folder.write("divide.s", include_bytes!("../fixtures/divide.s"));
    folder.ok("mv divide.key dev.key");
    folder.ok("vramasm divide.s --supply divide.supply -o p.vram");
    answers(&folder, 1);
    folder.ok("vramasm divide.s --supply divide.supply --from 0 -o p.vram");
    assert_eq!(folder.ok("vramrun p-0.vram --key dev.key --set a=9 --set b=3"), "q = 3");
}
