//! The two hashes that tie a response to its request. Computing them needs no secret.

use subtle::ConstantTimeEq;
use zeroize::Zeroizing;

use super::identity::ObjectId;
use super::label::Label;
use super::prf::{self, Context, Prf};
use crate::machine::Status;

/// What a request hands to the evaluator.
#[derive(Clone, Copy)]
pub struct EncodedInput<'a> {
    pub start_key: &'a [u8; 32],
    /// The plain input, as little-endian words in declaration order.
    pub values: &'a [u8],
    /// One label per bit of `values`.
    pub labels: &'a [Label],
}

/// Names one request. It leaves the labels out: the object and the plain input fix them.
#[derive(Clone, Copy, Debug)]
pub struct RequestDigest(pub [u8; 32]);

impl RequestDigest {
    /// `values` is the plain input, as little-endian words.
    pub fn new(object: ObjectId, start_key: &[u8; 32], values: &[u8]) -> RequestDigest {
        RequestDigest(prf::hash(start_key, Context::RequestDigest, &[&object.to_bytes(), values]))
    }
}

impl PartialEq for RequestDigest {
    fn eq(&self, other: &RequestDigest) -> bool {
        self.0.ct_eq(&other.0).into()
    }
}

/// The hash in a response. The one that the verifier expects would let anyone forge that
/// response, so it is wiped, compared in constant time, and not `Debug`.
#[derive(Clone)]
pub struct Proof(Zeroizing<[u8; 32]>);

impl Proof {
    pub fn from_bytes(bytes: &[u8; 32]) -> Proof {
        Proof(Zeroizing::new(*bytes))
    }

    pub fn as_bytes(&self) -> &[u8; 32] {
        &self.0
    }
}

impl PartialEq for Proof {
    fn eq(&self, other: &Proof) -> bool {
        blake3::Hash::from_bytes(*self.0) == *other.0
    }
}

/// Builds a [`Proof`], for the evaluator and the verifier alike.
pub struct ProofHasher(Prf);

impl ProofHasher {
    #[inline]
    pub fn new(
        object: ObjectId,
        request: &RequestDigest,
        status: Status,
        status_key: &[u8; 32],
    ) -> ProofHasher {
        let fields: [&[u8]; 3] = [&object.to_bytes(), &request.0, &[status.code()]];
        let mut hasher = ProofHasher(Prf::new(status_key));
        hasher.0.start(Context::Proof, &fields);
        hasher
    }

    /// Takes in the labels of the next output word.
    pub fn add_output(&mut self, labels: &[Label]) {
        self.0.update(labels.as_flattened());
    }

    #[inline]
    pub fn finish(self) -> Proof {
        Proof::from_bytes(&self.0.finish())
    }
}
