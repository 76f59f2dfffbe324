//! A_VERIFY.

use subtle::ConstantTimeEq;
use zeroize::Zeroizing;

use super::{Key, MarkError, MarkStore};
use crate::crypto::label::{LABEL_BYTES, MAX_WORD_LABELS};
use crate::crypto::proof::RequestDigest;
use crate::crypto::secret::ObjectSecrets;
use crate::format::{FormatError, Request, Response};
use crate::machine::{Status, Width};

/// The true result of a run.
#[derive(Clone, Copy, Debug)]
#[must_use = "a verified run may have trapped"]
pub struct Verified<'a> {
    status: Status,
    width: Width,
    outputs: &'a [u8],
}

impl Verified<'_> {
    /// How the run ended.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The output words, signed, in declaration order. There are none after a trap.
    pub fn outputs(&self) -> impl ExactSizeIterator<Item = i64> + '_ {
        self.width.words(self.outputs).map(|word| self.width.signed(word))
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
        Ok(self.check_response(&self.body.secrets.object(index), &mark.last_request, response)?)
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
        let secrets = self.body.secrets.object(request.object.index);
        if !self.is_authentic(&secrets, &request) {
            return Err(Rejection::ForeignRequest);
        }
        self.check_response(&secrets, &request.digest(), response)
    }

    /// Encodes the request's input again. The start key alone would not do: the evaluator has it,
    /// and could pair it with another input.
    fn is_authentic(&self, secrets: &ObjectSecrets, request: &Request<'_>) -> bool {
        let (width, input) = (self.width(), request.input);
        if request.object != secrets.id()
            || request.object.index >= self.body.objects
            || request.width != width
            || input.values.len() != self.input_words() * width.bytes()
        {
            return false;
        }
        let mut same = secrets.start_key().ct_eq(input.start_key);
        let mut buffer = Zeroizing::new([[0; LABEL_BYTES]; MAX_WORD_LABELS]);
        let expected = &mut buffer[..width.bits() as usize];
        let words = width.words(input.values).zip(input.labels.chunks(expected.len()));
        for (index, (word, labels)) in (0..).zip(words) {
            secrets.input_labels(width, index, expected);
            secrets.delta().encode(word, expected);
            let pairs = expected.as_flattened().iter().zip(labels.as_flattened());
            same &=
                pairs.fold(0, |difference, (left, right)| difference | (left ^ right)).ct_eq(&0);
        }
        same.into()
    }

    fn check_response<'a>(
        &self,
        secrets: &ObjectSecrets,
        request: &RequestDigest,
        response: &'a [u8],
    ) -> Result<Verified<'a>, Rejection> {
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
        let words = if status == Status::Halted { self.output_words() } else { 0 };
        if width != self.width()
            || outputs.len() != words * width.bytes()
            || proof != secrets.expected_proof(width, request, status, outputs)
        {
            return Err(Rejection::FalseProof);
        }
        Ok(Verified { status, width, outputs })
    }
}
