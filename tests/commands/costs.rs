//! The tables of costs in the language reference, against what the assembler plans.

use std::fs;

use serde_json::Value;

use crate::support::{Folder, project_root};

const WIDTHS: [u32; 4] = [8, 16, 32, 64];

/// Each instruction of the reference's table that starts with `heading`, and its first `figures`.
fn documented(heading: &str, figures: usize) -> Vec<(String, Vec<u64>)> {
    let page = fs::read_to_string(project_root().join("docs/language.md")).unwrap();
    let (_, table) = page.split_once(heading).unwrap();
    let mut all = Vec::new();
    for row in table.lines().skip(2).take_while(|line| line.starts_with('|')) {
        let cells: Vec<_> = row.split('|').skip(1).map(str::trim).collect();
        let figures: Vec<u64> =
            cells[1..=figures].iter().map(|it| it.replace(',', "").parse().unwrap()).collect();
        let instructions = cells[0].split('`').skip(1).step_by(2);
        all.extend(instructions.map(|instruction| (instruction.to_owned(), figures.clone())));
    }
    assert!(!all.is_empty(), "{heading}");
    all
}

/// A field of the report on `line` of `source`, which is unrolled once.
fn planned(folder: &Folder, source: &str, line: u32, field: &str) -> u64 {
    folder.write("one.s", source);
    let report: Value = serde_json::from_str(&folder.output("vramasm one.s --emit json")).unwrap();
    let usage = report["lines"].as_array().unwrap().iter().find(|it| it["line"] == line).unwrap();
    assert_eq!(usage["unrolled"], 1, "{source}");
    usage[field].as_u64().unwrap()
}

#[test]
fn the_reference_gives_each_instructions_rows() {
    let (folder, costs) = (Folder::new(), documented("| Instruction | W = 8 |", WIDTHS.len()));
    let mnemonic = |instruction: &str| instruction.split(' ').next().unwrap().to_owned();
    let priced = Vec::from_iter(costs.iter().map(|(it, _)| mnemonic(it)));
    let explained = documented("| Instruction | Effect |", 0);
    let explained = Vec::from_iter(explained.iter().map(|(it, _)| mnemonic(it)));
    folder.write("one.s", "frobnicate x");
    let listed = folder.output("vramasm one.s --check --message-format short 2>&1 | cat");
    let all = listed.trim_end().split_once("the instructions are ").unwrap().1.split(", ");
    for name in all.filter(|&name| name != "MULT").map(str::to_owned) {
        // What these cost follows from their array.
        let takes_array =
            name == "RANK" || name == "GATES" || name.contains(|c: char| c.is_ascii_digit());
        assert!((priced.contains(&name) || takes_array) && explained.contains(&name), "{name}");
    }

    let outdated = costs.into_iter().filter_map(|(instruction, documented)| {
        let rows = WIDTHS.map(|width| {
            let start = format!(".width {width}\n.input a, x, w\n.output y, z\nLOAD a");
            planned(&folder, &format!("{start}\n{instruction}\nSTORE z\nHALT\nl: HALT"), 5, "rows")
        });
        (rows[..] != documented).then(|| format!("`{instruction}` takes {rows:?}"))
    });
    assert_eq!(Vec::from_iter(outdated), [""; 0]);
}

#[test]
fn the_reference_gives_the_bytes_of_tables_branches_and_merges_to_a_tenth() {
    let (folder, mut random) = (Folder::new(), fastrand::Rng::with_seed(1));
    folder.write("k.bin", Vec::from_iter((0..256 * 4).map(|_| random.u8(..))));
    let start = ".input a, x, i: u8, v[256], b[256]: u8\n.output y, z, s[256]\n\
                 .data k[256] = file(\"k.bin\")\nLOAD a";
    let costs = documented("| Instruction | Bytes, about |", 1).into_iter();
    let outdated = costs.filter_map(|(instruction, documented)| {
        let (before, after) = match instruction.starts_with("l:") {
            true => ("JMPN l\nLOAD x", ""),
            false => ("\n", "l: HALT"),
        };
        let source = format!("{start}\n{before}\n{instruction}\nSTORE z\nHALT\n{after}");
        let bytes = planned(&folder, &source, 7, "bytes");
        (bytes.abs_diff(documented[0]) > bytes / 10)
            .then(|| format!("`{instruction}` takes {bytes}"))
    });
    assert_eq!(Vec::from_iter(outdated), [""; 0]);
}
