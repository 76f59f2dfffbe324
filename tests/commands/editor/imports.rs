//! What the editor knows of an imported module.

use std::fs;

use serde_json::json;

use super::client::{Editor, each, list};
use crate::support::project_root;

const SOURCE: &str = ".input a\n.import square, \"guest.wasm\"\nCALL square, a\nHALT\n";

fn editor_with(text: &str) -> Editor {
    let mut editor = Editor::new();
    let module = fs::read(project_root().join("asm-tests/imports/guest.wasm")).unwrap();
    editor.folder.write("guest.wasm", module);
    editor.folder.write("notes.txt", "Nothing to import");
    editor.open("a.s", text);
    editor
}

#[test]
fn a_module_and_its_exports_are_offered() {
    for (text, cursor, labels) in [
        (".import f, \"\nHALT", "\nHALT", "guest.wasm"),
        (".import s, \"guest.wasm\"", ", ", "sum scale next square ask"),
        (".import f, \"guest.wasm\", \"s\"\nHALT", "\"\nHALT", "sum scale next square ask"),
    ] {
        let items = list(editor_with(text).ask("completion", "a.s", cursor));
        assert_eq!(each(&items, "label").join(" "), labels, "{text}");
    }
}

#[test]
fn an_import_shows_its_signature_and_nothing_of_its_translation() {
    let mut editor = editor_with(SOURCE);
    let hover = editor.hover("a.s", "square, a");
    assert!(hover.contains("(i32) -> i32") && hover.contains("WebAssembly"), "{hover}");
    let symbols = editor.request("workspace/symbol", json!({"query": ""})).unwrap();
    assert_eq!(each(&list(symbols), "name"), ["a", "square"]);
    editor.edit("a.s", "square, a", "square, a, a");
    assert_eq!(each(&editor.diagnostics("a.s"), "code"), ["E034"]);
}

#[test]
fn a_name_that_chooses_the_export_is_not_renamed() {
    let mut editor = editor_with(SOURCE);
    let rename = |editor: &mut Editor| {
        let asked = json!({"position": editor.position("a.s", "square, a"), "newName": "f"});
        editor.ask_about("rename", "a.s", asked)
    };
    let refusal = rename(&mut editor).unwrap_err();
    assert!(refusal["message"].as_str().unwrap().contains("names the export"), "{refusal}");
    editor.edit("a.s", ".wasm\"", ".wasm\", \"square\"");
    let edit = rename(&mut editor).unwrap();
    editor.apply(&edit);
    assert_eq!(
        editor.text("a.s"),
        ".input a\n.import f, \"guest.wasm\", \"square\"\nCALL f, a\nHALT\n"
    );
}
