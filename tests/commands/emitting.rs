//! `vramasm --emit`.

use std::fs;

use serde_json::Value;

use crate::support::{Folder, project_root, shell};

const MACROS: &str = "\
.input a, i, v[4]
.include \"square.inc\"
        LOAD a
        JMPZ done
        square
        ADD v[i]
        square
done:   HALT
";

fn folder_with_macros() -> Folder {
    let folder = Folder::new();
    folder.write("macros.s", MACROS);
    folder.write("square.inc", ".data t\n.macro square\nSTORE t\nMUL t\n.endm\n");
    folder
}

fn analysis(folder: &Folder, arguments: &str) -> Value {
    serde_json::from_str(&folder.output(&format!("vramasm {arguments} --emit json"))).unwrap()
}

/// The cells under the heading `bytes`, which is aligned on the right as they are.
fn bytes_column(listing: &str) -> Vec<&str> {
    let end = listing.find("bytes").unwrap() + "bytes".len();
    let (table, _) = listing.split_once("total\n").unwrap();
    let cells = table.lines().filter_map(|line| line.get(..end)?.rsplit(' ').next());
    cells.filter(|cell| !matches!(*cell, "" | "bytes")).collect()
}

fn number(cell: &str) -> Option<u64> {
    cell.replace(',', "").parse().ok()
}

#[test]
fn the_sizes_are_those_of_the_files_and_the_lines_add_up_to_them() {
    let folder = folder_with_macros();
    for (name, input) in [("gcd", "12 18"), ("macros", "3 1 5 6 7 8")] {
        folder.write("x.txt", input);
        folder.output(&format!(
            "vramasm {name}.s && vramctl encode {name}.key -i x.txt -o {name}.req && \
             vramrun {name}.vram -i {name}.req -o {name}.res"
        ));
        let size = |extension| folder.read(&format!("{name}.{extension}")).len() as u64;
        let analysis = analysis(&folder, &format!("{name}.s"));
        for (field, file) in
            [("bytes", "vram"), ("request_bytes", "req"), ("response_bytes", "res")]
        {
            assert_eq!(analysis[field], size(file), "{name}: {field}");
        }
        let lines = analysis["lines"].as_array().unwrap().iter().map(|line| &line["bytes"]);
        let parts = lines.chain([&analysis["other_bytes"]]).map(|bytes| bytes.as_u64().unwrap());
        assert_eq!(parts.sum::<u64>(), size("vram"));

        let listing = folder.output(&format!("vramasm {name}.s --emit listing"));
        let mut parts: Vec<_> = bytes_column(&listing).into_iter().filter_map(number).collect();
        assert_eq!(parts.pop(), Some(size("vram")), "{listing}");
        assert_eq!(parts.iter().sum::<u64>(), size("vram"), "{listing}");
    }
}

#[test]
fn a_macros_bytes_are_counted_in_its_body_and_shown_at_each_use() {
    let folder = folder_with_macros();
    let lines = &analysis(&folder, "macros.s")["lines"];
    let multiply = lines.as_array().unwrap().last().unwrap();
    assert_eq!((&multiply["file"], &multiply["line"]), (&"square.inc".into(), &4.into()));
    assert_eq!(multiply["unrolled"], 2);
    let listing = folder.output("vramasm macros.s --emit listing");
    let in_parentheses = |cell: &str| number(cell.strip_prefix('(')?.strip_suffix(')')?);
    let uses: Vec<_> = bytes_column(&listing).into_iter().filter_map(in_parentheses).collect();
    assert_eq!(uses.len(), 2, "{listing}");
    assert_eq!(multiply["bytes"], uses[0] + uses[1]);
}

#[test]
fn an_object_too_large_to_build_can_still_be_seen() {
    let folder = Folder::new();
    let large = "large.s";
    folder.write(
        large,
        ".width 64\n.input a, b\nLOAD b\n.for _, 0, 100_000\nXOR a\nDIV b\n.endfor\nHALT",
    );
    folder.run(&format!("vramasm {large}")).exits(1).says("4.00 GiB").says("--emit listing");
    assert!(analysis(&folder, large)["bytes"].as_u64().unwrap() > 4 << 30);
    folder.run("vramasm gcd.s --emit json --max-size 5kB").exits(1).says("5.00 kB");
}

#[test]
fn the_picture_in_the_docs_is_what_the_command_draws() {
    let command = "vramasm examples/gcd.s --emit svg";
    let drawn = shell(command, project_root()).output().unwrap().stdout;
    let kept = fs::read(project_root().join("docs/gcd.svg")).unwrap();
    assert!(drawn == kept, "look at the new picture: {command} -o docs/gcd.svg");
}

#[test]
fn a_picture_folds_laps_and_stays_small_whatever_the_program() {
    let folder = Folder::new();
    let skip = |at| format!("LOAD a\nSUB #{at}\nJMPN l{at}\nSTORE t\nl{at}:\n");
    let node = |at| format!("l{at}: SUB #{at}\nJMPN l{}\nJMP l{}\n", 2 * at, 2 * at + 1);
    let leaf = |at| format!("l{at}: ADD #{at}\nHALT\n");
    let in_a_row = (0..2000).map(skip).collect::<String>() + "LOAD t\nHALT";
    let side_by_side: String = (1..512).map(node).chain((512..1024).map(leaf)).collect();
    let straight = "ADD a\n".repeat(5000) + "HALT";
    for (name, code) in [("row", in_a_row), ("tree", side_by_side), ("straight", straight)] {
        folder.write(&format!("{name}.s"), format!(".input a\n.data t\nLOAD a\n{code}"));
    }
    for (arguments, caption) in [
        ("gcd.s --max-cost 130000", ">9,997<"),
        ("row.s", "more segments"),
        ("tree.s", "no room to draw"),
        ("straight.s", "4,999 ticks"),
    ] {
        let picture = folder.output(&format!("vramasm {arguments} --emit svg")).replace('\n', "");
        assert!(picture.contains(caption), "{arguments}\n{picture}");
        assert!(picture.len() < 100_000, "{arguments}: {} bytes", picture.len());
    }
}

#[test]
fn users_text_stays_text() {
    let folder = Folder::new();
    let name = "<a> & \"b\\n\".s";
    folder.write(name, ".input a\nLOAD a\nDIV #1<<1\nJMPZ l ; \"]; x [\\N &lt;\nl: HALT\n");
    let emit = |form| folder.output(&format!("vramasm '{name}' --emit {form}"));
    assert_eq!(analysis(&folder, &format!("'{name}'"))["branches"][0]["file"], name);
    assert!(emit("svg").contains("&lt;a&gt; &amp; ") && !emit("svg").contains("<a>"));
    assert!(emit("dot").contains(r#"JMPZ l ; \"]; x [\\N &amp;lt;\l""#));
}
