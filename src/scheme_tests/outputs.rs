//! What needs a key of version 3: compact responses, and floats.

use super::programs::assemble;
use crate::analysis::{self, Options};
use crate::constructor::NewKey;
use crate::evaluator::Evaluator;
use crate::fixtures::Volatile;
use crate::format::{CHECKSUM_BYTES, Version, checksum};
use crate::outsourcer::{Issue, Key, Words};

/// The response to `input`, and the key that has asked for it.
fn exchange(source: &str, compact: bool, input: &[i64]) -> (Key, Volatile, Vec<u8>) {
    let program = crate::Program { compact, ..assemble(source).unwrap() };
    let plan = analysis::plan(&program, &Options::default()).unwrap();
    let (new, mut object) = (NewKey::draw(&program, &plan, 1, None).unwrap(), Vec::new());
    new.garble(0, &plan, None, &mut object).unwrap();
    let key = new.into_key();
    let (mut store, mut buffer) = (Volatile(key.mark_to_install()), vec![0; key.request_bytes()]);
    let request = key.encode(&mut store, input, &mut buffer).unwrap();
    assert_eq!(request[8], 2, "requests keep their version");
    let response = Evaluator::from_bytes(object).unwrap().answer(request).unwrap().response;
    (key, store, response)
}

const MIXED: &str = "
    .width 64
    .input x
    .output a[3]: i8, b: u64, c: i3, d: i24, known: u16, e: u16, f
    LOAD #0x1234
    STORE known
    LOAD #-5000000001
    DIV x
    STORE a[0]
    STORE a[2]
    STORE b
    STORE c
    STORE d
    STORE e
    STORE f
    HALT";

#[test]
fn a_compact_response_has_the_bytes_of_its_types_and_the_same_values() {
    let [words, bytes] = [false, true].map(|compact| {
        let (key, mut store, response) = exchange(MIXED, compact, &[1]);
        assert_eq!(key.body.version, if compact { Version::V3 } else { Version::V2 });
        assert_eq!(key.response_bytes(), response.len());
        (response.len(), Vec::from_iter(key.verify(&mut store, &response).unwrap().outputs()))
    });
    assert_eq!((words.0, bytes.0), (68 + 9 * 8, 68 + 3 + 8 + 1 + 4 + 2 + 2 + 8));
    assert_eq!(bytes.1, words.1);
    assert_eq!(bytes.1[3..7], [-5000000001, -1, -389633, 0x1234]);
}

#[test]
fn no_bit_of_a_compact_response_can_be_changed() {
    for (x, outputs) in [(1, 9), (0, 0)] {
        let (key, mut store, response) = exchange(MIXED, true, &[x]);
        assert_eq!(key.verify(&mut store, &response).unwrap().outputs().len(), outputs);
        let body = &response[..response.len() - CHECKSUM_BYTES];
        for bit in 0..8 * body.len() {
            let mut forged = body.to_vec();
            forged[bit / 8] ^= 1 << (bit % 8);
            forged.extend(checksum(&[&forged]));
            assert!(key.verify(&mut store, &forged).is_err(), "bit {bit}");
        }
    }
}

#[test]
fn a_device_gives_a_float_only_where_its_type_is_declared() {
    let source = ".input x: f32\n.output y: f32\nLOAD x\nXOR #1 << 31\nSTORE y\nHALT";
    let (key, mut store, response) = exchange(source, false, &[1.5_f32.to_bits().into()]);
    assert_eq!(key.body.version, Version::V3);
    let outputs = Vec::from_iter(key.verify(&mut store, &response).unwrap().outputs());
    assert_eq!(outputs, [i64::from((-1.5_f32).to_bits())]);

    let encodes = |key: &Key, words: Words<'_>| {
        let mut store = Volatile(key.mark_to_install());
        key.send(&mut store, &[words], Issue::Next, |_| Ok::<_, ()>(())).is_ok()
    };
    assert!(encodes(&key, Words::from(&[1.5_f32])) && !encodes(&key, Words::from(&[0.0_f64])));
    let (integers, ..) = exchange(".input x: u32\nLOAD x\nHALT", false, &[0]);
    assert!(!encodes(&integers, Words::from(&[1.5_f32])));
}
