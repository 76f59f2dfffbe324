//! Programs that run in turn on one persistent memory.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::support::{Folder, flipped, resealed};

fn build(name: &str) -> String {
    format!("vramasm add.s --chain db.chain -o {name}.vram")
}

fn evaluate(name: &str) -> String {
    format!("vramrun {name}.vram --input {name}.req --state db.state -o {name}.res")
}

/// Programs `a`, `b` and `c`, with requests to add 1, 2 and 3. None has run.
fn three_requests() -> Folder {
    let folder = Folder::new();
    for (name, n) in [("a", 1), ("b", 2), ("c", 3)] {
        folder.ok(&build(name));
        folder.ok(&format!("vramctl encode {name}.key --set n={n} -o {name}.req"));
    }
    folder
}

#[test]
fn a_trap_rolls_back_and_the_chain_goes_on() {
    let folder = Folder::new();
    for (round, total) in [(0, 105), (1, 110)] {
        folder.ok(&build(&format!("trap{round}")));
        let ran = folder.run(&format!("vramrun trap{round}.vram --state db.state --set n=13"));
        assert_eq!(ran.code, Some(3), "{ran:?}");
        assert_eq!(folder.add(&format!("add{round}"), 5), format!("total = {total}"));
    }
    assert_eq!(fs::metadata(folder.path("db.chain")).unwrap().permissions().mode() & 0o777, 0o600);
}

#[test]
fn a_program_out_of_order_or_on_the_wrong_state_changes_nothing() {
    let folder = three_requests();
    folder.refuses(
        &evaluate("b"),
        1,
        "expects program 0 of the chain next, but b.vram is program 1",
    );
    folder.ok("vramasm add.s --chain other.chain -o other.vram");
    folder.refuses(&evaluate("a").replace("db.", "other."), 1, "needs the state of chain");
    folder.refuses("vramrun a.vram --input a.req -o a.res", 1, "--state");
    folder.refuses(&evaluate("a").replace("db.", "missing."), 1, "missing.state");

    folder.ok(&build("d"));
    folder.refuses("vramrun d.vram --state db.state --set n=1", 1, "expects program 0");
    folder.refuses("vramrun d.vram --set n=1", 1, "--state");
    folder.ok("vramasm add.s -o alone.vram");
    folder.refuses("vramrun alone.vram --state db.state --set n=1", 1, "belongs to no chain");
}

#[test]
fn a_lost_response_is_replayed_even_after_later_programs() {
    let folder = three_requests();
    for name in ["a", "b"] {
        folder.ok(&evaluate(name));
    }
    let before = folder.snapshot();
    for name in ["a", "b"] {
        fs::remove_file(folder.path(&format!("{name}.res"))).unwrap();
        folder.ok(&evaluate(name));
    }
    assert_eq!(folder.snapshot(), before);
    folder.ok(&evaluate("c"));
    assert_eq!(folder.ok("vramctl verify a.key a.res"), "total = 101");
    assert_eq!(folder.ok("vramctl verify c.key c.res"), "total = 106");
}

#[test]
fn a_stale_state_never_verifies() {
    let folder = three_requests();
    folder.ok(&evaluate("a"));
    let stale = folder.read("db.state");
    folder.ok(&evaluate("b"));
    let current = folder.read("db.state");
    folder.write("db.state", &stale);
    folder.refuses(&evaluate("c"), 1, "expects program 1");

    // An evaluator that skips that check: the stale words, under the current record of progress.
    let progress = |programs: u8, object: &str| {
        [&[programs, 0, 0, 0, 0, 0, 0, 0], &folder.read(object)[10..26]].concat()
    };
    let (old, new) = (progress(1, "a.req"), progress(2, "b.req"));
    let mut doctored = stale;
    for (number, slot) in (0u64..).zip(doctored[64..].chunks_mut(4100)) {
        if let Some(start) = slot.windows(old.len()).position(|window| window == old) {
            slot[start..][..new.len()].copy_from_slice(&new);
            let checksum = crc32fast::hash(&[&number.to_le_bytes(), &slot[4..]].concat());
            slot[..4].copy_from_slice(&checksum.to_le_bytes());
        }
    }
    folder.write("db.state", doctored);
    let ran = folder.run(&evaluate("c"));
    if ran.code == Some(0) {
        folder.fails("vramctl verify c.key c.res", 4, "proof is false");
    } else {
        assert!(ran.stderr.contains("labels do not fit"), "{ran:?}");
    }

    folder.write("db.state", current);
    folder.ok(&evaluate("c"));
    assert_eq!(folder.ok("vramctl verify c.key c.res"), "total = 106");
}

#[test]
fn a_forged_or_damaged_request_changes_nothing() {
    let folder = three_requests();
    let request = folder.read("a.req");
    let attempt = evaluate("a").replace("a.req", "bad.req");
    // In the start key, the plain input, and the first and last labels.
    for byte in [31, 63, 67, request.len() - 5] {
        folder.write("bad.req", resealed(flipped(&request, byte * 8)));
        folder.refuses(&attempt, 1, "forged");
        folder.write("bad.req", flipped(&request, byte * 8));
        folder.refuses(&attempt, 1, "bad.req: it is damaged");
    }
    folder.ok(&evaluate("a"));
    assert_eq!(folder.ok("vramctl verify a.key a.res"), "total = 101");
}

#[test]
fn a_program_runs_once_even_if_its_key_was_copied() {
    let folder = Folder::after(&[&build("a"), "cp a.key copy.key"]);
    let run = "vramrun a.vram --state db.state --set n=1";
    assert_eq!(folder.ok(run), "total = 101");
    assert_eq!(folder.ok(run), "total = 101");
    folder.refuses("vramrun a.vram --state db.state --set n=2", 1, "spent on a different input");
    folder.ok("vramctl encode copy.key --set n=2 -o a.req");
    folder.refuses(&evaluate("a"), 1, "has run on another request");
}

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
    let before = folder.snapshot();
    folder.ok(&build("a"));
    assert_eq!(folder.snapshot(), before);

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
fn constructors_and_evaluators_that_race_take_turns() {
    let folder = Folder::new();
    folder.add("first", 0);
    let names = ["a", "b", "c", "d", "e", "f"];
    for ran in folder.race(names.into_iter().map(build)) {
        assert_eq!(ran.code, Some(0), "{ran:?}");
    }
    // In each round at least the next program runs, and those before it are replayed.
    let run = |name| format!("vramrun {name}.vram --state db.state --set n=1");
    let last_round = names.map(|_| folder.race(names.into_iter().map(run))).into_iter().last();
    let mut totals: Vec<String> = last_round.unwrap().into_iter().map(|ran| ran.stdout).collect();
    totals.sort();
    assert_eq!(totals, Vec::from_iter((101..=106).map(|total| format!("total = {total}\n"))));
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
