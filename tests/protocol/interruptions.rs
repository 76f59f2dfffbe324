//! Kills and full disks at every step of every party's writes.

use std::fs;
use std::os::unix::process::ExitStatusExt;
use std::path::PathBuf;
use std::process::Child;
use std::time::Duration;

use crate::support::strace::{self, fill_disk_at_every_step, kill_at_every_step};
use crate::support::{Folder, Ran, server};

const BUILD: &str = "vramasm add.s --chain db.chain -o p.vram";
const ENCODE: &str = "vramctl encode p.key --set n=1 -o x.req";
const EVALUATE: &str = "vramrun p.vram --input x.req --state db.state -o y.res";
const RUN: &str = "vramrun p.vram --state db.state --set n=1";

/// Interrupts `line` in both ways. After each, no file may be half-written, and `carry_on` runs.
/// It is told whether the command had finished all the same.
fn interrupt(start: &Folder, line: &str, carry_on: impl Fn(&Folder, bool)) {
    let before = start.snapshot();
    let check = |folder: &Folder, finished| {
        for (name, hash) in folder.snapshot() {
            if !name.starts_with('.') && before.get(&name) != Some(&hash) {
                folder.ok(&format!("vramctl inspect {name}"));
            }
        }
        carry_on(folder, finished);
    };
    kill_at_every_step(start, line, check);
    fill_disk_at_every_step(start, line, |folder, ran: &Ran| {
        // What fails after the commit, as the store closes, loses nothing.
        let reported = ran.code == Some(1) && ran.stderr.contains("No space left");
        assert!(reported || ran.code == Some(0) || ran.stderr.is_empty(), "{ran:?}");
        check(folder, ran.code == Some(0));
    });
}

/// A chain's build succeeds exactly once, however often it is repeated.
fn repeat_build(folder: &Folder, line: &str, finished: bool) {
    if !finished {
        folder.ok(line);
    }
    folder.fails(line, 1, "already built and complete");
}

/// A chain whose first program has brought the sum to 110.
fn started_chain() -> Folder {
    let folder = Folder::new();
    folder.add("first", 10);
    folder
}

#[test]
fn the_constructor_of_a_batch_carries_on() {
    let build = "vramasm divide.s -o p.vram --count 2";
    interrupt(&Folder::after(&[build]), build, |folder, _| {
        folder.ok(build);
        for object in 0..2 {
            assert_eq!(folder.ok(&format!("vramrun p-{object}.vram --set a=6 --set b=3")), "q = 2");
        }
        assert_eq!(folder.hidden_files(), [""; 0]);
    });
}

#[test]
fn the_constructor_of_a_new_chain_carries_on() {
    let start = Folder::new();
    start.write("start.txt", "50");
    let build = format!("{BUILD} --init start.txt");
    interrupt(&start, &build, |folder, finished| {
        repeat_build(folder, &build, finished);
        assert_eq!(folder.ok(RUN), "total = 51");
    });
}

#[test]
fn the_constructor_of_a_later_program_carries_on() {
    interrupt(&started_chain(), BUILD, |folder, finished| {
        repeat_build(folder, BUILD, finished);
        assert_eq!(folder.hidden_files(), [""; 0]);
        assert_eq!(folder.ok(RUN), "total = 111");
        assert_eq!(folder.add("next", 1), "total = 112");
    });
}

#[test]
fn another_program_can_follow_a_killed_build_even_in_a_moved_folder() {
    kill_at_every_step(&started_chain(), BUILD, |killed, _| {
        let folder = Folder::copy_of(killed.path(""));
        folder.ok("vramasm add.s --chain db.chain -o next.vram");
        let total = if folder.has("p.key") { 112 } else { 111 };
        if folder.has("p.key") {
            assert_eq!(folder.ok(RUN), "total = 111");
        }
        let next = folder.ok("vramrun next.vram --state db.state --set n=1");
        assert_eq!(next, format!("total = {total}"));
        assert!(!folder.hidden_files().iter().any(|name| name.starts_with(".db.chain")));
    });
}

#[test]
fn finishing_a_killed_build_spares_a_key_that_has_taken_its_name() {
    kill_at_every_step(&started_chain(), BUILD, |folder, _| {
        if folder.has("p.key") {
            return;
        }
        folder.ok("vramasm add.s -o p.vram --force");
        folder.ok(ENCODE);
        let key = folder.read("p.key");
        let ran = folder.run("vramasm add.s --chain db.chain -o next.vram");
        assert!(ran.code == Some(0) || ran.stderr.contains("move"), "{ran:?}");
        assert_eq!(folder.read("p.key"), key);
    });
}

