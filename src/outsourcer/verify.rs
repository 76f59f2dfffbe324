//! A_VERIFY.

use super::{Key, MarkError, MarkStore};
use crate::crypto::proof::RequestDigest;
use crate::crypto::secret::ObjectSecrets;
use crate::crypto::v1;
use crate::format::{FormatError, OutputLayout, Request, Response, Version};
use crate::machine::Status;

/// The true result of a run.
#[derive(Clone, Copy, Debug)]
#[must_use = "a verified run may have trapped"]
pub struct Verified<'a> {
    status: Status,
    layout: OutputLayout,
    outputs: &'a [u8],
}

impl Verified<'_> {
    /// How the run ended.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The output words in declaration order, each as its type, and signed if it has none. A float
    /// comes as its bits. There are none after a trap.
    pub fn outputs(&self) -> impl ExactSizeIterator<Item = i64> + '_ {
        self.layout.values(self.outputs)
    }
}

/// Why a response must not be believed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Rejection {
    /// It is not a whole response.
    #[error(transparent)]
    Malformed(FormatError),
    /// The key has issued no request.
    #[error("this key has issued no request")]
    NothingIssued,
    /// The request that it was checked against is not one that this key made.
    #[error("the request is not one that this key made")]
    ForeignRequest,
    /// It names an object of another key.
    #[error("it answers a request from another key")]
    OtherKey,
    /// It names another object of this key.
    #[error("it answers the request for object {found} of the batch, not for object {expected}")]
    OtherRequest {
        /// The number of the object that the request is for.
        expected: u32,
        /// The number of the object that the response names.
        found: u32,
    },
    /// Its proof does not hold for its status and outputs.
    #[error("its proof is false: this is not the true result of the request")]
    FalseProof,
    /// The last request was cut off, or its input changed while it was sent.
    #[error("the last request was abandoned, so no answer to it counts")]
    Abandoned,
}

/// Why [`Key::verify`] gave no result. `E` is the error of the [`MarkStore`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum VerifyError<E> {
    /// The response must not be believed.
    #[error(transparent)]
    Rejected(#[from] Rejection),
    /// The mark could not be loaded.
    #[error(transparent)]
    Mark(#[from] MarkError<E>),
}

impl Key {
    /// Checks that `response` is the true answer to the last request issued.
    pub fn verify<'a, S: MarkStore>(
        &self,
        store: &mut S,
        response: &'a [u8],
    ) -> Result<Verified<'a>, VerifyError<S::Error>> {
        let mark = self.load_mark(store)?;
        let index = mark.spent.checked_sub(1).ok_or(Rejection::NothingIssued)?;
        // No request has this digest, but an evaluator could make a proof for it.
        if mark.last_request == RequestDigest([0; 32]) {
            return Err(Rejection::Abandoned.into());
        }
        let secrets = self.body.secrets.object(index);
        let (status, outputs) = self.check_response(&secrets, &mark.last_request, response)?;
        Ok(self.verified(status, outputs))
    }

    /// Checks that `request` is one that this key made, and `response` the true answer to it.
    ///
    /// That shows which input the answer is for, not that it is the input you have in mind: an
    /// attacker who can swap your files can still put another of your requests in its place.
    pub fn verify_against<'a>(
        &self,
        request: &[u8],
        response: &'a [u8],
    ) -> Result<Verified<'a>, Rejection> {
        let request = Request::parse(request).map_err(|_| Rejection::ForeignRequest)?;
        let index = request.head.object.index;
        let secrets = self.body.secrets.object(index);
        if index >= self.body.objects || !self.encoder(&secrets).made(&request) {
            return Err(Rejection::ForeignRequest);
        }
        let (status, outputs) = self.check_response(&secrets, &request.digest(), response)?;
        Ok(self.verified(status, outputs))
    }

    #[inline(always)]
    fn verified<'a>(&self, status: Status, outputs: &'a [u8]) -> Verified<'a> {
        let layout = OutputLayout { types: self.body.outputs, compact: self.body.compact };
        Verified { status, layout, outputs }
    }

    /// Gives the status and the outputs' bytes. A whole `Verified` would be on a device's stack twice.
    fn check_response<'a>(
        &self,
        secrets: &ObjectSecrets,
        request: &RequestDigest,
        response: &'a [u8],
    ) -> Result<(Status, &'a [u8]), Rejection> {
        let Response { object, status, width, outputs, proof } =
            Response::parse(response).map_err(Rejection::Malformed)?;
        let expected = secrets.id();
        if object.build != expected.build {
            return Err(Rejection::OtherKey);
        }
        if object.index != expected.index {
            return Err(Rejection::OtherRequest { expected: expected.index, found: object.index });
        }
        // An evaluator that holds every output's labels could also prove just the first few.
        let size = self.body.output_size();
        let bytes = if status == Status::Halted { size.bytes() } else { 0 };
        let expected_proof = match self.body.version {
            Version::V1 => v1::expected_proof,
            Version::V2 | Version::V3 => ObjectSecrets::expected_proof,
        };
        if width != size.width
            || outputs.len() != bytes
            || proof != expected_proof(secrets, request, status, outputs)
        {
            return Err(Rejection::FalseProof);
        }
        Ok((status, outputs))
    }
}
