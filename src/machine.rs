//! What every party knows about the machine: its word width, and how a run can end.

use core::fmt;

/// The number of bits in a word: W.
///
/// A word travels through the crate as a `u64` whose bits above W are zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Width {
    /// 8 bits.
    W8,
    /// 16 bits.
    W16,
    /// 32 bits, the default.
    #[default]
    W32,
    /// 64 bits.
    W64,
}

impl Width {
    pub(crate) const ALL: [Width; 4] = [Width::W8, Width::W16, Width::W32, Width::W64];

    pub(crate) fn from_bits(bits: u32) -> Option<Width> {
        Width::ALL.into_iter().find(|width| width.bits() == bits)
    }

    /// W itself.
    pub const fn bits(self) -> u32 {
        8 << self as u32
    }

    pub(crate) const fn bytes(self) -> usize {
        1 << self as usize
    }

    /// The word with every bit set.
    pub(crate) const fn mask(self) -> u64 {
        u64::MAX >> (64 - self.bits())
    }

    pub(crate) const fn sign_bit(self) -> u64 {
        1 << (self.bits() - 1)
    }

    /// `word << by`, or `word >> -by`, by less than W.
    #[cfg(feature = "engine")]
    pub(crate) const fn shift(self, word: u64, by: i32) -> u64 {
        if by < 0 { word >> -by } else { word << by & self.mask() }
    }

    /// Reads a word as two's complement.
    pub(crate) const fn signed(self, word: u64) -> i64 {
        let spare = 64 - self.bits();
        (word << spare) as i64 >> spare
    }

    /// The word for `value`, if it fits W bits signed or unsigned.
    pub(crate) fn fit(self, value: i128) -> Option<u64> {
        let range = -i128::from(self.sign_bit())..=i128::from(self.mask());
        range.contains(&value).then_some(value as u64 & self.mask())
    }

    /// The little-endian words in `bytes`.
    pub(crate) fn words(self, bytes: &[u8]) -> impl ExactSizeIterator<Item = u64> + '_ {
        bytes.chunks_exact(self.bytes()).map(|chunk| {
            let bytes = chunk.iter().rev();
            bytes.fold(0, |word, &byte| word << 8 | u64::from(byte))
        })
    }
}

/// The values that a cell may hold. A cell that names no type holds any word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type {
    /// From 1 to W.
    pub bits: u8,
    /// Only an integer may be.
    pub signed: bool,
    pub form: Form,
}

/// How people read and write the bits of a type. A program computes alike with all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// `uN` or `iN`.
    Integer,
    /// `f32` or `f64`: IEEE 754's binary formats.
    Float,
    /// `hexN`: a whole array is one number, in which the first element is the lowest.
    Hex,
}

impl Type {
    pub const F32: Type = Type { bits: 32, signed: false, form: Form::Float };
    pub const F64: Type = Type { bits: 64, ..Type::F32 };

    pub const fn integer(bits: u8, signed: bool) -> Type {
        Type { bits, signed, form: Form::Integer }
    }

    pub const fn unsigned(bits: u8) -> Type {
        Type::integer(bits, false)
    }

    pub const fn hex(bits: u8) -> Type {
        Type { bits, signed: false, form: Form::Hex }
    }

    /// `u8`, `I16`, `f32` or `hex8`, of up to 64 bits.
    #[cfg(feature = "engine")]
    pub(crate) fn parse(text: &str) -> Option<Type> {
        let (letters, digits) = text.split_at(text.find(|c: char| !c.is_ascii_alphabetic())?);
        let bits = digits.parse().ok().filter(|bits| (1..=64).contains(bits))?;
        match (letters, bits) {
            ("u" | "U", _) => Some(Type::unsigned(bits)),
            ("i" | "I", _) => Some(Type::integer(bits, true)),
            ("f" | "F", 32) => Some(Type::F32),
            ("f" | "F", 64) => Some(Type::F64),
            _ => letters.eq_ignore_ascii_case("hex").then_some(Type::hex(bits)),
        }
    }

    /// The byte that stands for it in files. None has 0.
    pub(crate) const fn code(self) -> u8 {
        match (self.form, self.signed) {
            (Form::Integer, false) => self.bits,
            (Form::Hex, _) => 64 + self.bits,
            (Form::Integer, true) => 128 + self.bits,
            (Form::Float, _) => 192 + self.bits / 32,
        }
    }

