//! The cheater shows which labels and keys an evaluator holds. These show that a proof needs them all.

use std::collections::HashSet;

use crate::crypto::field::product;
use crate::crypto::label::xor;
use crate::crypto::proof::RequestDigest;
use crate::machine::Status;
use crate::scheme_tests::parties::{Built, Constructor, Planned};

fn two_outputs() -> (Built, RequestDigest) {
    let planned = Planned::new(".width 8\n.input a\n.output y[2]\nLOAD a\nSTORE y[0]\nHALT");
    let built = Constructor::new(0).build(&planned.plan);
    let digest =
        RequestDigest::new(built.secrets.id(), &built.secrets.start_key(), |sink| sink(&[5]));
    (built, digest)
}

/// If Δ cancelled anywhere in the hash, flipping two bits or swapping two words would go unseen.
#[test]
fn no_proof_holds_for_two_answers() {
    let (Built { secrets, .. }, digest) = two_outputs();
    let proof =
        |status, outputs: &[u8]| *secrets.expected_proof(&digest, status, outputs).as_bytes();
    let halting = (0..=u16::MAX).map(|outputs| proof(Status::Halted, &outputs.to_le_bytes()));
    let trapping = Status::ALL[1..].iter().map(|&status| proof(status, &[]));
    assert_eq!(HashSet::<_>::from_iter(halting.chain(trapping)).len(), 65_536 + 4);
}

#[test]
fn a_proof_is_the_hash_that_the_documentation_gives() {
    let (Built { secrets, .. }, digest) = two_outputs();
    let label = xor(&secrets.output_label(0), &product(secrets.delta().expose(), &[0x05, 0xC3]));
    let id = secrets.id().to_bytes();
    let fields = [b"vram proof:", &id[..], &digest.0, &[0], &label].concat();
    let proof = secrets.expected_proof(&digest, Status::Halted, &[0x05, 0xC3]);
    assert_eq!(blake3::keyed_hash(&secrets.status_key(Status::Halted), &fields), *proof.as_bytes());
}
