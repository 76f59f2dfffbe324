//! Renaming, and refusing to.

use serde_json::{Value, json};

use super::client::Editor;

const SOURCE: &str = "\
.input a
.data total, other
.macro bump by
again: ADD by
STORE total ; total
.endm
.macro idle
.endm
LOAD a
bump other
HALT
";

fn rename(editor: &mut Editor, name: &str, needle: &str, new: &str) -> Result<(), String> {
    let more = json!({"position": editor.position(name, needle), "newName": new});
    let edit = editor.ask_about("rename", name, more);
    editor.apply(&edit.map_err(|error| error["message"].as_str().unwrap().to_owned())?);
    Ok(())
}

#[test]
fn only_a_declared_name_can_be_renamed() {
    let mut editor = Editor::with(SOURCE);
    let prepared = editor.ask("prepareRename", "a.s", "to‸tal");
    assert_eq!(editor.marked("a.s", &prepared["range"]), "total");
    assert_eq!(prepared["placeholder"], "total");
    for needle in ["LOAD", ".data", "; to‸tal"] {
        assert_eq!(editor.ask("prepareRename", "a.s", needle), Value::Null);
        assert!(rename(&mut editor, "a.s", needle, "x").is_err());
    }
}

#[test]
fn a_name_that_is_invalid_or_would_change_the_meaning_is_refused() {
    let mut editor = Editor::with(SOURCE);
    for (old, new, reason) in [
        ("total", "", "is not a name"),
        ("total", "2x", "is not a name"),
        ("total", "x y", "is not a name"),
        ("total", " x", "is not a name"),
        ("total", &"x".repeat(256), "at most 255 bytes"),
        ("total", "a", "taken by the input at a.s:1"),
        ("total", "by", "taken by the parameter at a.s:3"),
        ("by", "total", "taken by the cell at a.s:2"),
        ("by", "again", "taken by the label at a.s:4"),
        ("bump", "idle", "taken by the macro at a.s:7"),
        ("bump", "Add", "is an instruction"),
    ] {
        let refusal = rename(&mut editor, "a.s", old, new).unwrap_err();
        assert!(refusal.contains(reason), "{old} to {new}: {refusal}");
    }
}

#[test]
fn a_name_may_be_shared_where_nothing_is_hidden() {
    let mut editor = Editor::with(SOURCE);
    for (old, new) in [("by", "other"), ("total", "数𝑥"), ("bump", "a"), ("a\n.data", "halt")] {
        rename(&mut editor, "a.s", old, new).unwrap();
    }
    let renamed = ".input halt\n.data 数𝑥, other\n.macro a other\nagain: ADD other\n\
                   STORE 数𝑥 ; total\n.endm\n.macro idle\n.endm\nLOAD halt\na other\nHALT\n";
    assert_eq!(editor.text("a.s"), renamed);
    assert_eq!(editor.faults("a.s"), ["W002 again", "W002 idle"]);
}

#[test]
fn a_name_on_a_line_that_does_not_parse_is_not_left_behind() {
    let mut editor = Editor::with(&SOURCE.replace("LOAD a", "LOAD a +"));
    assert!(rename(&mut editor, "a.s", "a\n.data", "b").unwrap_err().contains("a.s:9"));
    assert_eq!(rename(&mut editor, "a.s", "total", "sum"), Ok(()));
}

#[test]
fn programs_that_share_a_macro_are_renamed_together() {
    let program = |name: &str| format!(".include \"lib.s\"\n.data {name}\nbump\nHALT");
    let library = |name: &str| format!(".macro bump\nLOAD {name}\n.endm");
    let mut editor = Editor::new();
    editor.folder.write("lib.s", library("x"));
    editor.open("a.s", &program("x"));
    assert_eq!(editor.faults("a.s"), [""; 0]);
    editor.folder.write("b.s", program("x") + "\ntaken:");
    assert!(rename(&mut editor, "a.s", "x", "taken").unwrap_err().contains("b.s:5"));
    rename(&mut editor, "a.s", "x", "y").unwrap();
    assert_eq!(editor.text("a.s"), program("y"));
    assert_eq!(editor.text("b.s"), program("y") + "\ntaken:");
    assert_eq!(editor.text("lib.s"), library("y"));
}

#[test]
fn a_counter_is_renamed_in_its_own_loop() {
    let source = |[outer, inner, later]: [&str; 3]| {
        format!(
            ".input u8[4]: u8\nLOAD #0\n.for {outer}, 0, 4\n.for {inner}, 0, {outer}\n\
             ADD u8[{inner}]\n.endfor\n.endfor\n.for {later}, 0, 4\nADD #{later}\n.endfor\nHALT"
        )
    };
    let mut editor = Editor::with(&source(["i", "j", "i"]));
    for (old, new, reason) in [
        ("j,", "i", "taken by the counter at a.s:3"),
        ("i, 0", "j", "taken by the counter at a.s:4"),
        ("j,", "u8", "taken by the input at a.s:1"),
        ("u8[", "j", "taken by the counter at a.s:4"),
    ] {
        let refusal = rename(&mut editor, "a.s", old, new).unwrap_err();
        assert!(refusal.contains(reason), "{old} to {new}: {refusal}");
    }
    rename(&mut editor, "a.s", "#‸i", "j").unwrap();
    rename(&mut editor, "a.s", "i, 0", "row").unwrap();
    assert_eq!(editor.text("a.s"), source(["row", "j", "j"]));
    rename(&mut editor, "a.s", "u8[", "v").unwrap();
    assert!(editor.text("a.s").starts_with(".input v[4]: u8\n"));
}

#[test]
fn both_arms_of_a_condition_are_renamed() {
    let source = |size: &str, step: &str| {
        format!(
            ".if 1\n.const {size} = 1\n.macro {step}\n.endm\n.else\n.const {size} = 2, spare = 3\n\
             .macro {step}\n.endm\n.endif\nLOAD #{size}\n{step}\nHALT"
        )
    };
    let mut editor = Editor::with(&source("N", "go"));
    assert!(rename(&mut editor, "a.s", "N", "spare").unwrap_err().contains("taken at a.s:6"));
    rename(&mut editor, "a.s", "N", "M").unwrap();
    rename(&mut editor, "a.s", "go", "step").unwrap();
    assert_eq!(editor.text("a.s"), source("M", "step"));
}
