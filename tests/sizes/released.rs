//! No released program costs more than it did with format version 1.

use crate::{Sizes, in_project};

/// Each source that the last release of version 1 assembled, with the sizes that it gave.
fn recorded() -> impl Iterator<Item = (&'static str, Sizes)> {
    include_str!("released.txt").lines().filter(|line| !line.starts_with('#')).map(|line| {
        let cells: Vec<_> = line.split_whitespace().collect();
        let [object, request, response] = [0, 1, 2].map(|at| cells[at].parse().unwrap());
        (cells[3], Sizes { object, request, response })
    })
}

#[track_caller]
fn assert_never_worse(folder: &str, sources: usize) {
    let (mut checked, mut faults) = (0, Vec::new());
    for (source, then) in recorded().filter(|(source, _)| source.starts_with(folder)) {
        // Chunks of one bit need no tables, and give the longest request.
        let now = Sizes::of(&in_project(source), &["--request-bits", "1"]);
        let has_grown = now.object > then.object + then.object / 50;
        if has_grown || now.request > then.request || now.response > then.response {
            faults.push(format!("{source} went from {then:?} to {now:?}"));
        }
        checked += 1;
    }
    assert!(faults.is_empty(), "{faults:#?}");
    assert_eq!(checked, sources);
}

#[test]
fn no_example_grows_by_more_than_a_fiftieth() {
    assert_never_worse("tests/fixtures/v1/examples/", 14);
}

#[test]
fn no_source_test_grows_by_more_than_a_fiftieth() {
    assert_never_worse("asm-tests/", 113);
}

#[test]
fn request_tables_add_at_most_a_quarter_or_64_kilobytes() {
    for (source, _) in recorded().filter(|(source, _)| source.contains("/examples/")) {
        let source = in_project(source);
        let [without, with] = [&["--request-bits", "1"][..], &[]].map(|it| Sizes::of(&source, it));
        assert!(with.object <= without.object + (without.object / 4).max(64_000), "{source:?}");
        assert!(with.request < without.request, "{source:?}");
    }
}