#[test]
fn the_encoder_carries_on_and_never_issues_two_requests() {
    let start = started_chain();
    start.ok(BUILD);
    interrupt(&start, ENCODE, |folder, _| {
        let is_spent = folder.read("p.key") != start.read("p.key");
        let leaked = folder.snapshot().into_keys().filter(|name| name.contains("x.req"));
        assert!(is_spent || leaked.into_iter().all(|name| folder.read(&name).is_empty()));
        if is_spent {
            folder.refuses("vramctl encode p.key --set n=2 -o other.req", 1, "spent");
        }
        folder.ok(&format!("{ENCODE} {}", if is_spent { "--resend" } else { "" }));
        folder.ok(EVALUATE);
        assert_eq!(folder.ok("vramctl verify p.key y.res"), "total = 111");
        assert_eq!(folder.hidden_files(), [""; 0]);
    });
}

#[test]
fn the_evaluator_carries_on_and_applies_an_update_once() {
    let start = started_chain();
    for line in [BUILD, ENCODE, "vramasm add.s --chain db.chain -o next.vram"] {
        start.ok(line);
    }
    interrupt(&start, EVALUATE, |folder, _| {
        // A response that is out must have its update in the state.
        if !folder.has("y.res") {
            folder.ok(EVALUATE);
        }
        assert_eq!(folder.ok("vramctl verify p.key y.res"), "total = 111");
        assert_eq!(folder.ok("vramrun next.vram --state db.state --set n=1"), "total = 112");
    });
}

#[test]
fn a_local_run_on_a_state_carries_on() {
    let start = started_chain();
    start.ok(BUILD);
    kill_at_every_step(&start, RUN, |folder, _| assert_eq!(folder.ok(RUN), "total = 111"));
}

#[test]
fn a_chain_is_on_disk_before_its_program_appears() {
    if !strace::is_available() {
        return;
    }
    let calls = strace::trace(&started_chain(), "write,fsync,fdatasync,/rename", BUILD);
    let find = |call: &str, file: &str, within: &[String]| {
        within.iter().rposition(|line| line.contains(call) && line.contains(file)).unwrap()
    };
    let before = &calls[..find("rename", "/p.vram\"", &calls)];
    let first_commit_write =
        calls.iter().position(|line| line.contains("write(") && line.contains("db.chain"));
    for file in [".p.vram.", ".p.key."] {
        assert!(find("write(", file, before) < find("sync(", file, before));
        assert!(Some(find("sync(", file, before)) < first_commit_write);
    }
    assert!(find("write(", "db.chain", before) < find("sync(", "db.chain", before));
}

#[test]
fn a_file_size_limit_leaves_the_old_files() {
    let folder = Folder::after(&["vramasm divide.s -o p.vram"]);
    let limited = "sh -c 'trap \"\" XFSZ; ulimit -f 8; vramasm divide.s -o p.vram'";
    folder.refuses(limited, 1, "cannot write p.vram");
}

fn waiting_files(folder: &Folder) -> Vec<PathBuf> {
    let files = fs::read_dir(folder.path("")).unwrap().map(|entry| entry.unwrap().path());
    files.filter(|file| file.extension().is_some_and(|ending| ending == "pending")).collect()
}

/// Starts a build of a batch, and waits until some of its objects are whole.
fn start_batch(folder: &Folder, line: &str) -> Child {
    let mut build = folder.spawn(line);
    while waiting_files(folder).len() < 5 {
        assert!(build.try_wait().unwrap().is_none(), "it ended too soon");
        std::thread::sleep(Duration::from_millis(2));
    }
    build
}

const LARGE_BATCH: &str = "vramasm divide.s -o p.vram --count 20000";

#[test]
fn a_signal_leaves_no_file_behind() {
    let folder = Folder::new();
    let before = folder.snapshot();
    // Whatever started these tests may have had some signals ignored.
    let is_fatal = |signal| folder.run(&format!("sh -c 'kill -{signal} $$'")).code.is_none();
    let others = ["HUP", "USR1", "ALRM"].into_iter().filter(|&signal| is_fatal(signal));
    for signal in ["INT", "TERM"].into_iter().chain(others) {
        let mut build = start_batch(&folder, LARGE_BATCH);
        server::signal(&build, signal);
        assert_eq!(build.wait().unwrap().code(), None);
        assert_eq!(folder.snapshot(), before);
    }
}

#[test]
fn a_build_under_nohup_outlives_a_hang_up() {
    let folder = Folder::new();
    let mut build = start_batch(&folder, &format!("nohup {LARGE_BATCH}"));
    // Of two signals that wait, the one with the lower number is handled first.
    server::signal(&build, "HUP");
    server::signal(&build, "TERM");
    assert_eq!(build.wait().unwrap().signal(), Some(15));
}

#[test]
fn a_rebuild_removes_what_a_killed_batch_left_and_spares_a_living_one() {
    let folder = Folder::new();
    let mut build = start_batch(&folder, LARGE_BATCH);
    server::signal(&build, "STOP");
    let waiting = waiting_files(&folder);
    folder.ok("vramasm divide.s -o p.vram --count 2");
    assert!(waiting.iter().all(|file| file.exists()));

    build.kill().unwrap();
    build.wait().unwrap();
    folder.write(".notes.1.partial", "not ours");
    folder.ok("vramasm divide.s -o p.vram --count 2");
    assert_eq!(folder.hidden_files(), [".notes.1.partial"]);
}
