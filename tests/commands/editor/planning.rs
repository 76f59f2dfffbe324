//! What needs a plan: costs, and the diagnostics about budgets and sizes.

use std::fs;

use serde_json::Value;

use super::client::Editor;
use crate::support::{GCD, project_root};

const TOO_LARGE: &str = "too large to plan here";

/// Those of `a.s` once it is planned. It must have a `HALT`.
fn planned_faults(editor: &mut Editor) -> Vec<String> {
    editor.planned_cost("a.s", "HALT");
    editor.faults("a.s")
}

#[test]
fn a_hover_gives_the_share_of_the_real_object() {
    let mut editor = Editor::new();
    editor.folder.write("lib.inc", ".macro square\nSTORE t\nMUL t\n.endm");
    let source =
        ".include \"lib.inc\"\n.input a\n.data t\nLOAD a\nsquare\nADD a\nsquare ; again\nHALT";
    editor.folder.write("a.s", source);
    editor.open("a.s", source);
    editor.open("lib.inc", &editor.text("lib.inc"));
    let plan: Value =
        serde_json::from_str(&editor.folder.output("vramasm a.s --emit json")).unwrap();
    let whole = plan["bytes"].as_f64().unwrap();
    let share_of = |file: &str, line: u32| {
        let mut lines = plan["lines"].as_array().unwrap().iter();
        let line = lines.find(|it| it["file"] == file && it["line"] == line).unwrap();
        100.0 * line["bytes"].as_f64().unwrap() / whole
    };
    let mut shown = |file, needle, unrolled| -> f64 {
        let text = editor.planned_cost(file, needle);
        assert!(text.contains(unrolled), "{text}");
        assert!(text.ends_with(&format!("the object's {:.2} kB.", whole / 1000.0)), "{text}");
        text.split(' ').find_map(|it| it.strip_suffix('%')?.parse().ok()).unwrap()
    };
    let uses = ["square\n", "square ;"].map(|needle| shown("a.s", needle, "2 instructions"));
    for (percent, expected) in [
        (shown("a.s", "ADD", "1 instruction and"), share_of("a.s", 6)),
        (shown("lib.inc", "MUL", "2 instructions"), share_of("lib.inc", 3)),
        (uses[0] + uses[1], share_of("lib.inc", 3)),
    ] {
        assert!(expected > 1.0 && (percent - expected).abs() < 0.11, "{percent} for {expected}");
    }
    assert!(editor.planned_cost("a.s", "LOAD").contains("no bytes"));
}

#[test]
fn warnings_about_the_budget_follow_the_edits() {
    let mut editor = Editor::with(GCD);
    assert_eq!(planned_faults(&mut editor), [""; 0]);
    editor.edit("a.s", ".maxcost 120", ".maxcost 3");
    assert_eq!(planned_faults(&mut editor), ["W007 3"]);
    editor.edit("a.s", ".maxcost 3", "");
    assert_eq!(planned_faults(&mut editor), ["W006 JMP loop"]);
}

#[test]
fn a_huge_budget_is_given_up_and_the_next_edit_is_planned() {
    let mut editor = Editor::with(&GCD.replace(".maxcost 120", ".maxcost 1_000_000_000_000"));
    assert!(editor.planned_cost("a.s", "DIV").contains(TOO_LARGE));
    assert_eq!(editor.faults("a.s"), [""; 0]);
    for _ in 0..200 {
        editor.edit("a.s", "_000\n", "_000 \n");
        editor.edit("a.s", "_000 \n", "_000\n");
        assert!(editor.hover("a.s", "DIV").contains("toward zero"));
    }
    editor.edit("a.s", "1_000_000_000_000", "3");
    assert_eq!(planned_faults(&mut editor), ["W007 3"]);
}

#[test]
fn a_counted_loop_that_is_too_long_to_plan_here_is_not_said_to_need_a_budget() {
    let source = ".input a\n.data i = 150000\nloop: LOAD a\nXOR i\nJMPZ done\n\
                  LOAD i\nSUB #1\nSTORE i\nJMPZ done\nJMP loop\ndone: HALT";
    let mut editor = Editor::with(source);
    assert!(editor.planned_cost("a.s", "XOR").contains(TOO_LARGE));
    assert_eq!(editor.faults("a.s"), [""; 0]);
    editor.folder.write("a.s", source);
    assert_eq!(editor.folder.output("vramasm a.s --check 2>&1"), "");
}

#[test]
fn an_object_past_the_size_limit_is_an_error() {
    let products = "MUL a\n".repeat(30);
    let source = format!(
        ".width 64\n.input a\n.data i = 50000, x\nloop: LOAD x\nADD a\n{products}STORE x\n\
                  LOAD i\nSUB #1\nSTORE i\nJMPZ done\nJMP loop\ndone: LOAD x\nHALT"
    );
    let faults = planned_faults(&mut Editor::with(&source));
    assert!(matches!(&faults[..], [fault] if fault.starts_with("E026")), "{faults:?}");
}

#[test]
fn the_digit_classifier_is_within_the_editors_limit() {
    let mut editor = Editor::new();
    let path = project_root().join("examples/digits/digits.s");
    let uri = format!("file://{}", path.display());
    editor.open(&uri, &fs::read_to_string(path).unwrap());
    let cost = editor.planned_cost(&uri, "MUL ");
    assert!(cost.contains("of the object's"), "{cost}");
}
