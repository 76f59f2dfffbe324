//! What only a version 1 key derives: a label of its own for each bit of an input and an output.

use super::label::{Label, wipe};
use super::prf::{Context, Stream};
use super::proof::{Proof, ProofHasher, RequestDigest};
use super::secret::ObjectSecrets;
use crate::machine::Status;

/// The labels for 0 of the input's bits.
#[inline(never)]
pub fn input_labels(secrets: &ObjectSecrets) -> Stream {
    secrets.stream(Context::V1InputLabels, &[])
}

#[inline(never)]
pub fn output_labels(secrets: &ObjectSecrets) -> Stream {
    secrets.stream(Context::V1OutputLabels, &[])
}

/// As [`ObjectSecrets::expected_proof`].
pub fn expected_proof(
    secrets: &ObjectSecrets,
    request: &RequestDigest,
    status: Status,
    outputs: &[u8],
) -> Proof {
    let mut zeros = output_labels(secrets);
    ProofHasher::of(secrets.id(), request, status, &secrets.status_key(status), &mut |proof| {
        let mut labels = [Label::default(); 8];
        for &byte in outputs {
            zeros.fill(&mut labels);
            secrets.delta().encode(byte.into(), &mut labels);
            proof.add_output(&labels);
        }
        wipe(&mut labels);
    })
}
