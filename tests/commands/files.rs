//! Files of the wrong kind, damaged files, and files that must not be overwritten.

use std::fs;
use std::os::unix::fs::{MetadataExt, chown};

use crate::support::{Folder, GCD};

fn folder_with_every_kind() -> Folder {
    let folder = Folder::new();
    folder.output(
        "vramasm divide.s && vramasm deposit.s --chain db.chain \
         && vramctl encode divide.key --set a=9 --set b=2 -o x.req \
         && vramrun divide.vram --input x.req -o y.res",
    );
    folder
}

const KINDS: [(&str, &str); 6] = [
    ("divide.vram", "object"),
    ("divide.key", "key"),
    ("db.chain", "chain"),
    ("db.state", "state"),
    ("x.req", "request"),
    ("y.res", "response"),
];

#[test]
fn inspect_describes_every_kind_of_file() {
    let folder = folder_with_every_kind();
    for (file, kind) in KINDS {
        let first_line = format!("{file}: VRAM {kind}");
        assert!(folder.output(&format!("vramctl inspect {file}")).starts_with(&first_line));
        let json = folder.output(&format!("vramctl inspect {file} --json"));
        assert_eq!(serde_json::from_str::<serde_json::Value>(&json).unwrap()["kind"], kind);
    }
    folder.run("vramctl inspect gcd.s").exits(1).says("gcd.s");
}

#[test]
fn a_file_of_the_wrong_kind_is_named_as_what_it_is() {
    let folder = folder_with_every_kind();
    for (command, right_kind) in [
        ("vramasm {} --check", "source"),
        ("vramrun --plain {}", "source"),
        ("vramrun {} --set a=1 --set b=1", "object"),
        ("vramrun divide.s --input {}", "values"),
        ("vramrun divide.vram --input {}", "request"),
        ("vramrun divide.vram --input {} -o other.res", "request"),
        ("vramctl encode {} --set a=1 --set b=1 -o other.req", "key"),
    ] {
        for (file, kind) in KINDS.into_iter().filter(|&(_, kind)| kind != right_kind) {
            let ending = folder.run(&command.replace("{}", file));
            ending.exits(1).prints("").says(file).says(&format!("VRAM {kind}"));
        }
    }
}

#[test]
fn a_request_is_known_whatever_its_name_and_a_damaged_one_is_not_plain_input() {
    let folder = folder_with_every_kind();
    let request = folder.read("x.req");
    for name in ["x.bin", "x.json", "x"] {
        let evaluate = format!("vramrun divide.vram --input {name}");
        folder.write(name, &request);
        folder.output(&format!("{evaluate} -o again.res"));
        assert_eq!(folder.read("again.res"), folder.read("y.res"));

        let flipped = |at: usize| {
            let mut damaged = request.clone();
            damaged[at] ^= 4;
            damaged
        };
        for damaged in [flipped(0), flipped(request.len() / 2), request[..100].to_vec()] {
            folder.write(name, damaged);
            folder.run(&evaluate).exits(1).says(name).says("damaged");
            folder.run(&format!("{evaluate} -o other.res")).exits(1).says(name).says("damaged");
        }
    }
    assert!(!folder.path("other.res").exists());
}

#[test]
fn raw_words_that_spell_a_magic_number_are_still_plain_input() {
    let folder = folder_with_every_kind();
    folder.write("x.bin", &folder.read("x.req")[..8]);
    folder.run("vramrun divide.vram --input x.bin").exits(0).prints("q = 0\n");
}

#[test]
fn a_damaged_object_gives_the_right_answer_or_is_reported_as_damaged() {
    let folder = folder_with_every_kind();
    let object = folder.read("divide.vram");
    let mut reported = 0;
    for at in (0..object.len()).step_by(object.len() / 40) {
        let mut damaged = object.clone();
        damaged[at] ^= 0x10;
        folder.write("divide.vram", damaged);
        let ending = folder.run("vramrun divide.vram --set a=9 --set b=2");
        if ending.code == Some(0) {
            ending.prints("q = 4\n");
        } else {
            ending.exits(1).prints("").says("divide.vram").says("damaged");
            reported += 1;
        }
    }
    assert!(reported > 10);
    for length in [0, 5, 60, object.len() - 1] {
        folder.write("divide.vram", &object[..length]);
        folder.run("vramrun divide.vram --set a=9 --set b=2").exits(1).says("damaged");
    }
}

