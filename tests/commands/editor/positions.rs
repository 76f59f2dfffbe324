//! Lines and columns, whatever the script and the line ends.

use serde_json::{Value, json};

use super::client::{Editor, list};

const SOURCE: &str = "\u{feff}.data größe, 𝑥 ; 🙂\n𝑦𝑦: LOAD größe\n数: ADD 𝑥[größe]\nHALT\n";

#[test]
fn places_and_edits_are_right_with_each_line_end() {
    for line_end in ["\n", "\r\n", "\r"] {
        let mut editor = Editor::with(&SOURCE.replace('\n', line_end));
        let found = list(editor.ask("references", "a.s", "größe]"));
        let found: Vec<_> = found.iter().map(|it| editor.describe(it)).collect();
        assert_eq!(found, ["a.s:1 größe", "a.s:2 größe", "a.s:3 größe"]);
        editor.edit("a.s", "𝑥 ;", "𝑥[2] ;");
        editor.edit("a.s", "größe]", "𝑧]");
        assert_eq!(editor.faults("a.s"), ["E010 𝑧"]);
    }
}

#[test]
fn utf8_is_chosen_if_it_is_offered() {
    for (offered, chosen, start, end) in [("utf-8", "utf-8", 15, 22), ("utf-32", "utf-16", 11, 16)]
    {
        let mut editor = Editor::start();
        let offer = editor.initialize(json!({"general": {"positionEncodings": [offered]}}));
        assert_eq!(offer["positionEncoding"], chosen);
        editor.open("a.s", SOURCE);
        let at = |character| json!({"line": 1, "character": character});
        let prepared = editor.ask_about("prepareRename", "a.s", json!({"position": at(end)}));
        assert_eq!(prepared.unwrap()["range"], json!({"start": at(start), "end": at(end)}));
    }
}

#[test]
fn columns_are_right_far_along_a_line() {
    let mut editor = Editor::with(&format!(".const 𝑥 = 1\nLOAD #{}é\nHALT", "𝑥+".repeat(500)));
    assert_eq!(editor.faults("a.s"), ["E010 é"]);
}

#[test]
fn changes_apply_in_turn_and_are_kept_within_the_text() {
    let mut editor = Editor::with("");
    let change = |[start, end]: [(u32, u32); 2], text: &str| {
        let at = |(line, character)| json!({"line": line, "character": character});
        json!({"range": {"start": at(start), "end": at(end)}, "text": text})
    };
    let changes = [
        json!({"text": "a:\r\nb:\n"}),
        change([(0, 0), (0, 0)], "𝑥:\n"),
        change([(1, 99), (1, 99)], "c:"),
        change([(99, 0), (99, 0)], "d:"),
        change([(2, 1), (2, 0)], "e"),
        change([(0, 1), (0, 1)], "f"),
    ];
    let more = json!({"textDocument": {"uri": editor.uri("a.s"), "version": 1}, "contentChanges": changes});
    editor.notify("textDocument/didChange", more);
    let symbols = list(editor.ask_about("documentSymbol", "a.s", json!({})).unwrap());
    let place =
        |it: &Value| format!("{} {}", it["range"]["start"]["line"], it["name"].as_str().unwrap());
    assert_eq!(Vec::from_iter(symbols.iter().map(place)), ["0 f𝑥", "1 a", "1 c", "2 e", "3 d"]);
}
