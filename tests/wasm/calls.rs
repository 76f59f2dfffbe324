//! What `CALL` gives a module, and what it takes back.

use serde_json::json;

use crate::{Guest, VRAMASM};

#[test]
fn an_array_has_the_elements_of_its_type_and_an_input_is_not_copied_back() {
    let module = r#"(memory 1) (func (export "f") (param $from i32) (param $to i32)
        (i64.store (local.get $to) (i64.load (local.get $from)))
        (i64.store (local.get $from) (i64.const 0)))"#;
    let source = r#".input a[2][2]: i12
        .output b[8]: u8, wide[1]: i40, first: i12, kept
        .import f, "m.wasm"
        LOAD #77
        CALL f, a, b
        CALL f, a, wide
        STORE kept
        LOAD a[0][0]
        STORE first
        HALT"#;
    let guest = Guest::written(module, source);
    guest.build(&[]);
    let b = [0xFE, 0xFF, 0x02, 0x01, 0x03, 0, 0x04, 0];
    let outputs = json!({"b": b, "wide": [0x03_0102_FFFE_i64], "first": -2, "kept": 77});
    guest.assert_gives(&json!({"a": [[-2, 0x102], [3, 4]]}), &outputs);
}

#[test]
fn imports_share_an_instance_that_starts_once() {
    let module = r#"(global $g (mut i32) (i32.const 1)) (start $double)
        (func $double (export "twice") (global.set $g (i32.shl (global.get $g) (i32.const 1))))
        (func (export "less") (param i32) (result i32 i64)
            (i32.sub (global.get $g) (local.get 0)) (i64.const 9))"#;
    let source = r#".input x: u8
        .output first, second, in_r
        .import double, "m.wasm", "twice"
        .import less, "m.wasm"
        CALL double
        CALL double
        CALL less, x, first, second
        STORE in_r
        HALT"#;
    let guest = Guest::written(module, source);
    guest.build(&[]);
    guest.assert_gives(&json!({"x": 10}), &json!({"first": -2, "second": 9, "in_r": -2}));
}

#[test]
fn a_module_that_takes_all_its_memory_does_not_overwrite_the_copies() {
    let module = r#"(memory 16 32 (pagesize 1)) (func (export "f") (param i32 i32) (result i32)
        (drop (memory.grow (i32.const 8)))
        (memory.fill (i32.const 0) (i32.const 1) (memory.size))
        (i32.add (i32.load8_u (local.get 0)) (i32.load8_u (local.get 1))))"#;
    let source = ".input a[1]: u8, at: u6\n.import f, \"m.wasm\"\nCALL f, a, at\nHALT";
    let guest = Guest::written(module, source);
    guest.build(&[]);
    guest.assert_gives(&json!({"a": [40], "at": 23}), &json!({"r": 41}));
    for at in [24, 31, 33] {
        assert_eq!(guest.run(&json!({"a": [40], "at": at}))["status"], "index-out-of-range");
    }
}

#[test]
fn an_imported_function_is_an_error_only_if_a_run_can_reach_it() {
    let module = r#"(import "env" "log" (func $log))
        (func (export "f") (param i32) (result i32) (if (local.get 0) (then (call $log))) (i32.const 3))"#;
    let source = |flag| format!(".input _x: u1\n.import f, \"m.wasm\"\nCALL f, {flag}\nHALT");
    let quiet = Guest::written(module, &source("#0"));
    quiet.build(&[]);
    quiet.assert_gives(&json!({"_x": 1}), &json!({"r": 3}));
    let message = Guest::written(module, &source("_x")).complaint(VRAMASM, &["main.s"]);
    assert!(message.contains("can reach the imported function `env.log`"), "{message}");
}

#[test]
fn a_call_that_does_not_fit_is_explained() {
    let module = r#"(memory 1) (func (export "f") (param i32 f64))"#;
    for (lines, words) in [
        ("CALL f, x", "`f` takes 2 arguments, and is given 1"),
        ("CALL f, plain, x", "this array has no type"),
        ("CALL f, x, bytes", "this parameter is none"),
        ("CALL f, x, single", "this float is not of the type"),
        (".import g, \"m.wasm\"", "it exports `f`"),
        (".width 32", "words of 64 bits"),
    ] {
        let declarations = ".input x, single: f32, plain[2], bytes[2]: u8\n.import f, \"m.wasm\"";
        let guest = Guest::written(module, &format!("{declarations}\n{lines}\nHALT"));
        let message = guest.complaint(VRAMASM, &["main.s"]);
        assert!(message.contains(words), "{message}");
    }
}