#[test]
fn an_output_never_replaces_an_input() {
    let folder = Folder::new();
    folder.write("main.s", ".include \"gcd.s\"\n");
    folder.write("x.txt", "1 2 3");
    folder.write("two.txt", "9 2");
    folder.output("ln -s gcd.s link.s && vramasm divide.s --count 2");
    folder.output("vramctl encode divide.key --input two.txt -o x.req");
    for (command, victim) in [
        ("vramasm gcd.s -o gcd.s", "gcd.s"),
        ("vramasm link.s -o ./gcd.s", "gcd.s"),
        ("vramasm gcd.s --key gcd.s --force", "gcd.s"),
        ("vramasm main.s -o gcd.s", "gcd.s"),
        ("vramasm main.s --emit listing -o gcd.s", "gcd.s"),
        ("vramasm gcd.s --emit dot -o divide.key", "divide.key"),
        ("vramasm deposit.s --chain db.chain --init x.txt -o x.txt", "x.txt"),
        ("vramctl encode divide.key --input two.txt -o two.txt", "two.txt"),
        ("vramctl encode divide.key --input two.txt -o divide.key", "divide.key"),
        ("vramrun divide-0.vram --input x.req -o x.req", "x.req"),
        ("vramrun divide-0.vram --input x.req -o divide-0.vram", "divide-0.vram"),
    ] {
        let before = folder.read(victim);
        folder.run(command).exits(1).says(victim);
        assert!(folder.read(victim) == before, "{command}");
    }
    assert_eq!(folder.read("gcd.s"), GCD.as_bytes());
}

#[test]
fn a_build_that_is_refused_writes_nothing() {
    let folder = Folder::new();
    folder.write("bad.s", "LAOD #1\nHALT\n");
    let names = folder.names();
    folder.run("vramasm gcd.s --max-size 10kB").exits(1).says("--max-size");
    folder.run("vramasm bad.s").exits(1).says("LOAD");
    folder.run("vramasm gcd.s --check").exits(0).prints("");
    folder.run("vramrun gcd.s --set a=4 --set b=6").exits(0);
    assert_eq!(folder.names(), names);
}

#[test]
fn every_line_of_json_diagnostics_is_json() {
    let folder = Folder::new();
    folder.write("bad.s", "LAOD #1\nJMP nowhere\n");
    for source in ["bad.s", "absent.s", "gcd.s --max-size 1k"] {
        let ending = folder.run(&format!("vramasm {source} --check --message-format json"));
        for line in ending.exits(1).prints("").says("{").stderr.lines() {
            assert!(
                serde_json::from_str::<serde_json::Value>(line).unwrap()["message"].is_string()
            );
        }
    }
    folder.run("vramasm bad.s --check --message-format short").exits(1).says("bad.s:1:1");
}

#[test]
#[cfg(target_os = "linux")]
fn the_key_of_a_batch_is_found_under_a_name_that_is_not_utf8() {
    let folder = Folder::new();
    folder.output(r"vramasm divide.s --count 2 -o $(printf 'caf\351').vram");
    folder.run("vramrun caf*-1.vram --set a=6 --set b=3").exits(0).prints("q = 2\n");
}

#[test]
fn formatting_keeps_a_files_owner_and_its_other_names() {
    let folder = Folder::new();
    let tidy = "        LOAD #1\n        HALT\n";
    for (messy, is_linked) in [
        ("LOAD #1\nHALT", false),
        ("LOAD #1\nHALT", true),
        ("                LOAD #1\n                HALT\n", true),
    ] {
        folder.output("rm -f a.s b.s");
        folder.write("a.s", messy);
        // Only root may give a file away.
        _ = chown(folder.path("a.s"), Some(12), Some(34));
        if is_linked {
            fs::hard_link(folder.path("a.s"), folder.path("b.s")).unwrap();
        }
        let identity = || {
            let file = fs::metadata(folder.path("a.s")).unwrap();
            (file.uid(), file.gid(), file.mode(), file.nlink(), folder.output("ls -A"))
        };
        let before = identity();
        folder.output("vramasm --fmt a.s");
        assert_eq!(identity(), before);
        let name = if is_linked { "b.s" } else { "a.s" };
        assert_eq!(fs::read_to_string(folder.path(name)).unwrap(), tidy);
    }
}

#[test]
fn a_picture_is_named_as_one_whatever_its_extension() {
    let folder = Folder::new();
    for (name, code) in [("x.png", 2), ("x.csv", 1), ("x.bin", 1)] {
        folder.write(name, b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR");
        let ending = folder.run(&format!("vramrun --plain gcd.s --input {name}"));
        ending.exits(code).says("it is a PNG image; decode it");
    }
}
