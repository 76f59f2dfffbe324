//! C and Rust, as stock compilers build them, through the commands. `.ci/webassembly.sh` builds the
//! modules again, and names their folder in `VRAM_WASM_MODULES`.

#![cfg(feature = "std")]

mod calls;
mod programs;
mod reports;
mod sizes;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{env, fs};

use serde_json::{Value, json};
use tempfile::TempDir;

const VRAMASM: &str = env!("CARGO_BIN_EXE_vramasm");
const VRAMRUN: &str = env!("CARGO_BIN_EXE_vramrun");

const FOLDERS: [&str; 2] = ["tests/wasm/guests", "examples/webassembly"];

/// A source and its module, in a folder of their own.
struct Guest {
    name: String,
    folder: TempDir,
}

impl Guest {
    fn new(name: &str) -> Guest {
        Guest::with_module(name, name)
    }

    /// As built with optimisation, and without.
    fn both(name: &str) -> [Guest; 2] {
        [Guest::new(name), Guest::with_module(name, &format!("{name}-O0"))]
    }

    fn with_module(name: &str, module: &str) -> Guest {
        let guest = Guest { name: module.to_owned(), folder: tempfile::tempdir().unwrap() };
        let file = format!("{module}.wasm");
        let rebuilt = env::var_os("VRAM_WASM_MODULES").map(|it| Path::new(&it).join(&file));
        fs::copy(rebuilt.unwrap_or_else(|| find(&file)), guest.path(&format!("{name}.wasm")))
            .unwrap();
        fs::copy(find(&format!("{name}.s")), guest.path("main.s")).unwrap();
        guest
    }

    /// `source` imports the module with these `fields` as `m.wasm`.
    fn written(fields: &str, source: &str) -> Guest {
        let guest = Guest { name: source.to_owned(), folder: tempfile::tempdir().unwrap() };
        let text = format!("(module {fields})");
        let buffer = wast::parser::ParseBuffer::new(&text).unwrap();
        let module = wast::parser::parse::<wast::Wat>(&buffer).unwrap().encode().unwrap();
        fs::write(guest.path("m.wasm"), module).unwrap();
        fs::write(guest.path("main.s"), source).unwrap();
        guest
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn command(&self, program: &str, arguments: &[&str]) -> Output {
        Command::new(program).current_dir(&self.folder).args(arguments).output().unwrap()
    }

    /// What a command prints as it fails.
    #[track_caller]
    fn complaint(&self, program: &str, arguments: &[&str]) -> String {
        let output = self.command(program, arguments);
        assert!(!output.status.success(), "{output:?}");
        String::from_utf8(output.stderr).unwrap()
    }

    /// Builds an object, which must draw no warning, and gives its bytes.
    fn build(&self, options: &[&str]) -> u64 {
        let arguments = [&["main.s", "--request-bits", "1", "-o", "main.vram"], options].concat();
        let output = self.command(VRAMASM, &arguments);
        assert!(output.status.success() && output.stderr.is_empty(), "{}: {output:?}", self.name);
        fs::metadata(self.path("main.vram")).unwrap().len()
    }

    /// The verified result of the object that has been built.
    fn run(&self, input: &Value) -> Value {
        fs::write(self.path("input.json"), input.to_string()).unwrap();
        json_of(&self.command(VRAMRUN, &["main.vram", "--input", "input.json", "--json"]))
    }

    fn interpret(&self, input: &Value) -> Value {
        fs::write(self.path("input.json"), input.to_string()).unwrap();
        let arguments =
            ["main.s", "--plain", "--max-cost", "100000000", "--input", "input.json", "--json"];
        json_of(&self.command(VRAMRUN, &arguments))
    }

    #[track_caller]
    fn assert_gives(&self, input: &Value, outputs: &Value) {
        let expected = json!({"status": "halted", "outputs": outputs});
        assert_eq!(self.run(input), expected, "{} on {input}", self.name);
    }

    #[track_caller]
    fn assert_aborts(&self, input: &Value) {
        assert_eq!(self.run(input), json!({"status": "aborted"}), "{} on {input}", self.name);
    }
}

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn find(file: &str) -> PathBuf {
    let mut paths = FOLDERS.iter().map(|folder| in_project(folder).join(file));
    paths.find(|path| path.exists()).unwrap_or_else(|| panic!("there is no {file}"))
}

fn json_of(output: &Output) -> Value {
    serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("not JSON: {output:?}"))
}

fn bytes(hex: &str) -> Vec<u8> {
    (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap()).collect()
}
