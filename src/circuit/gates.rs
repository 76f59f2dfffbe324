//! What a circuit needs of a back end.

use std::ops::Range;

use crate::machine::Width;

/// Gates on a word of wires at a time. `bits` has a bit for each wire. Only the methods that take a
/// range cost anything: a row for each bit in it. It is never empty.
pub trait Gates {
    type Wires;

    fn width(&self) -> Width;
    /// The constant 0.
    fn zeros(&mut self) -> Self::Wires;
    /// `source << by`, or `source >> -by`.
    fn shifted(&mut self, source: &Self::Wires, by: i32) -> Self::Wires;
    fn xor(&mut self, target: &mut Self::Wires, other: &Self::Wires);
    /// XORs one bit of `source` into each of `bits`.
    fn xor_bit(&mut self, target: &mut Self::Wires, source: &Self::Wires, bit: u32, bits: u64);
    /// XORs one bit of `target` into each of `bits`, which lie above it.
    fn copy_up(&mut self, target: &mut Self::Wires, bit: u32, bits: u64);
    fn flip(&mut self, target: &mut Self::Wires, bits: u64);
    fn clear(&mut self, target: &mut Self::Wires, bits: u64);

    fn and(&mut self, target: &mut Self::Wires, other: &Self::Wires, gates: Range<u32>);
    /// ANDs one bit of `source` into each bit in `gates`.
    fn and_bit(
        &mut self,
        target: &mut Self::Wires,
        source: &Self::Wires,
        bit: u32,
        gates: Range<u32>,
    );
    /// `target ^= other`, and each bit in `gates` passes its carry to the next bit up.
    fn add(&mut self, target: &mut Self::Wires, other: &Self::Wires, gates: Range<u32>);

    /// A row of a multiplier: adds `source << bit`, ANDed with that bit of `selector`. It and the
    /// next are the inner loops, which a back end may do in one pass, with the same gates.
    fn add_product(
        &mut self,
        target: &mut Self::Wires,
        [source, selector]: [&Self::Wires; 2],
        bit: u32,
        [ands, carries]: [Range<u32>; 2],
    ) {
        let mut partial = self.shifted(source, bit as i32);
        self.and_bit(&mut partial, selector, bit, ands);
        self.add(target, &partial, carries);
    }

    /// A row of a divider: shifts one bit of `dividend` into `remainder`, and adds `divisor`, or
    /// subtracts it if the remainder was negative.
    fn division_step(
        &mut self,
        remainder: &mut Self::Wires,
        [dividend, divisor]: [&Self::Wires; 2],
        bit: u32,
        carries: Range<u32>,
    ) {
        let (sign_bit, mask) = (self.width().bits() - 1, self.width().mask());
        let mut next = self.shifted(remainder, 1);
        self.xor_bit(&mut next, dividend, bit, 1);
        self.xor_bit(&mut next, remainder, sign_bit, mask);
        self.add(&mut next, divisor, carries);
        self.xor_bit(&mut next, remainder, sign_bit, mask);
        *remainder = next;
    }
}
