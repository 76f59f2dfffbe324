//! Programs of several files, open and closed.

use std::fs;

use serde_json::json;

use super::client::Editor;

const MAIN: &str = ".include \"lib.s\"\n.input x\nLOAD x\ntwice\nHALT\n";
const LIBRARY: &str = ".const spare = 1\n.macro twice\nADD x\n.endm\n";

#[test]
fn an_error_in_an_included_file_shows_there_and_at_its_use() {
    let mut editor = Editor::new();
    editor.folder.write("lib.s", LIBRARY.replace("ADD x", "STORE x"));
    editor.open("a.s", MAIN);
    assert_eq!(editor.faults("lib.s"), ["E014 x"]);
    assert_eq!(editor.faults("a.s"), ["E014 twice"]);
    let (inside, outside) = (editor.diagnostics("lib.s"), editor.diagnostics("a.s"));
    assert_eq!(editor.describe(&inside[0]["relatedInformation"][1]["location"]), "a.s:4 twice");
    assert_eq!(editor.describe(&outside[0]["relatedInformation"][0]["location"]), "lib.s:3 x");
    editor.close("a.s");
    assert_eq!(editor.faults("lib.s"), [""; 0]);
}

#[test]
fn a_buffer_stands_in_front_of_its_file_for_every_includer() {
    let mut editor = Editor::new();
    editor.folder.write("lib.s", LIBRARY);
    editor.open("a.s", MAIN);
    editor.open("b.s", MAIN);
    editor.open("lib.s", LIBRARY);
    assert_eq!(editor.faults("lib.s"), [""; 0]);
    editor.edit("lib.s", "twice", "double\nLOAD 5");
    assert_eq!(editor.faults("a.s"), ["E005 twice"]);
    assert_eq!(editor.faults("b.s"), ["E005 twice"]);
    editor.edit("lib.s", "= 1", "= 1 / 0");
    assert_eq!(editor.faults("lib.s"), ["E018 1 / 0"]);
    editor.close("lib.s");
    assert_eq!(editor.faults("a.s"), [""; 0]);
}

#[test]
fn a_change_on_disk_is_noticed() {
    let mut editor = Editor::with(MAIN);
    assert_eq!(editor.faults("a.s"), ["E001 .include \"lib.s\""]);
    editor.folder.write("lib.s", LIBRARY);
    assert_eq!(editor.faults("a.s"), [""; 0]);
    editor.folder.write("lib.s", "");
    editor.notify("workspace/didChangeWatchedFiles", json!({"changes": []}));
    assert_eq!(editor.faults("a.s"), ["E005 twice"]);
}

#[test]
fn a_file_for_including_gets_only_its_own_errors() {
    let mut editor = Editor::new();
    editor.open("table.s", ".data table[N]\n.const unused = 1\n");
    editor.open("step.inc", "ADD x\nJMPZ done\nHALT 1\nSUB x\n");
    assert_eq!(editor.faults("table.s"), [""; 0]);
    assert_eq!(editor.faults("step.inc"), ["E009 1"]);
}

#[test]
fn a_closed_includer_gives_an_open_file_its_meaning() {
    let mut editor = Editor::new();
    fs::create_dir(editor.folder.path("programs")).unwrap();
    editor.folder.write("programs/MAIN.S", ".input x\nLOAD 5\n.include \"../middle.s\"\nHALT");
    editor.folder.write("middle.s", ".include \"step.s\"");
    editor.open("step.s", "ADD x\nSTORE x\n");
    assert_eq!(editor.faults("step.s"), ["E014 x"]);
    assert_eq!(editor.faults("programs/MAIN.S"), [""; 0]);
    let definition = editor.ask("definition", "step.s", "x");
    assert_eq!(editor.describe(&definition), "programs/MAIN.S:1 x");
}

#[test]
fn files_that_include_each_other_are_checked() {
    let mut editor = Editor::with(".include \"b.s\"\nLOAD 1\nHALT");
    editor.open("b.s", ".include \"a.s\"\n.const N = 1");
    assert_eq!(editor.faults("a.s"), ["E012 1"]);
}

#[test]
fn an_untitled_buffer_works_but_has_no_folder() {
    let mut editor = Editor::new();
    editor.open("untitled:One", "a: JMP b");
    assert_eq!(editor.faults("untitled:One"), ["E010 b"]);
    editor.edit("untitled:One", "a:", ".include \"gcd.s\"\n");
    let error = &editor.diagnostics("untitled:One")[0];
    assert!(error["message"].as_str().unwrap().contains("save it"), "{error}");
}

#[test]
fn a_path_from_windows_is_followed_both_ways() {
    let mut editor = Editor::new();
    fs::create_dir(editor.folder.path("lib")).unwrap();
    editor.folder.write("lib/step.s", "STORE x\n");
    editor.folder.write("main.s", ".input x\n.include \"Lib\\STEP.S\"\nHALT");
    editor.open("lib/step.s", "STORE x\n");
    assert_eq!(editor.faults("lib/step.s"), ["E014 x"]);
}

#[test]
fn a_change_to_a_data_file_is_noticed() {
    let mut editor = Editor::with(".data t[2] = file(\"t.csv\")\nLOAD t[1]\nHALT");
    assert_eq!(editor.faults("a.s"), ["E001 \"t.csv\""]);
    editor.folder.write("t.csv", "1");
    assert_eq!(editor.faults("a.s"), ["E020 \"t.csv\""]);
    editor.folder.write("t.csv", "1,2");
    assert_eq!(editor.faults("a.s"), [""; 0]);
}
