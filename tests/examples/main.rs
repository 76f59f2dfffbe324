//! Each program in `examples/` against an independent implementation, plain and garbled.

#![cfg(feature = "std")]

mod arrays;
mod blocks;
mod circuits;
mod devices;
mod images;
mod numbers;
mod searches;

use serde_json::{Value, json};
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};
use tempfile::TempDir;

const VRAMASM: &str = env!("CARGO_BIN_EXE_vramasm");
const VRAMRUN: &str = env!("CARGO_BIN_EXE_vramrun");

/// An example, and an object built from it.
struct Example {
    /// Its path, and any options that go with that.
    source: Vec<String>,
    folder: TempDir,
}

impl Example {
    /// Builds it, and checks that it draws no warning and stays within `most_bytes`.
    fn build(name: &str, most_bytes: u64) -> Example {
        Example::build_with(name, &[], most_bytes)
    }

    fn build_with(name: &str, options: &[&str], most_bytes: u64) -> Example {
        let options = options.iter().map(|&option| option.to_owned());
        let source = [format!("examples/{name}.s")].into_iter().chain(options).collect();
        let example = Example { source, folder: tempfile::tempdir().unwrap() };
        let analysis = json_of(&succeed(VRAMASM, &example.source_and(&["--emit", "json"])));
        let bytes = analysis["bytes"].as_u64().unwrap();
        assert!(bytes <= most_bytes, "{name} takes {bytes} bytes");
        succeed(VRAMASM, &example.source_and(&["-o", &example.path("object.vram")]));
        assert_eq!(fs::metadata(example.path("object.vram")).unwrap().len(), bytes);
        example
    }

    fn source_and<'a>(&'a self, more: &[&'a str]) -> Vec<&'a str> {
        self.source.iter().map(String::as_str).chain(more.iter().copied()).collect()
    }

    fn path(&self, name: &str) -> String {
        self.folder.path().join(name).into_os_string().into_string().unwrap()
    }

    fn assert_gives(&self, input: Value, outputs: Value) {
        self.assert_ends(input, json!({"status": "halted", "outputs": outputs}));
    }

    fn assert_ends(&self, input: Value, result: Value) {
        let (file, object) = (self.path("input.json"), self.path("object.vram"));
        fs::write(&file, input.to_string()).unwrap();
        let plain = run(VRAMRUN, &self.source_and(&["--plain", "--input", &file, "--json"]));
        assert_eq!(json_of(&plain), result, "plain, on {input}");
        let garbled = run(VRAMRUN, &[&object, "--input", &file, "--json"]);
        assert_eq!(json_of(&garbled), result, "garbled, on {input}");
    }
}

fn root() -> PathBuf {
    env!("CARGO_MANIFEST_DIR").into()
}

fn run(program: &str, arguments: &[&str]) -> Output {
    Command::new(program).current_dir(root()).args(arguments).output().unwrap()
}

/// Runs a command that must succeed without a warning.
fn succeed(program: &str, arguments: &[&str]) -> Output {
    let output = run(program, arguments);
    assert!(output.status.success() && output.stderr.is_empty(), "{arguments:?}: {output:?}");
    output
}

fn json_of(output: &Output) -> Value {
    serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("not JSON: {output:?}"))
}

#[test]
fn each_example_says_how_to_run_it_and_what_that_prints() {
    let paths = fs::read_dir(root().join("examples")).unwrap().map(|entry| entry.unwrap().path());
    let paths = paths
        .chain(["digits/digits.s", "match/match.s"].map(|it| root().join("examples").join(it)));
    let sources: Vec<_> = paths.filter(|path| path.extension() == Some("s".as_ref())).collect();
    assert!(sources.len() > 1);
    for source in sources {
        succeed(VRAMASM, &[source.to_str().unwrap(), "--fmt", "--check"]);
        let text = fs::read_to_string(&source).unwrap();
        let (_, transcript) = text.split_once("; $ vramrun ").expect("a line on how to run it");
        let mut lines = transcript.lines();
        let arguments: Vec<_> = lines.next().unwrap().split(' ').collect();
        assert_eq!(root().join(arguments[0]), source);
        let shown: Vec<_> = lines.map_while(|line| line.strip_prefix("; ")).collect();
        let printed = String::from_utf8(succeed(VRAMRUN, &arguments).stdout).unwrap();
        assert_eq!(printed.lines().collect::<Vec<_>>(), shown);
    }
}
