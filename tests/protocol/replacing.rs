//! What a build may write over, and what it says when that strands earlier work.

use std::collections::HashMap;
use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::support::Folder;
use crate::support::strace::{self, kill_at_every_step};

const FIRST: &str = "vramasm add.s --chain db.chain -o p-0.vram --key first.key";

#[track_caller]
fn warnings(folder: &Folder, line: &str) -> Vec<String> {
    let ran = folder.run(line);
    assert_eq!(ran.code, Some(0), "{ran:?}");
    ran.stderr.lines().map(|line| line.replace("; --no-clobber would refuse", "")).collect()
}

#[test]
fn no_build_replaces_a_program_of_a_chain_that_has_not_run() {
    for line in [
        "vramasm divide.s -o p-0.vram",
        "vramasm divide.s -o link.vram",
        "vramasm divide.s -o p.vram --count 2",
        "vramasm add.s -o p-0.vram --chain new.chain",
        "vramasm add.s -o p-0.vram --chain other.chain",
    ] {
        let start = || {
            let folder = Folder::after(&[FIRST, "vramasm add.s --chain other.chain -o other.vram"]);
            std::os::unix::fs::symlink("p-0.vram", folder.path("link.vram")).unwrap();
            folder
        };
        let folder = start();
        folder.refuses(line, 1, "cannot go on until that has run");
        folder.ok("vramrun p-0.vram --key first.key --state db.state --set n=1");
        assert_eq!(warnings(&folder, line), [""; 0]);
        start().ok(&format!("{line} --force"));
    }
}

#[test]
fn finishing_a_killed_build_spares_a_program_that_has_taken_its_name() {
    let start = Folder::new();
    start.add("first", 1);
    kill_at_every_step(&start, "vramasm add.s --chain db.chain -o p-0.vram", |folder, _| {
        if folder.has("p-0.vram") {
            return;
        }
        folder.ok("vramasm add.s --chain other.chain -o p-0.vram --key other.key");
        let ran = folder.run("vramasm add.s --chain db.chain -o next.vram");
        assert!(ran.code == Some(0) || ran.stderr.contains("move that file away"), "{ran:?}");
        let run = "vramrun p-0.vram --key other.key --state other.state --set n=1";
        assert_eq!(folder.ok(run), "total = 101");
    });
}

#[test]
fn replacing_only_half_of_a_build_draws_a_warning() {
    let build =
        |objects, key| format!("vramasm divide.s --count 3 -o {objects}.vram --key {key}.key");
    let folder = Folder::new();
    for _ in 0..2 {
        assert_eq!(warnings(&folder, &build("p", "mon")), [""; 0]);
    }
    let objects = "warning: replacing p-0.vram and 2 more, which belong to another key";
    assert_eq!(warnings(&folder, &build("p", "tue")), [objects]);
    assert_eq!(folder.ok("vramrun p-2.vram --key tue.key --set a=6 --set b=3"), "q = 2");

    let key = "warning: replacing tue.key, which is the unspent key of other objects";
    assert_eq!(warnings(&folder, &build("q", "tue")), [key]);
    assert_eq!(warnings(&folder, &build("p", "tue")), [objects, key]);
}

#[test]
fn a_smaller_batch_warns_of_the_objects_that_it_leaves_without_a_key() {
    let folder = Folder::after(&["vramasm divide.s --count 12 -o p.vram"]);
    let rest = |count| {
        format!("warning: replacing p.key, which leaves {count} of its batch without a key")
    };
    assert_eq!(warnings(&folder, "vramasm divide.s --count 3 -o p.vram"), [rest("9 objects")]);
    folder.ok("vramctl encode p.key --set a=1 --set b=1 -o x.req");
    folder.ok("vramctl encode p.key --set a=1 --set b=1 -o x.req");
    assert_eq!(
        warnings(&folder, "vramasm divide.s --count 1 -o p.vram --force"),
        [rest("1 object")]
    );
}

