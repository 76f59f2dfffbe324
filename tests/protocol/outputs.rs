//! Outputs that are devices, pipes, links, or files that must not be lost.

use std::fs;
use std::net::Shutdown;
use std::os::fd::OwnedFd;
use std::os::unix::fs::{FileTypeExt, symlink};
use std::os::unix::net::UnixStream;

use crate::support::Folder;

fn with_a_request() -> Folder {
    Folder::after(&[
        "vramasm add.s --chain db.chain -o chained.vram",
        "vramasm divide.s -o p.vram",
        "vramctl encode p.key --set a=6 --set b=3 -o x.req",
    ])
}

#[test]
fn no_output_replaces_an_input_or_a_file_that_cannot_be_made_again() {
    let folder = with_a_request();
    symlink("p.key", folder.path("soft")).unwrap();
    fs::hard_link(folder.path("x.req"), folder.path("hard")).unwrap();
    for name in ["p.key", "soft", "db.chain", "db.state", "p.vram", "chained.vram", "x.req", "hard"]
    {
        folder.refuses(&format!("vramrun p.vram --input x.req -o {name}"), 1, name);
    }
    for name in ["divide.s", "p.key", "db.chain", "db.state"] {
        folder.refuses(&format!("vramasm divide.s -o {name} --key new.key --force"), 1, name);
    }
    for name in ["divide.s", "p.vram", "db.chain", "db.state", "new.vram"] {
        folder.refuses(&format!("vramasm divide.s -o new.vram --key {name} --force"), 1, name);
    }
    folder.refuses("vramasm add.s --chain new.chain -o new.state", 1, "new.state");
    folder.write("x.txt", "1");
    folder.refuses("vramctl encode chained.key --input x.txt -o x.txt", 1, "x.txt");
}

#[test]
fn a_pipe_is_written_in_place() {
    let folder = with_a_request();
    folder.ok("mkfifo pipe");
    let evaluator = folder.spawn("vramrun p.vram --input x.req -o pipe");
    assert_eq!(folder.ok("vramctl verify p.key pipe"), "q = 2");
    assert!(evaluator.wait_with_output().unwrap().status.success());
    assert!(fs::metadata(folder.path("pipe")).unwrap().file_type().is_fifo());
    folder.refuses("vramctl verify pipe x.req", 1, "not a regular file");
    folder.refuses("vramasm divide.s -o pipe", 1, "--key");
}

#[test]
fn standard_output_is_written_in_place_even_if_it_is_a_file() {
    let folder = with_a_request();
    folder.ok("vramrun p.vram --input x.req -o y.res");
    folder.write("log", "before\n");
    folder.ok("sh -c 'vramrun p.vram --input x.req -o /dev/fd/1 >> log'");
    assert_eq!(folder.read("log"), [&b"before\n"[..], &folder.read("y.res")].concat());

    folder.ok("sh -c 'vramasm divide.s -o /dev/fd/1 --key piped.key | cat > piped.vram'");
    assert_eq!(folder.ok("vramrun piped.vram --set a=8 --set b=2"), "q = 4");
}

#[test]
fn a_link_is_written_through_and_a_long_name_works() {
    let folder = with_a_request();
    let name = "é".repeat(127);
    symlink(&name, folder.path("link")).unwrap();
    folder.ok("vramrun p.vram --input x.req -o link");
    assert!(folder.path("link").is_symlink());
    assert_eq!(folder.ok(&format!("vramctl verify p.key {name}")), "q = 2");
}

#[test]
fn a_closed_pipe_is_a_fault_that_loses_nothing() {
    let folder = with_a_request();
    let encode = "vramctl encode chained.key --set n=1";
    let evaluate = "vramrun chained.vram --input n.req --state db.state";
    let into_closed_pipe = |line: &str| {
        // Unlike a pipe's other end, this cannot be kept open by another test's child.
        let (closed, _) = UnixStream::pair().unwrap();
        closed.shutdown(Shutdown::Write).unwrap();
        let mut command = folder.command(&format!("{line} -o -"));
        let output = command.stdout(OwnedFd::from(closed)).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(1), "{line}: {message}");
        assert!(message.contains("cannot write standard output"), "{line}: {message}");
    };
    into_closed_pipe("vramasm divide.s --key piped.key");
    assert!(!folder.has("piped.key"));
    into_closed_pipe(encode);
    folder.ok(&format!("{encode} --resend -o n.req"));
    into_closed_pipe(evaluate);
    folder.ok(&format!("{evaluate} -o n.res"));
    assert_eq!(folder.ok("vramctl verify chained.key n.res"), "total = 101");
}
