//! Cuts a random source that fails down to the lines that matter.

use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;
use std::time::{Duration, Instant};

use super::programs::{NEXT_PROGRAM, assemble};

const PATIENCE: Duration = Duration::from_secs(20);

thread_local! {
    /// While it is set, a panic on this thread only notes its place here.
    static QUIET: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// Runs `test`. If that panics, it panics again on the least source that fails in the same place.
pub fn try_on<T>(source: &str, test: impl Fn(&str) -> T) -> T {
    let place = match quietly(|| test(source)) {
        Ok(outcome) => return outcome,
        Err(place) => place,
    };
    let fails_alike = |source: &str| {
        let attempt = || {
            if source.split(NEXT_PROGRAM).all(|program| assemble(program).is_ok()) {
                test(source);
            }
        };
        quietly(attempt).is_err_and(|other| other == place)
    };
    let least = shrink(source, fails_alike);
    println!("The source, cut down:\n{least}");
    test(&least);
    panic!("a test failed at {place}, and then passed on the same source");
}

fn shrink(source: &str, fails: impl Fn(&str) -> bool) -> String {
    let (mut lines, start) = (Vec::from_iter(source.split_inclusive('\n')), Instant::now());
    for run in [64, 16, 8, 5, 3, 2, 1, 4, 3, 2, 1, 1] {
        let mut end = lines.len();
        while end >= run && start.elapsed() < PATIENCE {
            let fewer = [&lines[..end - run], &lines[end..]].concat();
            if fails(&fewer.concat()) {
                (lines, end) = (fewer, end - run);
            } else {
                end -= run.div_ceil(4);
            }
        }
    }
    lines.concat()
}

fn quietly<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            QUIET.with_borrow_mut(|quiet| match (quiet, panic.location()) {
                (Some(place), Some(location)) => *place = location.to_string(),
                _ => usual(panic),
            });
        }));
    });
    QUIET.set(Some(String::new()));
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    let place = QUIET.take().unwrap();
    outcome.or(Err(place))
}

#[test]
fn shrinking_leaves_the_lines_that_matter() {
    let source = String::from_iter((0..200).map(|line| format!("<{line}>\n")));
    let fails = |source: &str| source.contains("<7>") && source.contains("<150>");
    assert_eq!(shrink(&source, fails), "<7>\n<150>\n");
}
