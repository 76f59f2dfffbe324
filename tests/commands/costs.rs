//! The table of costs in the language reference, against what the assembler plans.

use std::fs;

use serde_json::Value;

use crate::support::{Folder, project_root};

const WIDTHS: [u32; 4] = [8, 16, 32, 64];

/// Each instruction of the table, and its rows at each width.
fn documented() -> Vec<(String, Vec<u64>)> {
    let page = fs::read_to_string(project_root().join("docs/language.md")).unwrap();
    let (_, table) = page.split_once("| Instruction | W = 8 | 16 | 32 | 64 |").unwrap();
    let mut costs = Vec::new();
    for row in table.lines().skip(2).take_while(|line| line.starts_with('|')) {
        let cells: Vec<_> = row.split('|').skip(1).map(str::trim).collect();
        let rows: Vec<u64> =
            cells[1..5].iter().map(|it| it.replace(',', "").parse().unwrap()).collect();
        let instructions = cells[0].split('`').skip(1).step_by(2);
        costs.extend(instructions.map(|instruction| (instruction.to_owned(), rows.clone())));
    }
    costs
}

#[test]
fn the_reference_gives_each_instructions_rows() {
    let (folder, costs) = (Folder::new(), documented());
    for mnemonic in
        "LOAD STORE ADD SUB MUL DIV MOD AND OR XOR SHL SHR JMP JMPZ JMPN HALT".split(' ')
    {
        assert!(costs.iter().any(|(it, _)| it.split(' ').next() == Some(mnemonic)), "{mnemonic}");
    }
    for (instruction, documented) in costs {
        let planned = WIDTHS.map(|width| {
            let declarations =
                format!(".width {width}\n.input a, x, i, v[64]\n.output y, z, s[64]");
            folder
                .write("one.s", format!("{declarations}\nLOAD a\n{instruction}\nl: STORE z\nHALT"));
            let analysis = folder.output("vramasm one.s --emit json");
            let line = &serde_json::from_str::<Value>(&analysis).unwrap()["lines"][1];
            assert_eq!((&line["line"], &line["unrolled"]), (&5.into(), &1.into()));
            line["rows"].as_u64().unwrap()
        });
        assert_eq!(planned[..], documented, "{instruction}");
    }
}
