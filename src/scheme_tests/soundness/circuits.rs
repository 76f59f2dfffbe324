//! The cheater on lists of gates.

use std::collections::HashMap;

use fastrand::Rng;

use super::trial::Scalars;
use super::{assert_sound, transcript};
use crate::crypto::gates::gadget::Purpose;
use crate::crypto::label::xor;
use crate::scheme_tests::circuits::{PlainCircuit, ands, importing};
use crate::scheme_tests::parties::Constructor;

/// Folding sees neither that `a ^ b ^ b` is `a`, nor that two arguments are one word.
#[test]
fn a_cheater_gets_nothing_from_ands_of_equal_or_constant_wires() {
    const TRAPS: &str = "14 16\n2 1 1\n1 8
        2 1 0 1 2 XOR\n 2 1 2 1 3 XOR\n 2 1 3 0 4 XOR\n 1 1 4 5 INV\n 1 1 3 6 INV\n 1 1 1 7 EQ
        2 1 0 3 8 AND\n 2 1 0 6 9 AND\n 2 1 4 1 10 AND\n 2 1 5 1 11 AND
        2 1 1 4 12 AND\n 2 1 4 5 13 AND\n 2 1 0 0 14 AND\n 2 1 0 7 15 AND";
    for arguments in ["a, b", "a, a"] {
        let body = format!(".width 8\n.input a: u1, b: u1\n.output y: u8\nCALL c, {arguments}, y");
        let planned = [importing(TRAPS, "", &body)];
        assert_eq!(ands(&planned[0].plan), 5, "only the last three fold");
        for input in [[0, 0], [0, 1], [1, 0], [1, 1]] {
            assert_sound(&planned, &[input.into()], None, Scalars::Bits);
        }
    }
}

#[test]
fn a_cheater_gets_nothing_from_random_circuits_on_both_arms_of_a_branch() {
    const BODY: &str = ".width 8\n.input a: u8, b: u1\n.output y: u8
        CALL c, a, y\nLOAD b\nJMPZ other\nCALL c, y, y\nJMP done\nother: CALL c, a, y\ndone:";
    let mut all_ands = 0;
    for seed in 0..12 {
        let random = &mut Rng::with_seed(seed);
        let circuit = PlainCircuit::random(random, vec![8], vec![8], 60);
        let planned = [importing(&circuit.text(), "", BODY)];
        all_ands += ands(&planned[0].plan);
        assert_sound(&planned, &[vec![random.u64(..256), seed % 2]], None, Scalars::Bits);
    }
    assert!(all_ands > 80, "{all_ands}");
}

/// The cheater's objects are too small to have several steps, or a full layer.
#[test]
fn each_and_of_a_long_list_hashes_both_labels_of_one_wire_under_its_own_tweak() {
    let circuit = PlainCircuit::long(&mut Rng::with_seed(1), 2000).text();
    let body = ".input x: u8\n.output y: u8\nCALL c, x, y\nCALL c, y, y";
    let plan = importing(&circuit, "", body).plan;
    let (built, transcript) = transcript::of(|| Constructor::new(0).build(&plan));
    let mut hashed = HashMap::<u128, Vec<[u8; 16]>>::new();
    for query in transcript.queries {
        for &tweak in query.tweaks.iter().filter(|it| it.to_be_bytes()[0] == Purpose::Gate as u8) {
            hashed.entry(tweak).or_default().push(query.inputs[0][..].try_into().unwrap());
        }
    }
    assert!(hashed.len() == ands(&plan) && hashed.len() > 7000, "{}", hashed.len());
    let delta = built.secrets.delta().expose();
    assert!(hashed.values().all(|it| it.len() == 2 && xor(&it[0], &it[1]) == *delta));
}
