//! Diagnostics as one types, and their quick fixes.

use serde_json::json;

use super::client::{Editor, each};
use crate::support::GCD;

#[test]
fn diagnostics_follow_the_edits_and_go_with_the_buffer() {
    let mut editor = Editor::with(GCD);
    assert_eq!(editor.faults("a.s"), [""; 0]);
    editor.edit("a.s", "JMP loop", "JMP lopo");
    assert_eq!(editor.faults("a.s"), ["E010 lopo"]);
    let error = &editor.diagnostics("a.s")[0];
    assert_eq!(error["severity"], 1);
    assert!(error["message"].as_str().unwrap().contains("\nhelp: did you mean `loop`?"));
    editor.edit("a.s", "lopo", "loop\n.data spare");
    assert_eq!(editor.faults("a.s"), ["W002 spare"]);
    let warning = &editor.diagnostics("a.s")[0];
    assert_eq!((&warning["severity"], &warning["tags"]), (&json!(2), &json!([1])));
    editor.close("a.s");
    assert_eq!(editor.faults("a.s"), [""; 0]);
}

#[test]
fn a_duplicate_shows_both_places() {
    let mut editor = Editor::with(".data x\n.input x\nHALT");
    let error = &editor.diagnostics("a.s")[0];
    assert_eq!(editor.describe(&error["relatedInformation"][0]["location"]), "a.s:1 x");
}

#[test]
fn quick_fixes_mend_a_source_and_keep_its_line_ends() {
    let mut editor = Editor::with(".input count\r\nLDA cuont\r\nADD 1\r\nSTORE sum\r\n");
    let fixes = editor.quick_fixes("a.s", "STORE");
    let titles = ["for a scratch cell, add `.data sum`", "for a result, add `.output sum`"];
    assert_eq!(each(&fixes, "title"), titles);
    assert_eq!(fixes[1]["isPreferred"], false);
    editor.apply(&fixes[1]["edit"]);
    for line in ["LDA", "cuont", "ADD", "STORE"] {
        let fixes = editor.quick_fixes("a.s", line);
        editor.apply(&fixes[0]["edit"]);
    }
    let mended =
        ".input count\r\n.output sum\r\nLOAD count\r\nADD #1\r\nSTORE sum\r\n        HALT\r\n";
    assert_eq!(editor.text("a.s"), mended);
    assert_eq!(editor.faults("a.s"), [""; 0]);
}

#[test]
fn no_quick_fix_is_offered_as_another_kind_of_action() {
    let mut editor = Editor::with("HLT");
    let at = editor.position("a.s", "HLT");
    for (kind, count) in [("quickfix", 1), ("refactor", 0)] {
        let context = json!({"diagnostics": [], "only": [kind]});
        let more = json!({"range": {"start": at, "end": at}, "context": context});
        let actions = editor.ask_about("codeAction", "a.s", more).unwrap();
        assert_eq!(actions.as_array().unwrap().len(), count);
    }
}