    pub(crate) const fn from_code(code: u8) -> Option<Type> {
        match code {
            1..=64 => Some(Type::unsigned(code)),
            65..=128 => Some(Type::hex(code - 64)),
            129..=192 => Some(Type::integer(code - 128, true)),
            193 => Some(Type::F32),
            194 => Some(Type::F64),
            0 | 195.. => None,
        }
    }

    /// The fewest of 1, 2, 4 or 8 bytes that hold it.
    pub const fn bytes(self) -> usize {
        (self.bits.div_ceil(8) as usize).next_power_of_two()
    }

    /// The bits that a store keeps.
    pub const fn mask(self) -> u64 {
        u64::MAX >> (64 - self.bits)
    }

    /// The number that the low bits of `word` stand for.
    pub const fn value(self, word: u64) -> i128 {
        let spare = 64 - self.bits;
        if self.signed {
            ((word << spare) as i64 >> spare) as i128
        } else {
            (word & self.mask()) as i128
        }
    }

    /// What a load gives after `word` was stored.
    pub const fn cut(self, width: Width, word: u64) -> u64 {
        self.value(word) as u64 & width.mask()
    }

    pub const fn holds(self, value: i128) -> bool {
        self.value(value as u64) == value
    }
}

impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letters = match (self.form, self.signed) {
            (Form::Integer, false) => "u",
            (Form::Integer, true) => "i",
            (Form::Float, _) => "f",
            (Form::Hex, _) => "hex",
        };
        write!(formatter, "{letters}{}", self.bits)
    }
}

/// The word with just `bits` set. The range is not empty, and ends at 64 or before.
#[cfg(feature = "engine")]
#[inline(always)]
pub(crate) const fn bit_mask(bits: core::ops::Range<u32>) -> u64 {
    u64::MAX >> (64 - (bits.end - bits.start)) << bits.start
}

/// How a run ended. The verifier checks a status as it checks a result.
///
/// All but [`Halted`](Status::Halted) are traps, which give no outputs and undo the run's writes
/// to persistent memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// The run reached a `HALT`.
    Halted,
    /// `DIV` or `MOD` had a divisor of zero.
    DivisionByZero,
    /// A run-time index fell outside its array.
    IndexOutOfRange,
    /// The run was longer than the program's budget.
    OutOfBudget,
    /// The program gave up, as at a `TRAP`, a panic or a failed assertion.
    Aborted,
}

impl Status {
    pub(crate) const ALL: [Status; 5] = [
        Status::Halted,
        Status::DivisionByZero,
        Status::IndexOutOfRange,
        Status::OutOfBudget,
        Status::Aborted,
    ];

    /// The byte that stands for this status in files and hashes.
    pub(crate) const fn code(self) -> u8 {
        self as u8
    }

    pub(crate) fn from_code(code: u8) -> Option<Status> {
        Status::ALL.get(usize::from(code)).copied()
    }

    /// The spelling that the commands print, such as `division-by-zero`.
    pub const fn name(self) -> &'static str {
        match self {
            Status::Halted => "halted",
            Status::DivisionByZero => "division-by-zero",
            Status::IndexOutOfRange => "index-out-of-range",
            Status::OutOfBudget => "out-of-budget",
            Status::Aborted => "aborted",
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

#[cfg(test)]
mod tests {
    use super::{Type, Width};

    #[test]
    #[cfg(feature = "engine")]
    fn every_type_has_one_code_and_one_spelling() {
        let types = Vec::from_iter((0..=u8::MAX).filter_map(Type::from_code));
        assert_eq!(types.len(), 3 * 64 + 2);
        for (code, ty) in (1..).zip(types) {
            assert_eq!((ty.code(), Type::parse(&ty.to_string())), (code, Some(ty)));
        }
        assert_eq!(Type::integer(8, true).code(), 0x88, "as released keys have it");
        for text in ["f16", "hex0", "hex65", "u", "x8", "8", "ü8"] {
            assert_eq!(Type::parse(text), None, "{text}");
        }
    }

    #[test]
    fn a_value_fits_signed_or_unsigned_and_is_never_cut_down() {
        assert_eq!(Width::W16.fit(0xFFFF), Some(0xFFFF));
        assert_eq!(Width::W16.fit(-32768), Some(0x8000));
        assert_eq!(Width::W16.fit(0x10000), None);
        assert_eq!(Width::W16.fit(-32769), None);
        assert_eq!(Width::W64.fit(u64::MAX.into()), Some(u64::MAX));
        assert_eq!(Width::W16.signed(0xFFFF), -1);
    }
}
