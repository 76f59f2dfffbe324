//! Words in an array of bytes. Each byte remembers which word it is of, so a load of just what was
//! stored is that very word, with its facts. Only other loads are put together from pieces.

use super::cell::Cell;
use super::memory::{Content, Contents, Copied};
use super::path::PathState;
use super::unroller::Unroller;
use crate::analysis::reached::{self, Optimisation};
use crate::circuit::Primitive::{And, Shl, Shr, Xor};
use crate::circuit::bits::low_bits;
use crate::isa::{Access, Address};
use crate::machine::Type;

/// The type of the word that an access loads.
pub fn type_of(access: Access) -> Type {
    Type::integer(8 * access.bytes, access.is_signed)
}

impl Unroller<'_> {
    fn contents(&self, path: &PathState, first: Address, bytes: u8) -> Contents {
        let addresses = first.0..first.0 + u32::from(bytes);
        addresses.map(|address| path.memory.get(&self.setting.start, address)).collect()
    }

    /// A word whose low `bytes` are those from `first` on. What lies above them is of no meaning,
    /// except that a word which has an address to itself comes whole.
    pub(super) fn gather(&mut self, path: &PathState, first: Address, bytes: u8) -> Cell {
        let (width, contents) = (self.setting.width, self.contents(path, first, bytes));
        let with_byte = |word: u64, it: &Content| Some(word << 8 | it.known_byte()?);
        if let Some(word) = contents.iter().try_rfold(0, with_byte).filter(|_| bytes > 1) {
            return self.constant(word);
        }
        let (mut gathered, mut done) = (self.constant(0), 0);
        while let [lowest, rest @ ..] = &contents[usize::from(done)..] {
            let following = (1..).zip(rest).take_while(|&(far, it)| it.follows(lowest, far));
            let run = 1 + following.count() as u8;
            let word = path.informed(width, lowest.word());
            let lowered = self.by(path, Shr, word, 8 * u64::from(lowest.byte));
            if run == bytes {
                reached::note_if(
                    run > 1 && lowered.word().is_none(),
                    Optimisation::WholeWordLoaded,
                );
                return lowered;
            }
            let piece = self.by(path, And, lowered, low_bits(8 * u32::from(run)));
            let placed = self.by(path, Shl, piece, 8 * u64::from(done));
            (gathered, done) = (self.binary(path, Xor, gathered, placed), done + run);
        }
        reached::note_if(gathered.word().is_none(), Optimisation::PiecesGathered);
        gathered
    }

    /// Makes the addresses from `first` on hold the low `bytes` of `word`, or all of it if that is 1.
    pub(super) fn scatter(&mut self, path: &mut PathState, first: Address, bytes: u8, word: Cell) {
        for byte in 0..bytes {
            self.put(path, first + u32::from(byte), Content::part(word, byte, bytes));
        }
    }

    /// The size of the word that starts at `first`, if all of its bytes are still there.
    pub(super) fn whole_word_at(&self, path: &PathState, first: Address) -> Option<u8> {
        let lowest = path.memory.get(&self.setting.start, first.0);
        let is_there = |byte: u8| {
            path.memory.get(&self.setting.start, first.0 + u32::from(byte)).follows(&lowest, byte)
        };
        (lowest.bytes > 1 && lowest.byte == 0 && (1..lowest.bytes).all(is_there))
            .then_some(lowest.bytes)
    }

    /// Whether to gather these addresses and scatter them again would keep all that they hold.
    pub(super) fn are_bytes(&self, path: &PathState, first: Address, bytes: u8) -> bool {
        self.contents(path, first, bytes).iter().all(Content::is_byte)
    }

    pub(super) fn load_bytes_at(
        &mut self,
        path: &PathState,
        first: Address,
        access: Access,
    ) -> Cell {
        let gathered = self.gather(path, first, access.bytes);
        let word = self.typed(path, gathered, type_of(access));
        let contents = self.contents(path, first, access.bytes);
        let (lowest, highest) = (contents[0], contents[contents.len() - 1]);
        let has_whole_words = lowest.byte == 0 && highest.byte + 1 == highest.bytes;
        let is_part = |it: &Content| it.bytes > 1 && it.bytes != access.bytes;
        let is_worth_keeping = (access.bytes == 1 || has_whole_words)
            && contents.iter().any(is_part)
            && contents.iter().all(Content::is_byte);
        self.copied = is_worth_keeping.then_some(Copied { word, contents });
        word
    }

    pub(super) fn store_bytes_at(&mut self, path: &mut PathState, first: Address, bytes: u8) {
        let is_copy =
            |it: &Copied| it.word.is(&path.accumulator) && it.contents.len() == usize::from(bytes);
        match self.copied.take().filter(is_copy) {
            Some(copied) => {
                reached::note(Optimisation::BytesCopied);
                (0..).zip(copied.contents).for_each(|(byte, it)| self.put(path, first + byte, it));
            }
            None => {
                let word = self.word_to_scatter(path, path.accumulator, bytes);
                self.scatter(path, first, bytes, word);
            }
        }
    }

    /// A word with the low `bytes` of `word`, which extends them with zeros or with their sign. The
    /// facts of such words survive a merge or a table.
    pub(super) fn word_to_scatter(&mut self, path: &PathState, word: Cell, bytes: u8) -> Cell {
        let [unsigned, signed] = [false, true].map(|signed| Type::integer(8 * bytes, signed));
        if bytes > 1 && word.word().is_none() && !word.facts.fit(unsigned) {
            let earlier = self.extended_from(path, &word, signed.bits.into());
            if let Some(word) = [word].into_iter().chain(earlier).find(|it| it.facts.fit(signed)) {
                return word;
            }
        }
        self.typed(path, word, unsigned)
    }
}
