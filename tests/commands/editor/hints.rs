//! Inlay hints.

use indicatif::DecimalBytes;
use serde_json::{Value, json};

use super::client::{Editor, list};

const SOURCE: &str = ".input a\n.data t\n.macro square\nSTORE t\nMUL t\n.endm\n\
                      LOAD a\nsquare\nADD a ; 🙂\nsquare\nHALT";

/// Each hint's line, counted from 1, and its label.
fn hints(editor: &mut Editor, first: u64, last: u64) -> Vec<(u64, String)> {
    let at = |line: u64| json!({"line": line - 1, "character": 99});
    let range = json!({"range": {"start": at(first), "end": at(last)}});
    let all = list(editor.ask_about("inlayHint", "a.s", range).unwrap());
    let hint = |hint: Value| {
        let line = hint["position"]["line"].as_u64().unwrap();
        let text = editor.text("a.s").lines().nth(line as usize).unwrap().to_owned();
        assert_eq!(hint["position"]["character"], text.encode_utf16().count());
        (line + 1, hint["label"].as_str().unwrap().to_owned())
    };
    all.into_iter().map(hint).collect()
}

#[test]
fn each_line_that_costs_shows_the_bytes_of_the_real_object() {
    let mut editor = Editor::with(SOURCE);
    editor.folder.write("a.s", SOURCE);
    let plan = editor.folder.output("vramasm a.s --emit json");
    let lines = list(serde_json::from_str::<Value>(&plan).unwrap()["lines"].take());
    let number = |line: &Value, field: &str| line[field].as_u64().unwrap();
    let costly = lines.iter().filter(|line| number(line, "bytes") > 0);
    let expected: Vec<_> = costly
        .map(|it| (number(it, "line"), DecimalBytes(number(it, "bytes")).to_string()))
        .collect();
    let (uses, own): (Vec<_>, _) =
        hints(&mut editor, 1, 11).into_iter().partition(|(line, _)| [8, 10].contains(line));
    assert!(expected.len() >= 3, "{expected:?}");
    assert_eq!(own, expected);
    assert_eq!(hints(&mut editor, 10, 10), uses[1..]);
    editor.edit("a.s", "ADD a", "ADD b");
    assert_eq!(hints(&mut editor, 1, 11), []);
}

#[test]
fn no_hint_lies_past_the_range_that_was_asked_for() {
    let mut editor = Editor::with(SOURCE);
    assert_eq!(hints(&mut editor, 8, 9).len(), 2);
    for (character, count) in [(0, 1), (5, 1), (10, 2)] {
        let (start, end) =
            (json!({"line": 7, "character": 0}), json!({"line": 8, "character": character}));
        let range = json!({"range": {"start": start, "end": end}});
        assert_eq!(list(editor.ask_about("inlayHint", "a.s", range).unwrap()).len(), count);
    }
}

#[test]
fn an_editor_that_can_is_told_to_ask_again_after_each_plan() {
    let mut editor = Editor::start();
    editor.initialize(json!({"workspace": {"inlayHint": {"refreshSupport": true}}}));
    editor.open("a.s", SOURCE);
    assert_eq!(editor.receive()["method"], "textDocument/publishDiagnostics");
    assert_eq!(editor.receive()["method"], "workspace/inlayHint/refresh");
}
