//! Killing a command, or failing its system calls, from outside it.

use std::process::Command;

use super::{Folder, Ran};

/// Every call that changes a file, and the exit, which comes after them all.
const STEPS: [&str; 10] = [
    "write",
    "ftruncate",
    "fsync",
    "fdatasync",
    "rename",
    "renameat",
    "renameat2",
    "linkat",
    "unlink",
    "exit_group",
];

pub fn is_available() -> bool {
    let probe = Command::new("strace").args(["-f", "-o", "/dev/null", "true"]).output();
    let works = probe.is_ok_and(|probe| probe.status.success());
    if !works {
        // Straight to the descriptor, which the test harness does not capture.
        let notice = b"SKIPPED: this test needs strace, which is missing or cannot trace here\n";
        std::io::Write::write_all(&mut std::io::stderr(), notice).unwrap();
    }
    works
}

/// The calls that `line` makes, one a line, with the path of each descriptor.
pub fn trace(folder: &Folder, calls: &str, line: &str) -> Vec<String> {
    let log = tempfile::NamedTempFile::new().unwrap();
    folder.ok(&format!("strace -f -y -o {} -e trace={calls} {line}", log.path().display()));
    std::fs::read_to_string(log.path()).unwrap().lines().map(str::to_owned).collect()
}

/// Kills `line` at each of its steps in turn, each time in a new copy of `start`.
pub fn kill_at_every_step(start: &Folder, line: &str, check: impl Fn(&Folder)) {
    at_every_step(start, line, &STEPS, "signal=KILL", |folder, ran| {
        assert_eq!(ran.code, None, "{ran:?}");
        check(folder);
    });
}

/// Fills the disk at each step of `line` in turn, each time in a new copy of `start`.
pub fn fill_disk_at_every_step(start: &Folder, line: &str, check: impl Fn(&Folder, &Ran)) {
    at_every_step(start, line, &STEPS[..7], "error=ENOSPC", check);
}

fn at_every_step(
    start: &Folder,
    line: &str,
    calls: &[&str],
    fault: &str,
    check: impl Fn(&Folder, &Ran),
) {
    if !is_available() {
        return;
    }
    let mut steps = 0;
    for call in calls {
        for count in 1.. {
            let (folder, log) = (Folder::copy_of(start.path("")), tempfile::NamedTempFile::new());
            let log = log.unwrap();
            let ran = folder.run(&format!(
                "strace -f -o {} -e trace=?{call} -e inject=?{call}:{fault}:when={count} {line}",
                log.path().display()
            ));
            let log = std::fs::read_to_string(log.path()).unwrap();
            if !log.contains("(INJECTED)") && !log.contains("killed by SIGKILL") {
                assert_eq!(ran.code, Some(0), "{ran:?}");
                break;
            }
            println!("{fault} at {call} number {count}");
            check(&folder, &ran);
            steps += 1;
        }
    }
    assert!(steps >= 3, "only {steps} steps of `{line}` were reached");
}
