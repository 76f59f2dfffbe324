//! How large objects and messages are. The programs are plain counted loops without types, so the
//! planner has to find each saving by itself.

#![cfg(feature = "std")]

mod arithmetic;
mod arrays;
mod expected;
mod network;
mod released;
mod requests;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::{Value, json};
use tempfile::NamedTempFile;

use self::expected::assert_as_expected;

/// In bytes, as the plan gives them.
#[derive(Debug, serde::Deserialize)]
struct Sizes {
    #[serde(rename = "bytes")]
    object: u64,
    #[serde(rename = "request_bytes")]
    request: u64,
    #[serde(rename = "response_bytes")]
    response: u64,
}

impl Sizes {
    fn of(source: &Path, options: &[&str]) -> Sizes {
        let mut command = Command::new(env!("CARGO_BIN_EXE_vramasm"));
        let analysis = json_from(command.arg(source).args(["--emit", "json"]).args(options));
        serde_json::from_value(analysis).unwrap()
    }
}

#[track_caller]
fn assert_at_most(bytes: u64, bound: u64) {
    assert!(bytes <= bound, "{bytes} bytes are more than {bound}");
}

/// Checks the object's size, and that this small object still gives the right outputs.
#[track_caller]
fn assert_size_and_outputs(source: &Path, input: Value, outputs: Value) {
    assert_as_expected(Sizes::of(source, &[]).object);
    let input = written(".json", &input.to_string());
    let mut command = Command::new(env!("CARGO_BIN_EXE_vramrun"));
    let result = json_from(command.arg(source).args(["--json", "--input"]).arg(input.path()));
    assert_eq!(result, json!({"status": "halted", "outputs": outputs}));
}

fn json_from(command: &mut Command) -> Value {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

fn written(suffix: &str, text: &str) -> NamedTempFile {
    let file = NamedTempFile::with_suffix(suffix).unwrap();
    fs::write(&file, text).unwrap();
    file
}

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn program(name: &str) -> PathBuf {
    in_project(&format!("tests/sizes/programs/{name}.s"))
}
