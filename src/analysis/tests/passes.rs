//! Each file in `tests/passes/` is a small source, and what the planner makes of it:
//!
//! ```text
//! ;; after demand        a pass, as `--after` takes it, or `layout` for what each line costs
//! ;: s0:                 what is printed there
//! ```
//!
//! `VRAM_RENEW=1 cargo test` writes the `;:` lines anew. Read the difference before keeping it.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use clap::ValueEnum;

use crate::analysis::{Options, Pass, plan, print_ir};
use crate::program::Program;

fn printed(program: &Program, pass: &str) -> String {
    let options = Options { request_bits: Some(1), ..Options::default() };
    if pass != "layout" {
        return print_ir(program, &options, Pass::from_str(pass, false).unwrap()).unwrap();
    }
    let mut text = String::new();
    for (usage, place) in plan(program, &options).unwrap().usage.iter().zip(&program.lines) {
        let cost = usage.cost;
        let counts =
            [(cost.rows, "rows"), (cost.fast_forwards, "moves"), (cost.table_entries, "entries")];
        let counts =
            counts.iter().filter(|it| it.0 > 0).map(|(count, name)| format!("{count} {name}"));
        let counts = Vec::from_iter(counts).join(", ");
        if !counts.is_empty() {
            writeln!(text, "line {}: {counts} [{}]", place.line, usage.methods).unwrap();
        }
    }
    text
}

fn with_todays_output(text: &str) -> String {
    let (program, mut renewed) = (Program::from_source(text).unwrap(), String::new());
    for line in text.lines().filter(|line| !line.starts_with(";:")) {
        writeln!(renewed, "{line}").unwrap();
        if let Some(pass) = line.strip_prefix(";; after ") {
            renewed.extend(printed(&program, pass).lines().map(|line| format!(";: {line}\n")));
        }
    }
    renewed
}

#[test]
fn each_pass_prints_what_its_files_say() {
    let (mut all, mut differing) = (String::new(), Vec::new());
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/passes")).unwrap() {
        let path = entry.unwrap().path();
        let expected = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        assert!(expected.contains(";; after "), "{path:?} expects nothing");
        let today = with_todays_output(&expected);
        if today != expected && std::env::var_os("VRAM_RENEW").is_some() {
            fs::write(&path, &today).unwrap();
        } else if today != expected {
            println!("{} would now be:\n{today}", path.display());
            differing.push(path);
        }
        all += &today;
    }
    assert!(differing.is_empty(), "`VRAM_RENEW=1 cargo test` renews {differing:?}");
    for pass in Pass::value_variants().iter().filter_map(Pass::to_possible_value) {
        assert!(all.contains(&format!(";; after {}\n", pass.get_name())), "{pass:?} has no file");
    }
}
