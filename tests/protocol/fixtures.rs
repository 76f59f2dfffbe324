//! Files that earlier releases wrote still work. `tests/fixtures/make.sh` makes them, and
//! `src/fixtures` takes every path through the objects.

use crate::support::Folder;

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures");
const NEWEST: u8 = 3;

/// A scratch copy of each version's folder.
fn versions() -> Vec<Folder> {
    let entries = std::fs::read_dir(FIXTURES).unwrap().map(|entry| entry.unwrap().path());
    let versions: Vec<Folder> = entries.filter(|path| path.is_dir()).map(Folder::copy_of).collect();
    let mut found = Vec::from_iter(versions.iter().map(|folder| version(folder, "divide.vram")));
    found.sort();
    assert_eq!(found, Vec::from_iter(1..=NEWEST));
    versions
}

fn version(folder: &Folder, file: &str) -> u8 {
    folder.read(file)[8]
}

#[test]
fn every_kind_of_file_is_described() {
    for folder in versions() {
        for (file, kind) in [
            ("divide.vram", "object"),
            ("divide.key", "key"),
            ("divide.req", "request"),
            ("divide.res", "response"),
            ("counter.chain", "chain"),
            ("counter.state", "state"),
        ] {
            let description = folder.ok(&format!("vramctl inspect {file}"));
            assert!(description.lines().next().unwrap().contains(kind), "{description}");
        }
    }
}

#[test]
fn an_object_runs_and_its_key_encodes_and_verifies() {
    for folder in versions() {
        assert_eq!(folder.ok("vramctl verify spent.key divide.res"), "q = -11");
        folder.refuses("vramctl encode spent.key --set a=1 --set b=1 -o x.req", 1, "spent");
        folder.ok("vramrun divide.vram --input divide.req -o y.res");
        assert_eq!(folder.ok("vramctl verify spent.key y.res --request divide.req"), "q = -11");
        assert_eq!(folder.ok("vramrun divide.vram --set a=100 --set b=7"), "q = 14");
        folder.ok("vramctl encode divide.key --set a=-45 --set b=4 -o x.req");
        assert_eq!(folder.ok("vramctl verify divide.key divide.res --request x.req"), "q = -11");
        assert_eq!(folder.read("x.req"), folder.read("divide.req"));
    }
}

#[test]
fn a_batch_resends_and_spends_its_next_object() {
    for folder in versions() {
        folder.ok("vramctl encode batch.key --set step=1 -o again.req --resend");
        assert_eq!(folder.read("again.req"), folder.read("batch-0.req"));
        folder.ok("vramctl encode batch.key --set step=5 -o x.req");
        folder.ok("vramrun batch-1.vram --input x.req -o y.res");
        assert_eq!(folder.ok("vramctl verify batch.key y.res"), "total = 46");
    }
}

#[test]
fn a_chain_replays_and_goes_on_with_programs_of_the_newest_version() {
    for folder in versions() {
        folder.ok("vramrun first.vram --input first.req --state counter.state -o y.res");
        assert_eq!(folder.read("y.res"), folder.read("first.res"));
        assert_eq!(folder.ok("vramctl verify first.key y.res"), "total = 43");
        let run = |name| folder.ok(&format!("vramrun {name} --state counter.state --set step=3"));
        assert_eq!(run("second.vram"), "total = 46");
        folder.write("counter.s", include_bytes!("../fixtures/counter.s"));
        folder.ok("vramasm counter.s --chain counter.chain -o third.vram");
        assert_eq!(version(&folder, "third.vram"), NEWEST);
        assert_eq!(run("third.vram"), "total = 49");
    }
}
