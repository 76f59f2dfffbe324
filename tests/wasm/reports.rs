//! Reports speak of the guest's own functions and lines.

use serde_json::Value;

use crate::{Guest, VRAMASM, VRAMRUN, json_of};

fn analysis(guest: &Guest) -> Value {
    json_of(&guest.command(VRAMASM, &["main.s", "--emit", "json"]))
}

#[test]
fn a_trap_names_its_function_and_its_line() {
    let guest = Guest::new("lookup");
    for (input, words) in [
        (["i=4", "divisor=1"], ["aborted", "`lookup`", "lookup.c:10"]),
        (["i=3", "divisor=0"], ["division-by-zero", "`divide`", "lookup.c:6"]),
    ] {
        let message = guest.complaint(VRAMRUN, &["main.s", "--set", input[0], "--set", input[1]]);
        assert!(words.iter().all(|word| message.contains(word)), "{message}");
    }
}

#[test]
fn bytes_are_given_for_each_function_and_line() {
    let analysis = analysis(&Guest::new("lookup"));
    let dearest = |list: &str| {
        let parts = analysis[list].as_array().unwrap().iter();
        parts.max_by_key(|part| part["bytes"].as_u64().unwrap()).unwrap()
    };
    assert_eq!(dearest("functions")["name"], "divide");
    assert_eq!(dearest("compiled_lines")["line"], 6);
}

#[test]
fn what_rusts_standard_library_inlines_counts_for_its_caller() {
    let lines = analysis(&Guest::new("sha256"))["compiled_lines"].to_string();
    assert!(lines.contains("sha2-") && !lines.contains("/num/"), "{lines}");
}

#[test]
fn a_panic_names_the_functions_that_led_to_it() {
    let arguments = ["main.s", "--plain", "--set", "readings=1,2,3,4,5,6", "--set", "position=6"];
    let message = Guest::new("vectors").complaint(VRAMRUN, &arguments);
    assert!(message.contains("core::panicking::panic_bounds_check"), "{message}");
}
