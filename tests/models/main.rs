//! TensorFlow Lite models through the commands.
//!
//! `samples/` has models from `.ci/models.sh --save`, named by kind and seed, with TFLite Micro's
//! answers. `.ci/models/unusual.py` writes `unusual/`.

#![cfg(feature = "std")]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::{Value, json};

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/models")
}

/// Runs a model, or a source that finds the model as `model.tflite`.
fn run(model: &[u8], source: Option<&str>, input: &Value, options: &[&str]) -> Output {
    let scratch = tempfile::tempdir().unwrap();
    fs::write(scratch.path().join("model.tflite"), model).unwrap();
    fs::write(scratch.path().join("input.json"), input.to_string()).unwrap();
    let text = format!(".import model, \"model.tflite\"\n{}\nHALT\n", source.unwrap_or(""));
    fs::write(scratch.path().join("main.s"), text).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_vramrun"));
    command.arg(source.map_or("model.tflite", |_| "main.s")).args(options);
    command.args(["--input", "input.json", "--json"]).current_dir(&scratch).output().unwrap()
}

fn read(name: &str) -> Vec<u8> {
    fs::read(folder().join(name).with_extension("tflite")).unwrap()
}

fn cases(name: &str) -> Vec<Value> {
    serde_json::from_slice(&fs::read(folder().join(name).with_extension("json")).unwrap()).unwrap()
}

fn outputs(ran: &Output) -> Value {
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
    serde_json::from_slice::<Value>(&ran.stdout).unwrap()["outputs"].take()
}

#[track_caller]
fn assert_refused(ran: &Output, phrases: &[&str]) {
    let said = String::from_utf8_lossy(&ran.stderr);
    assert!(
        !ran.status.success() && !said.contains("panicked") && !said.contains('\x1b'),
        "{said}"
    );
    assert!(phrases.iter().all(|phrase| said.contains(phrase)), "{said}");
}

fn samples() -> Vec<String> {
    let paths = fs::read_dir(folder().join("samples")).unwrap().map(|it| it.unwrap().path());
    let models = paths.filter(|path| path.extension() == Some("tflite".as_ref()));
    let names = Vec::from_iter(models.map(|path| path.to_str().unwrap().to_owned()));
    assert!(names.len() > 35);
    names
}

#[test]
fn each_sample_gives_the_answers_of_tflite_micro() {
    for name in samples() {
        for (number, case) in cases(&name).iter().enumerate() {
            let options = if number == 0 { &[][..] } else { &["--plain"] };
            let ran = run(&read(&name), None, &case["inputs"], options);
            assert_eq!(outputs(&ran), case["outputs"], "{name}, case {number}");
        }
    }
}

/// Declares a sample's one input as `x`, and its one output as `y`.
fn declarations(case: &Value) -> String {
    let length = |values: &Value| values.as_array().unwrap().len();
    let (x, y) = (length(&case["inputs"]["input"]), length(&case["outputs"]["output"]));
    format!(".input x[{x}]: i8\n.output y[{y}]: i8")
}

#[test]
fn width_32_serves_unless_a_layer_needs_more() {
    let at_width = |name: &str, width: u32| {
        let case = cases(name).remove(0);
        let source = format!(".width {width}\n{}\nCALL model, x, y", declarations(&case));
        let ran = run(&read(name), Some(&source), &json!({"x": case["inputs"]["input"]}), &[]);
        (ran, json!({"y": case["outputs"]["output"]}))
    };
    let (ran, expected) = at_width("samples/conv_2d-7", 32);
    assert_eq!(outputs(&ran), expected);
    assert_refused(&at_width("samples/conv_2d-7", 16).0, &["16 bits are too few", "`.width`"]);
    assert_refused(&at_width("samples/conv_2d-6", 32).0, &["too few for layer 0 (CONV_2D)"]);
    assert_refused(&at_width("samples/softmax-2", 32).0, &["too few for layer 0 (SOFTMAX)"]);
}

#[test]
fn a_call_keeps_the_accumulator_and_takes_any_shape() {
    let source = ".input x[3][1]: i8\n.output y[2][3]: i8, kept\nLOAD #77\n\
        CALL model, x, y[0]\nCALL model, x, y[1]\nCALL model, y[1], y[1]\nSTORE kept";
    let ran = run(&read("unusual/float_edges"), Some(source), &json!({"x": [0, 11, 99]}), &[]);
    assert_eq!(outputs(&ran), json!({"y": [[-11, 1, 5], [-11, -11, -11]], "kept": 77}));
}

#[test]
fn arguments_that_do_not_fit_are_refused() {
    let usage = "`input[3]: i8`, `output[3]: i8`";
    for (arguments, phrase) in [
        ("x", "the call has 1 argument"),
        ("long, y", "input has 3 elements, and this has 4"),
        ("x, unsigned", "output is i8, and this is u8"),
        ("untyped, y", "input is i8, and this has no type"),
        ("y, x", "cannot be stored to"),
    ] {
        let source = format!(
            ".input x[3]: i8\n.data y[3]: i8, long[4]: i8, unsigned[3]: u8, untyped[3]\n\
             CALL model, {arguments}"
        );
        let ran = run(&read("unusual/float_edges"), Some(&source), &json!({}), &[]);
        assert_refused(&ran, &[phrase, usage]);
    }
}

#[test]
fn floats_at_the_edges_become_bytes_whose_scales_are_told() {
    // They stand for -5, 1/2 and 44.5, and the layer clamps to ±1.
    let ran = run(&read("unusual/float_edges"), None, &json!({"input": [0, 11, 99]}), &[]);
    assert_eq!(outputs(&ran), json!({"output": [-11, 1, 5]}));
    let said = String::from_utf8_lossy(&ran.stderr);
    assert!(said.contains("input is float32, and is i8 here, with scale 0.5 and zero point 10"));
    assert!(said.contains("output is float32, and is i8 here, with scale 0.125 and zero point -3"));
}

#[test]
fn a_place_may_have_64_bits_and_the_first_of_equals_wins() {
    let ran = run(&read("unusual/long_place"), None, &json!({"input": [-9, 4, 7, -128, 7]}), &[]);
    assert_eq!(outputs(&ran), json!({"output": [2]}));
}

#[test]
fn blocks_are_padded_with_the_zero_point() {
    let ran = run(&read("unusual/padded_blocks"), None, &json!({"input": [1, 2, 3]}), &[]);
    assert_eq!(outputs(&ran), json!({"output": [-7, 1, 3, -7, 2, -7]}));
}

#[test]
fn other_operators_and_types_are_refused_by_name() {
    for (name, phrases) in [
        ("other_operators", &["CUSTOM `mine", "GELU, HARD_SWISH are not supported", "CONV_2D"][..]),
        ("all_floats", &["FLOAT32", "TFLITE_BUILTINS_INT8"]),
        ("float_inside", &["layer 0 (DEQUANTIZE)", "FLOAT32", "TFLITE_BUILTINS_INT8"]),
        ("open_batch", &["layer 0 (SPACE_TO_BATCH_ND)", "left open", "batch_size=1"]),
        ("int16", &["layer 0 (QUANTIZE)", "INT16", "TFLITE_BUILTINS_INT8"]),
    ] {
        assert_refused(&run(&read(&format!("unusual/{name}")), None, &json!({}), &[]), phrases);
    }
}

#[test]
fn a_model_that_is_cut_short_is_called_damaged() {
    let model = read("samples/conv_2d-7");
    for length in [8, 40, model.len() / 2] {
        assert_refused(&run(&model[..length], None, &json!({}), &[]), &["the model is damaged"]);
    }
}
