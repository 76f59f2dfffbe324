//! The two hashes that tie a response to its request. Computing them needs no secret.

use subtle::ConstantTimeEq;
use zeroize::Zeroizing;

use super::identity::ObjectId;
use super::label::Label;
use super::prf::{Context, Prf};
use crate::machine::Status;

/// Names one request. It leaves the labels out: the object and the plain input fix them.
#[derive(Clone, Copy, Debug)]
pub struct RequestDigest(pub [u8; 32]);

impl RequestDigest {
    /// `values` hands its argument the plain input as a request holds it, in any pieces.
    #[inline(never)]
    pub fn new(
        object: ObjectId,
        start_key: &[u8; 32],
        values: impl FnOnce(&mut dyn FnMut(&[u8])),
    ) -> RequestDigest {
        let mut prf = Prf::new(start_key);
        prf.start(Context::RequestDigest, &[&object.to_bytes()]);
        values(&mut |piece| prf.update(piece));
        RequestDigest(prf.finish())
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
    pub fn new(
        object: ObjectId,
        request: &RequestDigest,
        status: Status,
        status_key: &[u8; 32],
    ) -> ProofHasher {
        let mut hasher = ProofHasher(Prf::new(status_key));
        hasher.start(object, request, status);
        hasher
    }

    /// The proof over the labels that `outputs` adds. The hasher is never moved, so a device's stack
    /// has room for it.
    #[inline(never)]
    pub fn of(
        object: ObjectId,
        request: &RequestDigest,
        status: Status,
        status_key: &[u8; 32],
        outputs: &mut dyn FnMut(&mut ProofHasher),
    ) -> Proof {
        let mut hasher = ProofHasher(Prf::new(status_key));
        hasher.start(object, request, status);
        outputs(&mut hasher);
        hasher.finish()
    }

    #[inline(never)]
    fn start(&mut self, object: ObjectId, request: &RequestDigest, status: Status) {
        self.0.start(Context::Proof, &[&object.to_bytes(), &request.0, &[status.code()]]);
    }

    /// Takes in the next labels of the outputs: a packed one for each 128 bits.
    pub fn add_output(&mut self, labels: &[Label]) {
        self.0.update(labels.as_flattened());
    }

    #[inline]
    pub fn finish(&self) -> Proof {
        Proof::from_bytes(&self.0.finish())
    }
}