#[test]
fn no_clobber_replaces_nothing() {
    let folder = Folder::after(&["vramasm divide.s -o p-1.vram --key old.key --no-clobber"]);
    for (arguments, file) in [
        ("divide.s -o p-1.vram", "p-1.vram"),
        ("divide.s -o p.vram --count 3", "p-1.vram"),
        ("divide.s -o new.vram --key old.key", "old.key"),
        ("add.s --chain db.chain -o p-1.vram", "p-1.vram"),
    ] {
        let line = format!("vramasm {arguments} --no-clobber");
        folder.refuses(&line, 1, &format!("{file}: it exists, and --no-clobber"));
    }
    folder.refuses("vramasm divide.s --no-clobber --force", 2, "--force");
    folder.ok("vramasm divide.s -o /dev/null --key null.key --no-clobber");
}

#[test]
fn of_racing_builds_that_may_replace_nothing_one_wins_whole() {
    let folder = Folder::new();
    let build = |key| format!("vramasm divide.s -o p.vram --count 6 --key {key}.key --no-clobber");
    let ran = folder.race((0..6).map(build));
    let winners: Vec<_> = (0..6).filter(|&key| ran[key].code == Some(0)).collect();
    let [winner] = winners[..] else { panic!("{ran:?}") };
    for object in 0..6 {
        folder.ok(&format!("vramrun p-{object}.vram --key {winner}.key --set a=6 --set b=3"));
        assert_eq!(folder.has(&format!("{object}.key")), object == winner);
    }
    assert_eq!(folder.hidden_files(), [""; 0]);
}

#[test]
fn a_key_that_may_not_be_written_can_be_replaced() {
    let folder = Folder::after(&["vramasm divide.s -o p.vram"]);
    fs::set_permissions(folder.path("p.key"), fs::Permissions::from_mode(0o400)).unwrap();
    folder.ok("vramasm divide.s -o p.vram");
    assert_eq!(folder.ok("vramrun p.vram --set a=6 --set b=3"), "q = 2");
}

/// NFS gives an exclusive lock only to a descriptor that may write. Windows lets only the handle that
/// has such a lock read the file.
#[test]
fn locks_keep_the_rules_of_nfs_and_windows() {
    if !strace::is_available() {
        return;
    }
    let folder = Folder::after(&["vramasm divide.s -o p.vram"]);
    let abandoned = format!(".p.key.{:08x}.0.partial", crc32fast::hash(b"p.key"));
    folder.write(&abandoned, "");
    for line in [
        "vramasm divide.s -o p.vram",
        "vramasm add.s --chain db.chain -o p.vram",
        "vramrun p.vram --state db.state --set n=1",
        "vramasm add.s --chain db.chain -o p.vram --force",
        "vramctl encode p.key --set n=1 -o x.req",
        "vramrun p.vram --input x.req --state db.state -o y.res",
    ] {
        let (mut read_only, mut locks, mut taken) = (HashMap::new(), HashMap::new(), 0);
        // Only the first thread takes locks here. A descriptor shows as `3</its/path>`.
        for call in strace::trace_first_thread(&folder, "openat,flock,read,pread64,close", line) {
            let Some((name, rest)) = call.split_once('(') else { continue };
            let descriptor = rest.split_inclusive('>').next().unwrap().to_owned();
            let path = descriptor.split_once('<').map_or("", |(_, path)| path).to_owned();
            match name {
                "openat" => {
                    let opened = call.rsplit("= ").next().unwrap().to_owned();
                    read_only.insert(opened, call.contains("O_RDONLY"));
                }
                "flock" if call.contains("LOCK_EX") => {
                    assert!(!read_only[&descriptor], "{line}: {call}");
                    locks.insert(path, descriptor);
                    taken += 1;
                }
                "read" | "pread64" => {
                    assert!(locks.get(&path).is_none_or(|it| *it == descriptor), "{line}: {call}");
                }
                // The file may have been renamed since.
                "close" => locks.retain(|_, it| it.split('<').next() != rest.split('<').next()),
                _ => {}
            }
        }
        assert!(taken > 0, "{line}");
    }
    assert!(!folder.has(&abandoned));
}
