//! What the commands say about imported code: where it costs, where it traps, and where it runs.

use std::fs;

use serde_json::Value;

use crate::support::{Folder, project_root};

/// In guest.c, `square` calls `positive` on line 29, which traps on line 24.
fn folder() -> Folder {
    let folder = Folder::new();
    let module = fs::read(project_root().join("asm-tests/imports/guest.wasm")).unwrap();
    folder.write("guest.wasm", module);
    folder.write("p.s", ".input a\n.import square, \"guest.wasm\"\nCALL square, a\nHALT\n");
    folder
}

#[test]
fn a_trap_names_its_function_and_line_from_a_source_and_from_an_object() {
    let folder = folder();
    for flags in ["--plain", ""] {
        let ending = folder.run(&format!("vramrun p.s --set a=0 {flags}")).exits(3);
        let ending = ending.says("in `positive` at ").says("guest.c:24").says("p.s:3:1");
        ending.says("called from `square` at ").says("guest.c:29");
    }
    folder.output("vramasm p.s && rm p.s guest.wasm");
    folder.run("vramrun p.vram --set a=0").exits(3).says("`positive`, guest.c:24: aborted");
    let described = folder.output("vramctl inspect p.vram");
    assert!(described.contains("p.s") && !described.contains("positive"), "{described}");
}

#[test]
fn the_bytes_of_functions_add_up_to_those_of_the_lines_that_import_and_call() {
    let folder = folder();
    let json: Value = serde_json::from_str(&folder.output("vramasm p.s --emit json")).unwrap();
    let bytes = |table: &str, is_counted: &dyn Fn(&Value) -> bool| -> u64 {
        let counted = json[table].as_array().unwrap().iter().filter(|it| is_counted(it));
        counted.map(|it| it["bytes"].as_u64().unwrap()).sum()
    };
    assert_eq!(bytes("functions", &|_| true), bytes("lines", &|it| it["line"] != 4));
    assert_eq!(bytes("lines", &|_| true) + json["other_bytes"].as_u64().unwrap(), json["bytes"]);
    let product = bytes("compiled_lines", &|it| it["line"] == 29 && it["name"] == "square");
    assert!(2 * product > bytes("functions", &|_| true), "{json}");

    let listing = folder.output("vramasm p.s --emit listing");
    let has_row =
        |words: [&str; 2]| listing.lines().any(|it| words.iter().all(|word| it.contains(word)));
    assert!(has_row(["share", "guest.wasm"]) && has_row(["%", "positive"]), "{listing}");
    assert!(has_row(["line", "guest.c"]) && has_row([" 29 ", "square"]), "{listing}");
}

#[test]
fn an_imported_file_is_never_written_over() {
    let folder = folder();
    let before = folder.read("guest.wasm");
    folder.run("vramasm p.s --emit asm -o guest.wasm").exits(1);
    folder.run("vramasm p.s -o guest.wasm").exits(1);
    assert_eq!(folder.read("guest.wasm"), before);
    folder.run("vramasm guest.wasm").exits(1).says("E033").says(".import");
}

#[test]
fn a_plain_run_that_reaches_an_outside_function_is_an_error_and_no_trap() {
    let folder = folder();
    folder.write("p.s", ".input a\n.import ask, \"guest.wasm\"\nCALL ask, a\nHALT\n");
    folder.run("vramrun p.s --plain --set a=0").exits(0).prints("r = 42\n");
    folder.run("vramrun p.s --plain --set a=1").exits(1).says("E033").says("outside");
}

#[test]
fn a_profile_counts_each_instruction_once() {
    let folder = folder();
    let shown = folder.output("vramrun p.s --set a=3 --plain --profile --stats 2>&1");
    let rows = shown.lines().skip(1).take_while(|line| !line.ends_with("line"));
    let counts = rows.map(|row| row.split_whitespace().next().unwrap().parse::<u64>().unwrap());
    // Only the `HALT` is in no function.
    let executed = format!("instructions executed: {}\n", counts.sum::<u64>() + 1);
    assert!(shown.contains(&executed), "{shown}");
    assert!(shown.contains("`positive` of guest.wasm") && shown.contains("guest.c:29"), "{shown}");
}

#[test]
fn a_watch_shows_the_stores_that_touch_its_cell() {
    let folder = Folder::new();
    let source = ".output m[8]: u8, t[2][2]\nLOAD #258\nSTORE16 m[0]\nSTORE16 m[2]\nSTORE8 m[4]\n\
                  STORE t[0][1]\nSTORE t[1][0]\nHALT\n";
    folder.write("p.s", source);
    let shown = folder.output("vramrun p.s --plain --watch 'm[3]' --watch 't[1]' 2>&1 >/dev/null");
    let stores = Vec::from_iter(shown.lines().map(|line| line.rsplit("  ").next().unwrap()));
    assert_eq!(stores, ["m[2..4] = 258", "t[1][0] = 258"]);
    for (cell, cause) in [("n", "no such cell"), ("m[8]", "8 words"), ("m[0][0]", "more indices")] {
        folder.run(&format!("vramrun p.s --plain --watch '{cell}'")).exits(2).says(cause);
    }
    folder.run("vramrun p.s --watch m").exits(2).says("add `--plain`");
}

#[test]
fn a_model_needs_no_source_and_prints_as_one_that_gives_the_same() {
    let (folder, path) =
        (Folder::new(), project_root().join("tests/models/samples/relu6-3.tflite"));
    folder.write("m.tflite", fs::read(&path).unwrap());
    vram::Program::from_file(&path).unwrap();
    folder.output("vramasm m.tflite && vramasm m.tflite --emit asm -o m.s");
    let printed = String::from_utf8(folder.read("m.s")).unwrap();
    let input = printed.lines().find(|line| line.starts_with(".input")).unwrap();
    let lengths = input.split(['[', ']']).filter_map(|it| it.parse::<usize>().ok());
    folder.write("x.bin", Vec::from_iter((0..lengths.product()).map(|it: usize| (it * 37) as u8)));
    let results = ["m.vram", "m.tflite --plain", "m.s --plain"]
        .map(|program| folder.output(&format!("vramrun {program} --input x.bin")));
    assert!(
        results[0].contains(" = [") && results.iter().all(|it| *it == results[0]),
        "{results:?}"
    );
}
