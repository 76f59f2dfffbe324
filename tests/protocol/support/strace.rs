//! Killing a command, or failing its system calls, from outside it.

use std::fs::{self, File};
use std::os::unix::fs::FileExt;
use std::process::Command;
use std::time::Duration;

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

/// With `VRAM_REQUIRE_STRACE` set, as in CI, a test fails where it would be skipped.
pub fn is_available() -> bool {
    let probe = Command::new("strace").args(["-f", "-o", "/dev/null", "true"]).output();
    let works = probe.is_ok_and(|probe| probe.status.success());
    if !works {
        assert!(std::env::var_os("VRAM_REQUIRE_STRACE").is_none(), "strace cannot trace here");
        // Straight to the descriptor, which the test harness does not capture.
        let notice = b"SKIPPED: this test needs strace, which is missing or cannot trace here\n";
        std::io::Write::write_all(&mut std::io::stderr(), notice).unwrap();
    }
    works
}

/// The calls that `line` makes, one a line, with the path of each descriptor.
pub fn trace(folder: &Folder, calls: &str, line: &str) -> Vec<String> {
    trace_first_thread(folder, calls, &format!("-f {line}"))
}

/// As [`trace`], for one thread, so that no call is split over two lines.
pub fn trace_first_thread(folder: &Folder, calls: &str, line: &str) -> Vec<String> {
    let log = tempfile::NamedTempFile::new().unwrap();
    folder.ok(&format!("strace -y -o {} -e trace={calls} {line}", log.path().display()));
    fs::read_to_string(log.path()).unwrap().lines().map(str::to_owned).collect()
}

/// Holds `line` as it exits, and returns the pages of its writable memory that are not all zero.
pub fn memory_at_exit(folder: &Folder, line: &str) -> Vec<u8> {
    let log = tempfile::NamedTempFile::new().unwrap();
    let hold = "-e trace=exit_group -e inject=exit_group:error=EINTR:signal=STOP";
    // With -D the command is our own child, whose memory we may read.
    let mut child = folder.spawn(&format!("strace -D -o {} {hold} {line}", log.path().display()));
    while !fs::read_to_string(log.path()).unwrap().contains("stopped by SIGSTOP") {
        assert!(child.try_wait().unwrap().is_none(), "{line} was not held");
        std::thread::sleep(Duration::from_millis(5));
    }
    let process = format!("/proc/{}", child.id());
    let (file, mut memory) = (File::open(format!("{process}/mem")).unwrap(), Vec::new());
    let maps = fs::read_to_string(format!("{process}/maps")).unwrap();
    for (range, _) in maps.lines().filter_map(|line| line.split_once(" rw")) {
        let address = |hex| u64::from_str_radix(hex, 16).unwrap();
        let (start, end) = range.split_once('-').unwrap();
        for address in (address(start)..address(end)).step_by(4096) {
            let mut page = [0; 4096];
            file.read_exact_at(&mut page, address).unwrap();
            memory.extend(if page == [0; 4096] { &[][..] } else { &page });
        }
    }
    child.kill().unwrap();
    child.wait().unwrap();
    memory
}

/// Kills `line` at each of its steps in turn, each time in a new copy of `start`. `check` is also
/// told whether all was done but the exit.
pub fn kill_at_every_step(start: &Folder, line: &str, check: impl Fn(&Folder, bool)) {
    at_every_step(start, line, &STEPS, "signal=KILL", |folder, ran, call| {
        assert_eq!(ran.code, None, "{ran:?}");
        check(folder, call == "exit_group");
    });
}

/// Fills the disk at each step of `line` in turn, each time in a new copy of `start`.
pub fn fill_disk_at_every_step(start: &Folder, line: &str, check: impl Fn(&Folder, &Ran)) {
    at_every_step(start, line, &STEPS[..7], "error=ENOSPC", |folder, ran, _| check(folder, ran));
}

fn at_every_step(
    start: &Folder,
    line: &str,
    calls: &[&str],
    fault: &str,
    check: impl Fn(&Folder, &Ran, &str),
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
            let log = fs::read_to_string(log.path()).unwrap();
            if !log.contains("(INJECTED)") && !log.contains("killed by SIGKILL") {
                assert_eq!(ran.code, Some(0), "{ran:?}");
                break;
            }
            println!("{fault} at {call} number {count}");
            check(&folder, &ran, call);
            steps += 1;
        }
    }
    assert!(steps >= 3, "only {steps} steps of `{line}` were reached");
}
