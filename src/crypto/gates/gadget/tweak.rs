//! The tweaks of the gadgets' hashes.

/// What a hash is for. The Boolean gates have 0 in this field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// ANDs a wire of a one-hot vector with other bits.
    Spread = 1,
    /// Masks a row of a table that unpacks a label.
    Unpack = 2,
    /// Stretches a wire to lanes.
    Pad = 3,
    /// Grows the one-hot vector that splits a number.
    Tree = 4,
    /// Is a half gate of a list.
    Gate = 5,
}

/// The i of `H(x, i)`. Each part has bits of its own, so no two sets of parts give one tweak.
///
/// | Bits | 0 to 63 | 64 to 79 | 80 to 111 | 112 to 119 | 120 to 127 |
/// |---|---|---|---|---|---|
/// | Part | Position of a row | Block | Wire | Level | Purpose |
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tweak(u128);

impl Tweak {
    const BLOCK: u32 = 64;
    const WIRE: u32 = 80;
    const LEVEL: u32 = 112;
    const PURPOSE: u32 = 120;

    /// What the next block adds to a tweak.
    pub const NEXT_BLOCK: u128 = 1 << Tweak::BLOCK;
    /// What the next wire adds to a tweak.
    pub const NEXT_WIRE: u128 = 1 << Tweak::WIRE;

    /// Level, wire and block 0, for the hashes that mask the rows from `position` on.
    #[inline(always)]
    pub fn new(position: u64, purpose: Purpose) -> Tweak {
        Tweak(u128::from(position) | (purpose as u128) << Tweak::PURPOSE)
    }

    /// The tweak `count` levels further on.
    #[inline(always)]
    pub fn level(self, count: usize) -> Tweak {
        self.advance(Tweak::LEVEL, Tweak::PURPOSE, count)
    }

    /// The tweak `count` wires further on.
    #[inline(always)]
    pub fn wire(self, count: usize) -> Tweak {
        self.advance(Tweak::WIRE, Tweak::LEVEL, count)
    }

    /// The tweak `count` blocks further on.
    #[inline(always)]
    pub fn block(self, count: usize) -> Tweak {
        self.advance(Tweak::BLOCK, Tweak::WIRE, count)
    }

    #[inline(always)]
    fn advance(self, field: u32, next_field: u32, count: usize) -> Tweak {
        let advanced = self.0 + ((count as u128) << field);
        debug_assert!(advanced >> next_field == self.0 >> next_field, "a field overflows");
        Tweak(advanced)
    }

    #[inline(always)]
    pub fn bits(self) -> u128 {
        self.0
    }
}
