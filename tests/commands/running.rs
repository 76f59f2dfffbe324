//! Inputs, outputs, traps and exit codes, in each way of running a program.

use crate::support::{Folder, GCD};

const RUNNERS: [&str; 3] = ["vramrun --plain divide.s", "vramrun divide.s", "vramrun divide.vram"];

fn folder_with_an_object() -> Folder {
    let folder = Folder::new();
    assert_eq!(folder.run("vramasm divide.s").exits(0).prints("").stderr, "");
    folder
}

#[test]
fn every_input_form_gives_the_same_result() {
    let folder = folder_with_an_object();
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    folder.write("x.json", r#"{"b": 4, "a": -45}"#);
    folder.write("X.JSON", utf16("\u{feff}{\"a\": -45,\r\n\"b\": 4}"));
    folder.write("x.txt", b"-45\xa04");
    folder.write("X.CSV", "\u{feff}\"b\";\"a\"\r\n\r\n\"4\";\"-45\"\r\n");
    folder.write("x.bin", [-45i32, 4].map(i32::to_le_bytes).concat());
    folder.write("words.txt", folder.read("x.bin"));
    for runner in RUNNERS {
        for input in [
            "--set b=4 --set a=-45",
            "--input x.json",
            "--input X.JSON",
            "--input x.txt",
            "--input X.CSV",
            "--input x.bin",
            "--input words.txt --input-format raw",
            "--input - --input-format json < x.json",
        ] {
            folder.run(&format!("{runner} {input}")).exits(0).prints("q = -11\n");
        }
        let piped = format!("cat x.bin | {runner} --input /dev/stdin --input-format raw");
        folder.run(&piped).exits(0).prints("q = -11\n");
    }
}

#[test]
fn a_fault_in_the_input_names_the_file_and_the_value() {
    let folder = folder_with_an_object();
    folder.write("x.csv", "a,b\n\"1,234\",5");
    folder.write("x.bin", [0; 7]);
    for runner in RUNNERS {
        let run = |input: &str| folder.run(&format!("{runner} {input}")).exits(1).prints("");
        run("--input x.csv").says("x.csv: line 2: the value `1,234` for `a`");
        run("--input x.bin").says("x.bin: expected 8 bytes").says("found 7 bytes");
        run("--input absent.json").says("absent.json");
        run("--input /dev/zero --input-format raw").says("/dev/zero");
        run("--set a=1").says("`b` is missing");
        run("--set a=1 --set b=4294967296").says("`b` does not fit 32 bits");
        run("").says("--set");
    }
}

#[test]
fn outputs_come_as_json_and_in_hex() {
    let folder = folder_with_an_object();
    for runner in RUNNERS {
        let run = |flags: &str| folder.run(&format!("{runner} --set a=-45 --set b=4 {flags}"));
        run("--hex").prints("q = 0xfffffff5\n");
        run("--json").prints("{\"status\": \"halted\", \"outputs\": {\"q\": -11}}\n");
        run("--json --hex")
            .prints("{\"status\": \"halted\", \"outputs\": {\"q\": \"0xfffffff5\"}}\n");
    }
}

#[test]
fn a_trap_exits_3_and_points_at_its_line() {
    let folder = folder_with_an_object();
    for runner in RUNNERS {
        let command = format!("{runner} --set a=1 --set b=0");
        folder.run(&command).exits(3).prints("").says("division-by-zero").says("divide.s:4");
        folder.run(&(command + " --json")).exits(3).prints("{\"status\": \"division-by-zero\"}\n");
    }
}

#[test]
fn the_evaluator_exits_0_after_a_trap_and_the_verifier_3_or_4() {
    let folder = folder_with_an_object();
    folder.output("vramctl encode divide.key --set a=1 --set b=0 -o x.req");
    folder.run("vramrun divide.vram --input x.req -o y.res").exits(0).prints("");
    folder.run("vramctl verify divide.key y.res").exits(3).prints("").says("division-by-zero");
    let mut response = folder.read("y.res");
    *response.last_mut().unwrap() ^= 1;
    folder.write("y.res", response);
    folder.run("vramctl verify divide.key y.res --json").exits(4).prints("");
}

#[test]
fn the_three_parties_work_through_pipes() {
    let folder = folder_with_an_object();
    let script = "echo 9 2 | vramctl encode divide.key --input - --input-format text -o - \
        | vramrun divide.vram --input - -o - | cat > y.res && vramctl verify divide.key - < y.res";
    folder.run(script).exits(0).prints("q = 4\n");
}

#[test]
fn a_plain_run_has_the_assemblers_budget() {
    let folder = Folder::new();
    // Three instructions, 13 for each of the two laps, the last test and the HALT.
    let gcd = "vramrun --plain gcd.s --set a=168 --set b=32";
    folder.run(&format!("{gcd} --max-cost 31 --stats")).prints("g = 8\n").says("31");
    folder.run(&format!("{gcd} --max-cost 30")).exits(3).says("out-of-budget");

    let countdown = |start| format!(".input n\nLOAD {start}\nl: JMPZ e\nSUB #1\nJMP l\ne: HALT\n");
    folder.write("open.s", countdown("n"));
    folder.run("vramrun --plain open.s --set n=3332").exits(0).says("warning");
    folder.run("vramrun --plain open.s --set n=3333").exits(3).says("out-of-budget");
    folder.write("counted.s", countdown("#20000"));
    folder.run("vramrun --plain counted.s --set n=0").exits(0).prints("r = 0\n");
}

#[test]
fn a_trace_and_statistics_go_to_standard_error() {
    let folder = folder_with_an_object();
    let traced = folder.run("vramrun --plain divide.s --set a=9 --set b=2 --trace");
    let trace = traced.exits(0).prints("q = 4\n").says("divide.s:4").says("DIV b").stderr;
    assert_eq!(trace.lines().count(), 4);

    let whole = format!("of {}", folder.read("divide.vram").len());
    let run = folder.run("vramrun divide.vram --set a=9 --set b=2 --stats");
    run.prints("q = 4\n").says("segments opened").says("bytes read").says(&whole);
}

#[test]
fn a_source_may_be_saved_in_utf16_with_an_upper_case_extension() {
    let folder = Folder::new();
    let source = GCD.replace('\n', "\r\n").replace(" g", " größter");
    folder.write("GCD.S", source.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>());
    folder.run("vramrun GCD.S --set a=168 --set b=32").exits(0).prints("größter = 8\n");
}

#[test]
fn a_chain_starts_from_init_in_any_input_format() {
    for (name, contents, flags) in [
        ("start.json", r#"{"total": 100, "spare": [0, 20]}"#, ""),
        ("start.csv", "spare,total\n0,100\n20,", ""),
        ("start", "100 0 20", "--input-format text"),
    ] {
        let folder = Folder::new();
        folder.write(name, contents);
        folder.output(&format!("vramasm deposit.s --chain db.chain --init {name} {flags}"));
        folder.run("vramrun deposit.vram --state db.state --set x=3").exits(0).prints("r = 123\n");
    }
    let folder = Folder::new();
    let short = "echo 1 2 > short.txt; vramasm deposit.s --chain db.chain --init short.txt";
    folder.run(short).exits(1).says("short.txt").says("`spare[1]` is missing");
    assert!(!folder.path("db.chain").exists());
}

#[test]
fn the_programs_of_a_chain_may_compose_an_accent_differently() {
    let folder = Folder::new();
    let adding =
        |name: &str| format!(".persist {name} = 5\nLOAD {name}\nADD #1\nSTORE {name}\nHALT");
    for (number, name) in ["d\u{e9}bit", "de\u{301}bit"].into_iter().enumerate() {
        folder.write("add.s", adding(name));
        folder.output(&format!("vramasm add.s --chain db.chain -o {number}.vram"));
        let output = folder.output(&format!("vramrun {number}.vram --state db.state"));
        assert_eq!(output, format!("r = {}\n", 6 + number));
    }
    folder.write("add.s", adding("d\u{e9}bit") + "\n.persist de\u{301}bit");
    folder.run("vramasm add.s --chain db.chain").exits(1).says("no persistent");
}

#[test]
fn the_cost_of_a_plain_run_is_the_least_budget_that_it_fits() {
    let folder = Folder::new();
    folder.write("sum.s", ".input x\nLOAD x\n.for i, 0, 5\nADD #i\n.endfor\nHALT");
    let run = |flags: &str| folder.run(&format!("vramrun --plain sum.s --set x=1 {flags}"));
    run("--stats").exits(0).prints("r = 11\n").says("instructions executed: 7\n");
    run("--max-cost 7").exits(0);
    run("--max-cost 6").exits(3);
}

#[test]
fn a_run_of_a_source_says_which_index_was_out_of_range() {
    let folder = Folder::new();
    folder.write("m.s", ".input i, m[2][3]\nLOAD m[1][i + 1]\nHALT");
    for flags in ["", "--plain"] {
        let script =
            format!("vramrun m.s --set i=8 --set m=1,2,3,4,5,6 --message-format short {flags}");
        folder.run(&script).exits(3).says("m.s:2:").says("the index is 9, but");
    }
}
