//! A key, and the store that remembers which of its objects are spent.

use core::fmt;

use crate::crypto::proof::RequestDigest;
use crate::format::FormatError;
use crate::format::key::{KeyBody, KeyParts, MARK_BYTES, Mark};
use crate::machine::Width;

/// Where a device keeps the spent mark of one key.
///
/// Two different requests for one object let the evaluator forge any answer, and this mark is all
/// that prevents them. So each key must have exactly one store, which is never reset, restored
/// from a backup, or used by two threads or processes at once.
pub trait MarkStore {
    /// Why the store failed.
    type Error;

    /// Returns the mark that was saved last.
    fn load(&mut self) -> Result<[u8; MARK_BYTES], Self::Error>;

    /// Replaces the mark, and returns only once the new one would survive a power cut.
    ///
    /// A torn write is safe: the mark has a checksum, and the key then refuses to work.
    fn save(&mut self, mark: &[u8; MARK_BYTES]) -> Result<(), Self::Error>;
}

/// Why a [`MarkStore`] gave no usable mark, or did not take one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MarkError<E> {
    /// The store failed.
    #[error("{0}")]
    Store(E),
    /// The store is blank or damaged, holds another key's mark, or is behind the key itself.
    #[error("the stored spent mark is damaged, out of date, or another key's")]
    Invalid,
}

/// The mark whose last request may be neither sent again nor answered: no input has its digest.
pub(super) fn abandoned(spent: u32) -> Mark {
    Mark { spent, last_request: RequestDigest([0; 32]) }
}

/// The outsourcer's secret for one object, a batch or a supply. It is wiped when dropped.
pub struct Key {
    pub(crate) body: KeyBody,
    /// The mark that came with the key's bytes.
    pub(crate) own_mark: Mark,
}

impl Key {
    /// Reads the bytes of a key file. Wiping those is up to you.
    pub fn parse(bytes: &[u8]) -> Result<Key, FormatError> {
        KeyParts::parse(bytes).map(|parts| Key { body: parts.body, own_mark: parts.mark })
    }

    /// What the [`MarkStore`] must hold before the key's first use.
    ///
    /// Write it once, when you install the key. Writing it at every start, or whenever the store
    /// looks blank, would spend objects twice.
    pub fn mark_to_install(&self) -> [u8; MARK_BYTES] {
        self.own_mark.to_bytes(self.body.secrets.build)
    }

    /// The width of the program's words.
    pub fn width(&self) -> Width {
        self.body.width()
    }

    /// How many words an input has.
    pub fn input_words(&self) -> usize {
        self.body.input.words() as usize
    }

    /// How many words the outputs of a run that halts have.
    pub fn output_words(&self) -> usize {
        self.body.outputs.words() as usize
    }

    /// The size of every request.
    pub fn request_bytes(&self) -> usize {
        self.body.input.request_bytes()
    }

    /// The size of the largest response.
    pub fn response_bytes(&self) -> usize {
        self.body.output_size().response_bytes()
    }

    /// How many objects are not spent yet.
    pub fn remaining<S: MarkStore>(&self, store: &mut S) -> Result<u32, MarkError<S::Error>> {
        Ok(self.body.objects - self.load_mark(store)?.spent)
    }

    pub(super) fn load_mark<S: MarkStore>(
        &self,
        store: &mut S,
    ) -> Result<Mark, MarkError<S::Error>> {
        Mark::parse(&store.load().map_err(MarkError::Store)?, self.body.secrets.build)
            .ok()
            .filter(|mark| (self.own_mark.spent..=self.body.objects).contains(&mark.spent))
            .ok_or(MarkError::Invalid)
    }
}

impl fmt::Debug for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Key({})", self.body.secrets.build)
    }
}
