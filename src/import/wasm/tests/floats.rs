//! Each instruction on floats against wasmi, on operands that are made to be hard.

use fastrand::Rng;
use wasmparser::ValType;

use super::engine::Reference;
use super::harness::{Imported, Invocation, Script, assemble};
use crate::machine::Status;

/// A word that is often at an edge of its type. A reference is null.
pub fn operand(ty: ValType, random: &mut Rng) -> u64 {
    let runs_of_ones = |random: &mut Rng| (!0 >> random.u32(..64)) ^ (!0_u64 << random.u32(..64));
    let bits = match random.u8(..6) {
        0 => random.u64(..),
        1 => random.u64(..) << random.u32(..64),
        2 => runs_of_ones(random),
        3 => !runs_of_ones(random),
        4 => random.i64(-2..3) as u64,
        _ => random.u64(..64),
    };
    let (exponent_bits, fraction_bits) = match ty {
        ValType::I32 | ValType::I64 => return bits,
        ValType::F32 => (8, 23),
        ValType::F64 => (11, 52),
        _ => return 0,
    };
    let (top, one) = ((1 << exponent_bits) - 1, (1 << (exponent_bits - 1)) - 1);
    let exponent = match random.u8(..8) {
        0 => random.u64(..3),
        1 => top - random.u64(..3),
        2 => random.u64(..=top),
        3 => (one + random.u64(..32)).saturating_sub(random.u64(126..160)),
        4 => one + random.u64(..66),
        5 => one - random.u64(..66),
        _ => one + 2 - random.u64(..5),
    };
    let sign = u64::from(random.bool());
    (sign << exponent_bits | exponent) << fraction_bits | bits & ((1 << fraction_bits) - 1)
}

fn module(instruction: &str, operands: &[&str], result: &str) -> Vec<u8> {
    let gets = String::from_iter((0..operands.len()).map(|number| format!("local.get {number} ")));
    let ty = format!("(param {}) (result {result})", operands.join(" "));
    assemble(&format!("(module (func (export \"f\") {ty} {gets} {instruction}))"))
}

fn modules() -> Vec<(String, Vec<u8>)> {
    let mut all = Vec::new();
    let mut add = |instruction: String, operands: &[&str], result| {
        all.push((instruction.clone(), module(&instruction, operands, result)));
    };
    for float in ["f32", "f64"] {
        for name in ["add", "sub", "mul", "div", "min", "max", "copysign"] {
            add(format!("{float}.{name}"), &[float; 2], float);
        }
        for name in ["eq", "ne", "lt", "le", "gt", "ge"] {
            add(format!("{float}.{name}"), &[float; 2], "i32");
        }
        for name in ["sqrt", "ceil", "floor", "trunc", "nearest"] {
            add(format!("{float}.{name}"), &[float], float);
        }
        for (integer, sign) in [("i32", 's'), ("i32", 'u'), ("i64", 's'), ("i64", 'u')] {
            add(format!("{float}.convert_{integer}_{sign}"), &[integer], float);
            add(format!("{integer}.trunc_{float}_{sign}"), &[float], integer);
            add(format!("{integer}.trunc_sat_{float}_{sign}"), &[float], integer);
        }
    }
    add("f32.demote_f64".to_owned(), &["f64"], "f32");
    add("f64.promote_f32".to_owned(), &["f32"], "f64");
    all
}

fn compare(interpreted: usize, garbled: usize) {
    let mut random = Rng::with_seed(754);
    for (instruction, bytes) in modules() {
        let (imported, mut reference) =
            (Imported::new(&bytes).unwrap(), Reference::start(&bytes).unwrap());
        let types = imported.module.type_of(0).params();
        let mut invocation = Invocation { export: "f".to_owned(), arguments: vec![0; types.len()] };
        let mut script = Script::new(&imported);
        script.call(&invocation);
        let assembled = script.assemble();
        let object = assembled.garble(10_000, 1_000_000).unwrap();
        for trial in 0..interpreted {
            invocation.arguments = types.iter().map(|&ty| operand(ty, &mut random)).collect();
            let answer = |(status, outputs): (Status, Vec<u64>)| match status {
                Status::Halted => Ok(outputs[1..].to_vec()),
                trap => Err(trap),
            };
            let (input, expected) = (&invocation.arguments, reference.call(&invocation));
            let run = assembled.interpret(input);
            assert_eq!(answer((run.status, run.outputs)), expected, "{instruction} {input:x?}");
            if trial < garbled {
                assert_eq!(
                    answer(object.run(input)),
                    expected,
                    "{instruction} {input:x?}, garbled"
                );
            }
        }
    }
}

#[test]
fn each_instruction_agrees_with_wasmi() {
    compare(1500, 15);
}

#[test]
#[ignore = "takes minutes"]
fn each_instruction_agrees_with_wasmi_on_many_operands() {
    compare(150_000, 1500);
}

/// The published Bristol circuit for it has 5,385 AND gates.
#[test]
fn an_f64_addition_takes_few_rows() {
    let bytes = module("f64.add", &["f64"; 2], "f64");
    let imported = Imported::new(&bytes).unwrap();
    let mut script = Script::new(&imported);
    script.call(&Invocation { export: "f".to_owned(), arguments: vec![0; 2] });
    let plan = script.assemble().plan(10_000, 1_000_000).unwrap();
    let rows: u64 = plan.usage.iter().map(|usage| usage.cost.rows).sum();
    assert!((1000..1600).contains(&rows), "{rows}");
}
