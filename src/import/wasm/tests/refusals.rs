//! Modules that are refused, or damaged.

use fastrand::Rng;

use super::harness::{Imported, Script, assemble};
use crate::limits;

#[track_caller]
fn assert_refused(bytes: &[u8], cause: &str, remedy: &str) {
    let Err(error) = Imported::new(bytes) else { panic!("it is accepted") };
    let has_remedy = error.help.iter().any(|help| help.contains(remedy));
    assert!(error.message.contains(cause) && has_remedy, "{error:?}");
}

#[test]
fn a_feature_is_refused_by_name_with_the_flag_that_avoids_it() {
    for (fields, name, flag) in [
        ("(func (drop (v128.const i64x2 0 0)))", "SIMD", "-mno-simd128"),
        ("(func (local v128))", "SIMD", "-simd128"),
        ("(func (param v128))", "SIMD", "-simd128"),
        ("(memory 1 1 shared)", "threads", "-mno-atomics"),
        ("(memory 1) (func (drop (i32.atomic.load (i32.const 0))))", "threads", "-atomics"),
        ("(tag)", "exceptions", "-fno-exceptions"),
        ("(func (try_table))", "exceptions", "panic=abort"),
        ("(func try catch_all end)", "exceptions", "-fno-exceptions"),
        ("(type (struct))", "garbage collection", "-mno-gc"),
        ("(type (array i8))", "garbage collection", "-mno-gc"),
        ("(rec (type (func)) (type (func)))", "garbage collection", "-mno-gc"),
        ("(func (drop (ref.i31 (i32.const 0))))", "garbage collection", "-mno-gc"),
        ("(memory i64 1)", "64-bit addresses", "--target=wasm32"),
        ("(memory 1) (memory 1)", "several memories", "-mno-multimemory"),
        ("(func (return_call 0))", "tail calls", "-mno-tail-call"),
        ("(global i32 (i32.add (i32.const 1) (i32.const 1)))", "constant", "-mno-extended-const"),
        (r#"(import "env" "memory" (memory 1))"#, "the memory `env.memory`", "--import-memory"),
    ] {
        assert_refused(&assemble(&format!("(module {fields})")), name, flag);
    }
    assert_refused(b"\0asm\x0d\0\x01\0", "component", "wasm32-unknown-unknown");
}

#[test]
fn a_huge_module_is_refused() {
    assert_refused(&assemble("(module (memory 65536))"), "4294967296 bytes", "stack-size");
    assert_refused(&assemble("(module (table 9999999 funcref))"), "9999999 elements", "fewer");
    assert_refused(&vec![0; limits::WASM_MODULE_BYTES as usize + 1], "more than", "optimisation");
}

#[test]
fn a_small_module_that_stands_for_endless_assembly_is_refused() {
    let reads = String::from_iter((0..4000).map(|local| format!("local.get {local} drop ")));
    let (locals, calls) = ("i64 ".repeat(4000), "call 0 ".repeat(100_000));
    let text = format!("(module (func (export \"f\") (local {locals}) {reads} {calls}))");
    assert_refused(&assemble(&text), "assembly has more than", "optimisation");
}

/// The module has names and DWARF, in which damage is no error.
#[test]
fn a_damaged_module_is_refused_or_translated() {
    let whole = include_bytes!("../../../../examples/webassembly/kalman.wasm");
    let (mut random, mut accepted) = (Rng::with_seed(1), 0);
    for trial in 0..400 {
        let mut bytes = whole.to_vec();
        match trial % 4 {
            0 => bytes.truncate(random.usize(..whole.len())),
            _ => (0..3).for_each(|_| bytes[random.usize(..whole.len())] = random.u8(..)),
        }
        if let Ok(imported) = Imported::new(&bytes) {
            accepted += 1;
            if accepted % 8 == 0 {
                Script::new(&imported).assemble();
            }
        }
    }
    assert!((50..350).contains(&accepted), "{accepted}");
}
