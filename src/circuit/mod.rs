//! Word circuits, written once over a back end: garbling, evaluating or counting.
//!
//! The circuits are part of the object format. An object holds only their rows, so the evaluator
//! must run the very gates, in the very order, that the constructor ran.

mod arithmetic;
mod count;
mod division;
pub mod gadgets;
mod known;
mod logic;
#[cfg(test)]
mod tests;
mod word;

use std::ops::Range;

pub use count::Counter;
pub use known::KnownBits;
pub use word::Word;

use crate::isa::BinaryOp;
use crate::machine::Width;

/// Those that have a circuit.
#[cfg(test)]
pub const OPERATIONS: [BinaryOp; 10] = {
    use BinaryOp::*;
    [Add, Sub, Mul, Div, Mod, And, Or, Xor, Shl, Shr]
};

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

/// An I circuit, over operands of type `T`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Circuit<T> {
    /// After a zero divisor the result means nothing: the plan checks for that first.
    Binary(BinaryOp, T, T),
    /// Sets the sign bit if the operand is zero, and clears every other bit.
    IsZero(T),
    /// `if_set` or `if_clear`, as bit number `bit` of `selector` says.
    Select { selector: T, bit: u8, if_set: T, if_clear: T },
}

impl<T> Circuit<T> {
    #[inline]
    pub fn try_map<U, E>(
        self,
        mut convert: impl FnMut(T) -> Result<U, E>,
    ) -> Result<Circuit<U>, E> {
        Ok(match self {
            Circuit::Binary(op, left, right) => {
                Circuit::Binary(op, convert(left)?, convert(right)?)
            }
            Circuit::IsZero(operand) => Circuit::IsZero(convert(operand)?),
            Circuit::Select { selector, bit, if_set, if_clear } => Circuit::Select {
                selector: convert(selector)?,
                bit,
                if_set: convert(if_set)?,
                if_clear: convert(if_clear)?,
            },
        })
    }

    #[inline]
    pub fn map<U>(self, mut convert: impl FnMut(T) -> U) -> Circuit<U> {
        let Ok(circuit) =
            self.try_map(|operand| Ok::<U, std::convert::Infallible>(convert(operand)));
        circuit
    }

    #[inline]
    pub fn for_each_operand(self, visit: impl FnMut(T)) {
        self.map(visit);
    }
}

impl<Wires> Circuit<Word<Wires>> {
    #[inline]
    pub fn run(self, gates: &mut impl Gates<Wires = Wires>) -> Word<Wires> {
        match self {
            Circuit::Binary(op, mut left, right) => {
                match op {
                    BinaryOp::Add => left.add(gates, &right),
                    BinaryOp::Sub => left.subtract(gates, &right),
                    BinaryOp::Mul => left = left.product(gates, &right),
                    BinaryOp::Div => left = left.quotient(gates, &right),
                    BinaryOp::Mod => left = left.remainder(gates, &right),
                    BinaryOp::And => left.and(gates, right),
                    BinaryOp::Or => left.or(gates, right),
                    BinaryOp::Xor => left.xor(gates, &right),
                    BinaryOp::Shl => left.shift_by(gates, &right, 1),
                    BinaryOp::Shr => left.shift_by(gates, &right, -1),
                    _ => unreachable!("{op:?} has no circuit"),
                }
                left
            }
            Circuit::IsZero(operand) => operand.test_zero(gates),
            Circuit::Select { selector, bit, if_set, mut if_clear } => {
                if_clear.replace_if(gates, &selector, bit.into(), if_set);
                if_clear
            }
        }
    }
}
