//! Closed pipes, full devices, terminals and Ctrl-C.

use std::os::unix::process::ExitStatusExt;
use std::time::Duration;
use std::{io, thread};

use crate::support::Folder;

fn closed_pipe() -> io::PipeWriter {
    io::pipe().unwrap().1
}

#[test]
fn a_closed_pipe_changes_no_exit_code() {
    let folder = Folder::new();
    folder.output("vramasm divide.s");
    folder.write("bad.s", "LAOD #1\n");
    for (command, code) in [
        ("vramasm --help", 0),
        ("vramctl --completions zsh", 0),
        ("vramasm gcd.s --emit listing", 0),
        ("vramasm gcd.s --emit svg -o -", 0),
        ("vramctl inspect divide.key", 0),
        ("vramrun divide.vram --set a=1 --set b=1 --stats", 0),
        ("vramrun --plain --trace gcd.s --set a=168 --set b=32", 0),
        ("vramasm bad.s", 1),
        ("vramasm absent.s", 1),
        ("vramasm --unknown", 2),
        ("vramrun divide.s --set a=1 --set b=0 --json", 3),
    ] {
        let status = folder.command(command).stdout(closed_pipe()).stderr(closed_pipe()).status();
        assert_eq!(status.unwrap().code(), Some(code), "{command}");
    }
}

#[test]
fn standard_input_is_called_that_and_refused_where_only_a_file_will_do() {
    let folder = Folder::new();
    folder.output("vramasm divide.s -o other.vram && vramasm divide.s");
    folder.output("vramctl encode divide.key --set a=6 --set b=3 -o x.req");
    folder.output("vramasm deposit.s --chain db.chain");
    let no_file = "standard input: it is not a regular file";
    for (command, code, message) in [
        ("vramctl inspect - < divide.vram", 1, no_file),
        ("vramctl inspect - < db.state", 1, no_file),
        ("vramctl verify - x.req < divide.key", 1, no_file),
        ("vramrun divide.vram --key - --set a=6 --set b=3 < divide.key", 1, no_file),
        ("vramrun - < divide.vram", 1, "give `vramrun` the file itself"),
        ("vramctl inspect - < divide.s", 1, "standard input: it is not a VRAM object"),
        ("vramrun other.vram --input - -o y.res < x.req", 1, "standard input: it is for object"),
        ("vramctl verify divide.key x.req --request -", 1, "standard input: it is damaged"),
        ("vramctl verify divide.key - < x.req", 4, "standard input is rejected"),
    ] {
        folder.run(command).exits(code).says(message);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_result_that_cannot_be_written_is_a_fault() {
    let folder = Folder::new();
    folder.run("vramrun divide.s --set a=1 --set b=1 > /dev/full").exits(1).says("No space");
    folder.run("vramasm gcd.s --emit json > /dev/full").exits(1).says("No space");
}

#[test]
fn nothing_but_a_terminal_gets_colour_and_no_name_steers_one() {
    let folder = Folder::new();
    folder.write("\u{1b}[2J.s", "LAOD #1 ; \u{1b}[2J\n");
    folder.write("\u{1b}[2J.txt", "\u{1b}[2J");
    folder.write("trap\u{1b}[2J.s", "LOAD #1 ; \u{1b}[2J\nDIV #0 ; \u{1b}[2J\nHALT\n");
    for command in [
        "vramasm ?[2J.s",
        "vramrun gcd.s --input ?[2J.txt",
        "vramctl inspect ?[2J.txt",
        "vramrun --plain --trace trap*.s",
        "vramasm trap*.s --emit listing",
        "vramasm trap*.s -o t.vram && vramctl inspect t.vram && vramrun t.vram",
    ] {
        let ending = folder.run(command);
        let text = ending.stdout + &ending.stderr;
        assert!(text.contains("\\u{1b}[2J") && !text.contains('\u{1b}'), "{command}\n{text}");
    }
}

#[test]
fn an_interrupted_build_leaves_no_file() {
    for (name, number) in [("INT", 2), ("TERM", 15)] {
        let folder = Folder::new();
        let names = folder.names();
        // Thousands of objects: the signal comes long before the last.
        let mut build = folder.command("exec vramasm gcd.s --count 2000").spawn().unwrap();
        while folder.names() == names {
            assert!(build.try_wait().unwrap().is_none(), "the build ended early");
            thread::sleep(Duration::from_millis(1));
        }
        folder.output(&format!("kill -{name} {}", build.id()));
        assert_eq!(build.wait().unwrap().signal(), Some(number));
        assert_eq!(folder.names(), names);
    }
}
