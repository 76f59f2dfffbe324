//! Programs that run in turn on one persistent memory.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::support::{Folder, flipped, resealed};

pub fn build(name: &str) -> String {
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

    // An evaluator that skips that check: the object is made to say that it follows the stale words.
    let (honest, mut doctored) = (folder.read("c.vram"), folder.read("c.vram"));
    doctored[128..136].copy_from_slice(&1_u64.to_le_bytes());
    doctored[136..152].copy_from_slice(&folder.read("a.req")[10..26]);
    let end = u32::from_le_bytes(doctored[10..14].try_into().unwrap()) as usize - 4;
    let checksum = crc32fast::hash(&doctored[..end]);
    doctored[end..][..4].copy_from_slice(&checksum.to_le_bytes());
    folder.write("c.vram", doctored);
    let ran = folder.run(&evaluate("c"));
    if ran.code == Some(0) {
        folder.fails("vramctl verify c.key c.res", 4, "proof is false");
    } else {
        assert!(ran.stderr.contains("labels do not fit"), "{ran:?}");
    }

    folder.write("db.state", current);
    folder.write("c.vram", honest);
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
