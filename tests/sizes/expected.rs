//! The sizes that today's planner gives. `VRAM_RENEW=1 cargo test` writes them anew, so a change
//! that costs or saves bytes shows in its commit.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::{env, fs, thread};

use crate::in_project;

static FILE: Mutex<()> = Mutex::new(());

/// The size stands under the name of the test that gives it.
#[track_caller]
pub fn assert_as_expected(bytes: u64) {
    let (path, test) = (in_project("tests/sizes/expected.txt"), thread::current());
    let name = test.name().unwrap();
    let lock = FILE.lock().unwrap();
    let text = fs::read_to_string(&path).unwrap();
    let lines = text.lines().map(|line| line.trim_start().split_once("  ").unwrap());
    let mut sizes = BTreeMap::from_iter(lines.map(|(size, name)| (name, size.parse().unwrap())));
    let expected: Option<u64> = sizes.insert(name, bytes);
    if env::var_os("VRAM_RENEW").is_some() {
        let lines = sizes.iter().map(|(name, size)| format!("{size:10}  {name}\n"));
        return fs::write(path, String::from_iter(lines)).unwrap();
    }
    drop(lock);
    assert_eq!(Some(bytes), expected, "`VRAM_RENEW=1 cargo test` renews the expected size");
}
