//! Definitions, references, outlines and colours.

use serde_json::{Value, json};

use super::client::{Editor, each, list};

const SOURCE: &str = "\
.include \"lib.s\"
.input v[N]
.macro skip v
JMPZ end
end: ADD v
.endm
LOAD #N
skip v[0]
JMP end
end: HALT
";

fn editor() -> Editor {
    let mut editor = Editor::new();
    editor.folder.write("lib.s", "; Sizes.\n.const N = 4\n");
    editor.open("a.s", SOURCE);
    editor
}

#[test]
fn a_definition_is_found_across_files_and_inside_macros() {
    let mut editor = editor();
    for (from, to) in [
        ("#‸N", "lib.s:2 N"),
        ("v[N‸]", "lib.s:2 N"),
        ("JMPZ ‸end", "a.s:5 end"),
        ("JMP end‸", "a.s:10 end"),
        ("ADD ‸v", "a.s:3 v"),
        ("v[0]", "a.s:2 v"),
        ("skip v[", "a.s:3 skip"),
        ("lib.s", "lib.s:1 "),
    ] {
        let definition = editor.ask("definition", "a.s", from);
        assert_eq!(editor.describe(&definition), to);
    }
    assert_eq!(editor.ask("definition", "a.s", "LOAD"), Value::Null);
}

#[test]
fn a_counter_leads_to_its_loop_and_a_path_to_its_file() {
    let mut editor = Editor::new();
    editor.folder.write("t.csv", "1,2");
    editor.open(
        "a.s",
        ".data t[] = file(\".\\T.csv\"), s[] = \"t.csv\"\n.for i, 0, 2\n.endfor\n\
         .for i, 0, 2\nLOAD t[i]\nADD s[i]\n.endfor\nHALT",
    );
    for (from, to) in [("t[‸i]", "a.s:4 i"), ("T.csv", "t.csv:1 ")] {
        let definition = editor.ask("definition", "a.s", from);
        assert_eq!(editor.describe(&definition), to);
    }
    assert_eq!(editor.ask("definition", "a.s", "t.csv"), Value::Null);
}

#[test]
fn references_include_those_of_closed_programs() {
    let mut editor = editor();
    editor.folder.write("other.s", ".include \"lib.s\"\nLOAD #N\nHALT");
    editor.folder.write("unrelated.s", ".const N = 1\nLOAD #N\nHALT");
    editor.notify("textDocument/didSave", json!({"textDocument": {"uri": editor.uri("a.s")}}));
    let position = editor.position("a.s", "N]");
    let more = json!({"position": position, "context": {"includeDeclaration": false}});
    let found = list(editor.ask_about("references", "a.s", more).unwrap());
    let found: Vec<_> = found.iter().map(|it| editor.describe(it)).collect();
    assert_eq!(found, ["a.s:2 N", "a.s:7 N", "other.s:2 N"]);
    assert_eq!(list(editor.ask("references", "a.s", "N]")).len(), 4);
    assert_eq!(list(editor.ask("documentHighlight", "a.s", "N]")).len(), 2);
}

#[test]
fn the_outline_nests_a_macros_own_names() {
    let mut editor = editor();
    let outline = list(editor.ask_about("documentSymbol", "a.s", json!({})).unwrap());
    assert_eq!(each(&outline, "detail"), [".input v[4]", ".macro skip v", "end:"]);
    assert_eq!(each(&list(outline[1]["children"].clone()), "name"), ["v", "end"]);
    assert!(editor.marked("a.s", &outline[1]["range"]).ends_with("ADD v\n.endm"));
    let found = list(editor.request("workspace/symbol", json!({"query": "n"})).unwrap());
    let mut found: Vec<_> = found.iter().map(|it| editor.describe(&it["location"])).collect();
    found.sort();
    assert_eq!(found, ["a.s:10 end", "a.s:5 end", "lib.s:2 N"]);
}

#[test]
fn the_outline_is_flat_for_an_editor_that_cannot_nest() {
    let mut editor = Editor::start();
    editor.initialize(json!({}));
    editor.open("a.s", SOURCE);
    let outline = list(editor.ask_about("documentSymbol", "a.s", json!({})).unwrap());
    assert_eq!(each(&outline, "name"), ["v", "skip", "v", "end", "end"]);
    assert_eq!(outline[3]["containerName"], "skip");
}

#[test]
fn words_are_coloured_by_what_they_are_not_by_how_they_are_spelt() {
    let mut editor = Editor::start();
    let legend = editor.initialize(json!({}))["semanticTokensProvider"]["legend"].clone();
    editor.open("a.s", ".input 𝑥, sub ; 🙂\r\n\r\nhalt: sub sub\nADD #1\nJMP halt\n");
    let mut colours = |method, more| {
        let data = editor.ask_about(method, "a.s", more).unwrap()["data"].clone();
        let data: Vec<usize> = serde_json::from_value(data).unwrap();
        let (mut line, mut start) = (0, 0);
        let described = data.chunks(5).map(|token| {
            (line, start) = (line + token[0], token[1] + if token[0] == 0 { start } else { 0 });
            let at = |character| json!({"line": line, "character": character});
            let text =
                editor.marked("a.s", &json!({"start": at(start), "end": at(start + token[2])}));
            format!("{text} {} {}", legend["tokenTypes"][token[3]].as_str().unwrap(), token[4])
        });
        described.collect::<Vec<_>>()
    };
    let all = colours("semanticTokens/full", json!({}));
    assert_eq!(all[..4], [".input macro 0", "𝑥 variable 3", "sub variable 3", "; 🙂 comment 0"]);
    assert_eq!(all[4..7], ["halt function 1", "sub keyword 0", "sub variable 2"]);
    assert_eq!(all[7..10], ["ADD keyword 0", "# operator 0", "1 number 0"]);
    assert_eq!(all[10..], ["JMP keyword 0", "halt function 0"]);
    let range = json!({"start": {"line": 2, "character": 0}, "end": {"line": 3, "character": 6}});
    assert_eq!(colours("semanticTokens/range", json!({"range": range})), all[4..10]);
    editor.open("a.s", ".data u8[2]: u8 = fill(!0)");
    let data = editor.ask_about("semanticTokens/full", "a.s", json!({})).unwrap()["data"].clone();
    let data: Vec<usize> = serde_json::from_value(data).unwrap();
    let kinds = Vec::from_iter(data.chunks(5).map(|token| &legend["tokenTypes"][token[3]]));
    assert_eq!(kinds[1..7], ["variable", "number", "type", "operator", "keyword", "operator"]);
}
