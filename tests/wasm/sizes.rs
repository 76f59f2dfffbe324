//! Compiled code is about as small as what is written by hand, with no hint in its source.

use std::array;
use std::process::Command;

use fastrand::Rng;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::{Guest, VRAMASM, VRAMRUN, bytes, in_project, json_of};

/// Each C program, the hand-written one with the same interface, and an input.
fn pairs() -> [(&'static str, &'static str, Value); 7] {
    let mut random = Rng::with_seed(1);
    let mut list = |count: usize, values: std::ops::Range<i64>| {
        Vec::from_iter((0..count).map(|_| random.i64(values.clone())))
    };
    let (byte, word) = (0..256, 0..1 << 32);
    let length: [_; 8] =
        array::from_fn(|_| Vec::from_iter(list(8, -200..256).iter().map(|it| *it.max(&0))));
    [
        (
            "aes",
            "examples",
            json!({"key": list(16, byte.clone()), "plaintext": list(16, byte.clone())}),
        ),
        (
            "chacha20",
            "tests/wasm/by_hand",
            json!({"key": list(8, word.clone()), "counter": 7, "nonce": list(3, word.clone())}),
        ),
        ("heapsort", "examples", json!({"v": list(16, -32768..32768)})),
        ("dijkstra", "examples", json!({"length": length, "source": 5})),
        ("histogram", "examples", json!({"bytes": list(32, byte)})),
        ("edit_distance", "examples", json!({"a": b"kitten", "b": b"sitting"})),
        ("product", "tests/wasm/by_hand", json!({"a": list(8, word.clone()), "b": list(8, word)})),
    ]
}

#[test]
fn ordinary_c_is_right_and_nearly_as_small_as_assembly() {
    let ratios = pairs().map(|(name, folder, input)| {
        let by_hand = in_project(&format!("{folder}/{name}.s"));
        let mut plan = Command::new(VRAMASM);
        plan.arg(&by_hand).args(["--request-bits", "1", "--emit", "json"]);
        let least = json_of(&plan.output().unwrap())["bytes"].as_f64().unwrap();
        let [optimised, unoptimised] = Guest::both(name).map(|guest| {
            let (bytes, result) = (guest.build(&[]), guest.run(&input));
            let plain = [by_hand.to_str().unwrap(), "--plain", "--input", "input.json", "--json"];
            assert_eq!(result, json_of(&guest.command(VRAMRUN, &plain)), "{}", guest.name);
            bytes as f64
        });
        println!("{name}: {least} by hand, {optimised} at -O2, {unoptimised} at -O0");
        optimised / least
    });
    let mean = ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
    assert!(ratios.iter().all(|&ratio| ratio <= 2.0) && mean <= 1.3, "{ratios:?}, {mean}");
}

#[test]
fn a_block_of_sha256_from_its_crate() {
    let guest = Guest::new("sha256");
    let size = guest.build(&["-D", "N=55"]);
    let message = Vec::from_iter((0..55_u8).map(|at| at.wrapping_mul(37)));
    let digest = Sha256::digest(&message).to_vec();
    guest.assert_gives(&json!({"message": message}), &json!({"digest": digest}));
    assert!(size <= 450_000, "{size}");
}

/// The first vector of RFC 7748, section 5.2.
fn x25519_vector() -> (Value, Value) {
    let scalar = bytes("a546e36bf0527c9d3b16154b82465edd62144c0ac1fc5a18506a2244ba449ac4");
    let point = bytes("e6db6867583030db3594c1a424b15f7c726624ec26b3353b10a903a6d0ab1c4c");
    let shared = bytes("c3da55379de9c6908e94ea4df28d084f32eccf03491c71f754b4075577a28552");
    (json!({"scalar": scalar, "point": point}), json!({"shared": shared}))
}

#[test]
fn x25519_in_the_interpreter() {
    let (guest, (input, outputs)) = (Guest::new("x25519"), x25519_vector());
    assert_eq!(guest.interpret(&input)["outputs"], outputs);
}

#[test]
#[ignore = "writes an object of over a gigabyte"]
fn x25519_garbled() {
    let (guest, (input, outputs)) = (Guest::new("x25519"), x25519_vector());
    let size = guest.build(&[]);
    guest.assert_gives(&input, &outputs);
    assert!(size <= 1_500_000_000, "{size}");
}
