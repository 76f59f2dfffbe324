//! A_INPUT, behind the spent mark.

use super::key::abandoned;
use super::packing::Input;
use super::watched::{Producer, Watched};
use super::{Encoder, Key, MarkError, MarkStore, Words};
use crate::crypto::identity::ObjectId;
use crate::crypto::proof::RequestDigest;
use crate::crypto::secret::ObjectSecrets;
use crate::format::key::Mark;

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
    /// A word does not fit its type. Without one, it fits the program's width neither signed nor
    /// unsigned.
    #[error("input word {index} (counted from 0) does not fit its type or the program's width")]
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
    /// The input changed while it was being read. The object is spent, and cannot be resent.
    #[error("the input changed while it was encoded, so that request is abandoned")]
    InputChanged,
    /// The mark could not be loaded or saved. After a failed save, the object may be spent.
    #[error(transparent)]
    Mark(#[from] MarkError<E>),
}

/// Why [`Key::send`] did not hand over a whole request.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SendError<E, L> {
    /// No request was issued. Nothing was handed over, unless the input changed on the way.
    #[error(transparent)]
    Encode(#[from] EncodeError<E>),
    /// The link refused a piece. The object is spent, so go on with [`Issue::Resend`].
    #[error("{0}")]
    Link(L),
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

    /// Issues a request that need not fit in memory. `link` gets its
    /// [`request_bytes`](Key::request_bytes) in order, at most 256 at a time, and gets the first only
    /// once `store` has saved the new mark.
    ///
    /// The input is the words of all of `input` in a row. A slice whose elements have just the bits
    /// of the program's type, such as `&[u8]` for `u8`, is read fastest.
    pub fn send<S: MarkStore, L>(
        &self,
        store: &mut S,
        input: &[Words<'_>],
        issue: Issue,
        mut link: impl FnMut(&[u8]) -> Result<(), L>,
    ) -> Result<(), SendError<S::Error, L>> {
        self.check_input(input)?;
        let mut sent = Ok(());
        let input = Input { types: &self.body.input.types, parts: input };
        self.spend(store, &|sink| input.pack(8, sink), issue, &mut |piece| {
            if sent.is_ok() {
                sent = link(piece);
            }
        })?;
        sent.map_err(SendError::Link)
    }

    pub(crate) fn issue<'a, S: MarkStore>(
        &self,
        store: &mut S,
        input: &[i64],
        issue: Issue,
        buffer: &'a mut [u8],
    ) -> Result<(ObjectId, &'a [u8]), EncodeError<S::Error>> {
        let (input, needed, mut filled) = ([input.into()], self.request_bytes(), 0);
        self.check_input(&input)?;
        let request = buffer.get_mut(..needed).ok_or(EncodeError::BufferTooSmall { needed })?;
        let input = Input { types: &self.body.input.types, parts: &input };
        let object = self.spend(store, &|sink| input.pack(8, sink), issue, &mut |piece| {
            request[filled..][..piece.len()].copy_from_slice(piece);
            filled += piece.len();
        })?;
        Ok((object, request))
    }

    /// `values` gives a checked input, as a request holds it.
    pub(super) fn spend<S: MarkStore>(
        &self,
        store: &mut S,
        values: Producer<'_>,
        issue: Issue,
        sink: &mut dyn FnMut(&[u8]),
    ) -> Result<ObjectId, EncodeError<S::Error>> {
        let old = self.load_mark(store)?;
        let index = match issue {
            Issue::Next if old.spent == self.body.objects => return Err(EncodeError::Exhausted),
            Issue::Next => old.spent,
            Issue::Resend => old.spent.checked_sub(1).ok_or(EncodeError::NothingIssued)?,
        };
        let secrets = self.body.secrets.object(index);
        let (encoder, start_key) = (self.encoder(&secrets), secrets.start_key());
        let input = Watched::new(values, self.body.input.bits());
        let last_request = RequestDigest::new(secrets.id(), &start_key, |sink| input.record(sink));
        if issue == Issue::Resend && last_request != old.last_request {
            return Err(EncodeError::DifferentInput);
        }
        // A resend saves too: the first save may have been cut off before it was durable.
        let mark = Mark { spent: index + 1, last_request };
        store.save(&mark.to_bytes(self.body.secrets.build)).map_err(MarkError::Store)?;
        encoder.write(&start_key, &|sink| input.repeat(sink), &mut |piece| {
            if !input.has_changed() {
                sink(piece);
            }
        });
        if input.has_changed() {
            let mark = abandoned(index + 1).to_bytes(self.body.secrets.build);
            store.save(&mark).map_err(MarkError::Store)?;
            return Err(EncodeError::InputChanged);
        }
        Ok(secrets.id())
    }

    pub(crate) fn encoder<'a>(&'a self, secrets: &'a ObjectSecrets) -> Encoder<'a> {
        Encoder { version: self.body.request_version(), layout: &self.body.input, secrets }
    }

    pub(crate) fn check_input<E>(&self, parts: &[Words<'_>]) -> Result<(), EncodeError<E>> {
        let input = Input { types: &self.body.input.types, parts };
        let (expected, found) = (self.input_words(), input.words());
        if found != expected {
            return Err(EncodeError::InputLength { expected, found });
        }
        input.first_misfit().map_or(Ok(()), |index| Err(EncodeError::InputRange { index }))
    }
}
