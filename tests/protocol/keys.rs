//! An object gets one request, and a key that matters is never lost.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::time::Duration;

use crate::support::{Folder, strace};

const BUILD: &str = "vramasm divide.s -o p.vram";
const ENCODE: &str = "vramctl encode p.key --set a=-45 --set b=4 -o x.req";

#[test]
fn the_three_parties_work_apart() {
    let folder = Folder::after(&[BUILD, ENCODE]);
    let evaluator = Folder::new();
    evaluator.write("p.vram", folder.read("p.vram"));
    evaluator.write("any-name.bin", folder.read("x.req"));
    evaluator.ok("vramrun p.vram --input any-name.bin -o y.res");
    folder.write("y.res", evaluator.read("y.res"));
    assert_eq!(folder.ok("vramctl verify p.key y.res"), "q = -11");
    assert!(folder.read("y.res").len() <= 128);
}

#[test]
fn a_second_request_is_refused_and_a_resend_is_the_same_bytes() {
    let folder = Folder::after(&[BUILD]);
    folder.refuses(&format!("{ENCODE} --resend"), 1, "has issued no request");
    folder.ok(ENCODE);
    let other = "vramctl encode p.key --set a=-45 --set b=5 -o other.req";
    folder.refuses(other, 1, "is spent");
    folder.refuses(&format!("{other} --resend"), 1, "different input");
    folder.refuses(ENCODE, 1, "--resend");
    folder.ok("vramctl encode p.key --set a=-45 --set b=4 -o again.req --resend");
    assert_eq!(folder.read("again.req"), folder.read("x.req"));
}

#[test]
fn twelve_encoders_racing_for_three_objects_give_three_requests() {
    let folder = Folder::after(&["vramasm divide.s -o p.vram --count 3"]);
    symlink("p.key", folder.path("soft.key")).unwrap();
    fs::hard_link(folder.path("p.key"), folder.path("hard.key")).unwrap();
    // A delay after each seek holds open the gap between reading the mark and writing it.
    let slowly = match strace::is_available() {
        true => "strace -o /dev/null -e trace=lseek -e inject=lseek:delay_exit=30000",
        false => "",
    };
    let runs = folder.race((0..12).map(|racer| {
        let key = ["p", "soft", "hard"][racer % 3];
        format!("{slowly} vramctl encode {key}.key --set a={racer} --set b=1 -o {racer}.req")
    }));
    let mut objects = BTreeSet::new();
    for (racer, ran) in runs.iter().enumerate() {
        let request = format!("{racer}.req");
        assert_eq!(ran.code, Some(if folder.has(&request) { 0 } else { 1 }), "{ran:?}");
        if folder.has(&request) {
            let object = folder.read(&request)[22];
            assert!(objects.insert(object), "object {object} has two requests");
            folder.ok(&format!("vramrun p-{object}.vram --input {request} -o y.res"));
            let verify = format!("vramctl verify p.key y.res --request {request}");
            assert_eq!(folder.ok(&verify), format!("q = {racer}"));
        }
    }
    assert_eq!(objects, BTreeSet::from([0, 1, 2]));
}

#[test]
fn the_spent_mark_is_on_disk_before_any_byte_of_the_request_is_written() {
    if !strace::is_available() {
        return;
    }
    let folder = Folder::after(&[BUILD]);
    for line in [ENCODE, &format!("{ENCODE} --resend")] {
        let calls = strace::trace(&folder, "write,fsync,fdatasync", line);
        let first = |call: &str, file: &str| {
            let found = calls.iter().position(|line| line.contains(call) && line.contains(file));
            found.unwrap_or_else(|| panic!("no {call} of {file} in {calls:#?}"))
        };
        assert!(first("write(", "p.key") < first("sync(", "p.key"));
        assert!(first("sync(", "p.key") < first("write(", "x.req"));
    }
}

#[test]
fn an_encoder_that_waited_for_a_replaced_key_does_not_spend_the_old_one() {
    let folder = Folder::after(&[BUILD, "vramasm divide.s -o new.vram"]);
    fs::hard_link(folder.path("p.key"), folder.path("old.key")).unwrap();
    let old_bytes = folder.read("old.key");
    let old = File::open(folder.path("p.key")).unwrap();
    old.lock_shared().unwrap();
    let mut encoder = folder.spawn(ENCODE);
    std::thread::sleep(Duration::from_millis(300));
    fs::rename(folder.path("new.key"), folder.path("p.key")).unwrap();
    old.unlock().unwrap();
    // It either noticed and gave up, or started late enough to see only the new key.
    assert_eq!(encoder.wait().unwrap().success(), folder.has("x.req"));
    assert_eq!(folder.read("old.key"), old_bytes);
}

#[test]
fn a_request_with_nowhere_to_go_spends_nothing() {
    let folder = Folder::after(&[BUILD]);
    for (output, message) in [("no/x.req", "no/x.req"), (".", "directory"), ("p.key", "p.key")] {
        folder.refuses(&ENCODE.replace("x.req", output), 1, message);
    }
    folder.refuses("vramctl encode p.key --set a=1 -o x.req", 1, "b");
}

#[test]
fn a_local_run_spends_nothing_and_writes_nothing() {
    let folder = Folder::after(&[BUILD]);
    let before = folder.snapshot();
    assert_eq!(folder.ok("vramrun p.vram --set a=9 --set b=3"), "q = 3");
    assert_eq!(folder.ok("vramrun p.vram --set a=8 --set b=2"), "q = 4");
    assert_eq!(folder.snapshot(), before);

    fs::rename(folder.path("p.key"), folder.path("moved.key")).unwrap();
    folder.refuses("vramrun p.vram --set a=9 --set b=3", 1, "--key");
    assert_eq!(folder.ok("vramrun p.vram --key moved.key --set a=9 --set b=3"), "q = 3");
    folder.ok("vramasm divide.s -o other.vram");
    folder.refuses("vramrun p.vram --key other.key --set a=9 --set b=3", 1, "another build");
}

#[test]
fn only_force_replaces_a_used_key_or_a_strange_file() {
    let folder = Folder::after(&[BUILD, BUILD, ENCODE]);
    folder.refuses(BUILD, 1, "has issued a request");
    folder.ok(&format!("{BUILD} --force"));
    folder.ok(ENCODE);

    folder.write("p.key", "-----BEGIN PRIVATE KEY-----");
    fs::set_permissions(folder.path("p.key"), fs::Permissions::from_mode(0o644)).unwrap();
    folder.refuses(BUILD, 1, "not a VRAM key");
    folder.ok(&format!("{BUILD} --force"));
    assert_eq!(fs::metadata(folder.path("p.key")).unwrap().permissions().mode() & 0o777, 0o600);
}
