//! A_INPUT, behind the spent mark.

use super::{Key, MarkError, MarkStore};
use crate::crypto::identity::ObjectId;
use crate::crypto::proof::RequestDigest;
use crate::format::key::Mark;
use crate::format::write_request;

/// Which request to issue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Issue {
    /// A new one, which spends the next object.
    Next,
    /// The last one again, byte for byte. The input must be the same.
    Resend,
}

/// Why no request was issued. `E` is the error of the [`MarkStore`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EncodeError<E> {
    /// The input has too few or too many words.
    #[error("the input has {found} words, but the program takes {expected}")]
    InputLength {
        /// How many the program takes.
        expected: usize,
        /// How many were given.
        found: usize,
    },
    /// A word fits the program's width neither signed nor unsigned.
    #[error("input word {index} (counted from 0) does not fit the program's width")]
    InputRange {
        /// Its place in the input.
        index: usize,
    },
    /// The buffer is shorter than [`Key::request_bytes`].
    #[error("the request needs a buffer of {needed} bytes")]
    BufferTooSmall {
        /// The size of the request.
        needed: usize,
    },
    /// Every object has its request.
    #[error("every object of this key is spent")]
    Exhausted,
    /// There is no request to resend.
    #[error("this key has issued no request, so there is none to resend")]
    NothingIssued,
    /// The last request was for another input.
    #[error("the last request had a different input, and an object takes only one")]
    DifferentInput,
    /// The mark could not be loaded or saved. After a failed save, the object may be spent.
    #[error(transparent)]
    Mark(#[from] MarkError<E>),
}

impl Key {
    /// Spends the next object on `input`, and returns its request, at the start of `buffer`.
    ///
    /// Nothing secret reaches `buffer` until `store` has saved the new mark.
    pub fn encode<'a, S: MarkStore>(
        &self,
        store: &mut S,
        input: &[i64],
        buffer: &'a mut [u8],
    ) -> Result<&'a [u8], EncodeError<S::Error>> {
        self.issue(store, input, Issue::Next, buffer).map(|(_, request)| request)
    }

    /// Returns the last request again, after it or its response was lost. Refuses any other
    /// `input` than that request had.
    pub fn resend<'a, S: MarkStore>(
        &self,
        store: &mut S,
        input: &[i64],
        buffer: &'a mut [u8],
    ) -> Result<&'a [u8], EncodeError<S::Error>> {
        self.issue(store, input, Issue::Resend, buffer).map(|(_, request)| request)
    }

    pub(crate) fn issue<'a, S: MarkStore>(
        &self,
        store: &mut S,
        input: &[i64],
        issue: Issue,
        buffer: &'a mut [u8],
    ) -> Result<(ObjectId, &'a [u8]), EncodeError<S::Error>> {
        self.check_input(input)?;
        let needed = self.request_bytes();
        let request = buffer.get_mut(..needed).ok_or(EncodeError::BufferTooSmall { needed })?;
        let old = self.load_mark(store)?;
        let index = match issue {
            Issue::Next if old.spent == self.body.objects => return Err(EncodeError::Exhausted),
            Issue::Next => old.spent,
            Issue::Resend => old.spent.checked_sub(1).ok_or(EncodeError::NothingIssued)?,
        };
        let secrets = self.body.secrets.object(index);
        write_request(request, secrets.id(), self.width(), input, |values, labels| {
            let start_key = secrets.start_key();
            let last_request = RequestDigest::new(secrets.id(), &start_key, values);
            if issue == Issue::Resend && last_request != old.last_request {
                return Err(EncodeError::DifferentInput);
            }
            // A resend saves too: the first save may have been cut off before it was durable.
            let mark = Mark { spent: index + 1, last_request };
            store.save(&mark.to_bytes(self.body.secrets.build)).map_err(MarkError::Store)?;
            secrets.encode_input(self.width(), values, labels);
            Ok(*start_key)
        })?;
        Ok((secrets.id(), request))
    }

    pub(crate) fn check_input<E>(&self, input: &[i64]) -> Result<(), EncodeError<E>> {
        let (expected, found) = (self.input_words(), input.len());
        if found != expected {
            return Err(EncodeError::InputLength { expected, found });
        }
        match input.iter().position(|&word| self.width().fit(word.into()).is_none()) {
            Some(index) => Err(EncodeError::InputRange { index }),
            None => Ok(()),
        }
    }
}
