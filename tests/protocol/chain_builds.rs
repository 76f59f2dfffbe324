//! Which programs may join a chain, and what building one changes.

use std::fs;

use crate::chains::build;
use crate::support::Folder;

#[test]
fn a_restored_chain_file_is_noticed() {
    let folder = Folder::new();
    folder.add("a", 1);
    let backup = folder.read("db.chain");
    folder.add("b", 1);
    folder.write("db.chain", backup);
    for name in ["c", "d"] {
        folder.ok(&build(name));
        let run = format!("vramrun {name}.vram --state db.state --set n=1");
        folder.refuses(&run, 1, "another history");
    }
}

#[test]
fn words_match_by_name_width_and_length() {
    let folder = Folder::new();
    folder.write("first.s", ".persist x = 1, v[500] = {2, 3}, y = -4\nLOAD y\nSTORE v[499]\nHALT");
    folder
        .write("next.s", ".persist y = 9, v[500]\nLOAD v[499]\nMUL v[1]\nADD y\nSUB v[300]\nHALT");
    for (name, result) in [("first", "r = -4"), ("next", "r = -16")] {
        folder.ok(&format!("vramasm {name}.s --chain db.chain -o {name}.vram"));
        assert_eq!(folder.ok(&format!("vramrun {name}.vram --state db.state")), result);
    }
    for (declarations, message) in [
        (
            ".persist x, z",
            "no persistent `z`; use only what its first program declared: x, v[500], y",
        ),
        (".persist x, v[4]", "declare it as `v[500]`"),
        (".persist x\n.width 16", "use `.width 32`"),
    ] {
        folder.write("bad.s", format!("{declarations}\nLOAD x\nHALT"));
        folder.refuses("vramasm bad.s --chain db.chain -o bad.vram", 1, message);
        folder.refuses("vramasm bad.s --chain db.chain --check", 1, message);
    }
    folder.refuses("vramasm divide.s --chain new.chain -o bad.vram", 1, "add `.persist`");
}

#[test]
fn only_a_new_chain_takes_starting_values_and_a_state_is_never_overwritten() {
    let folder = Folder::new();
    folder.write("start.txt", "-7");
    folder.ok(&format!("{} --init start.txt", build("a")));
    assert_eq!(folder.ok("vramrun a.vram --state db.state --set n=1"), "total = -6");
    folder.refuses(&format!("{} --init start.txt", build("b")), 1, "leave out --init");
    fs::remove_file(folder.path("db.chain")).unwrap();
    folder.refuses(&format!("{} --force", build("b")), 1, "never overwritten");
}

#[test]
fn looking_at_a_chain_changes_nothing() {
    let folder = Folder::new();
    folder.add("a", 1);
    let before = folder.snapshot();
    folder.ok("vramasm add.s --chain db.chain --check");
    folder.ok("vramasm add.s --chain db.chain --emit json");
    folder.ok("vramasm add.s --chain new.chain --emit json");
    assert!(folder.ok("vramctl inspect db.chain").contains("sum"));
    assert!(folder.ok("vramctl inspect db.state").contains("programs run"));
    assert_eq!(folder.snapshot(), before);
}

#[test]
fn a_program_that_has_not_run_is_not_built_over() {
    let folder = Folder::after(&[&build("a")]);
    for flag in ["", "--force"] {
        folder.refuses(&format!("{} {flag}", build("a")), 1, "already built and complete");
    }

    folder.write("read.s", ".persist sum\nLOAD sum\nHALT");
    let other = "vramasm read.s --chain db.chain -o a.vram";
    folder.refuses(&format!("{other} --force"), 1, "must run first");
    folder.refuses(&format!("{other} --key b.key"), 1, "cannot go on until that has run");
    folder.refuses("vramasm divide.s -o a.vram", 1, "cannot go on without it");
    folder.refuses("vramasm read.s --chain db.chain -o /dev/null --key b.key", 1, "regular file");

    folder.ok("vramrun a.vram --state db.state --set n=1");
    folder.ok(&format!("{other} --key b.key"));
    assert_eq!(folder.ok("vramrun a.vram --key b.key --state db.state"), "r = 101");
}

#[test]
fn two_words_of_a_million_cost_what_two_words_cost() {
    let sizes = [2, 1_000_000].map(|words| {
        let folder = Folder::new();
        let last = words - 1;
        let body = format!("LOAD v[0]\nADD n\nSTORE v[{last}]\nHALT");
        folder.write("add.s", format!(".input n\n.persist v[{words}] = {{7}}\n{body}"));
        assert_eq!([folder.add("a", 1), folder.add("b", 2)], ["r = 8", "r = 9"]);
        ["b.vram", "db.chain", "db.state"].map(|name| folder.read(name).len())
    });
    for (small, large) in sizes[0].into_iter().zip(sizes[1]) {
        assert!(large <= small + small / 10, "{sizes:?}");
    }
}
