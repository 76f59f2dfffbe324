//! Runs the circuit or the gadget of a computation.

use super::side::{Labelled, Malformed, Side, Surroundings};
use super::slots::Space;
use super::words::{Performer, fetch};
use crate::circuit::Shape;
use crate::circuit::bits::{low_bits, scatter, set_bits};
use crate::circuit::gadgets::{Digits, Division, Number, OneHot, Party};
use crate::crypto::block::PooledBlock;
use crate::crypto::label::xor;
use crate::format::object::{
    Computation, Multiple, Operand, Packing, Shaped, Slot, SlotKind, Widths, memory,
};

impl<S: Side, O: Surroundings<S>> Performer<'_, S, O> {
    #[inline]
    pub fn compute(&mut self, result: Slot, computation: &Computation) -> Result<(), O::Error> {
        let word = match *computation {
            Computation::Circuit { ref circuit, operands, .. } => {
                let Performer { side, slots, surroundings } = self;
                circuit
                    .run(side, |side, number| fetch(side, slots, *surroundings, operands[number]))?
            }
            Computation::Divide { dividend, division, remainder } => {
                self.divide(dividend, division, remainder)?
            }
            Computation::Gates(ref step) => return self.gates(result, step),
            Computation::Join(parts) => self.join(parts)?,
            Computation::Unpack { packed, packing } => self.unpack(packed, packing)?,
            Computation::Wire { hot, wire } => {
                let (label, plain) =
                    self.slots.hot.get(hot)?.wire(wire as usize).ok_or(Malformed)?;
                let mut labels = PooledBlock::take();
                labels.0[0] = *label;
                self.impose(S::Wires::new(labels, plain), Shape::unsigned(1))
            }
            Computation::Update { spread, wire, old, shape } => {
                self.update((spread, wire), old, shape)?
            }
            Computation::Split { number, shape } => {
                let (number, mut labels) = (self.slots.numbers.get(number)?, PooledBlock::take());
                let plain =
                    number.split(&mut self.side.party(), &mut labels.0[..shape.top() as usize]);
                self.impose(S::Wires::new(labels, plain.map_err(Malformed::from)?), shape)
            }
            Computation::Decode { index, mask } => {
                self.reserve(result, computation)?;
                let index = self.bits(index, mask)?;
                let labels = &index.labels().0[..mask.count_ones() as usize];
                self.slots
                    .hot
                    .set(result, OneHot::new(&mut self.side.party(), labels, index.plain()));
                return Ok(());
            }
            Computation::Spread { hot, old, new, mask } => {
                self.reserve(result, computation)?;
                let (mut change, new) = (self.bits(old, mask)?, self.bits(new, mask)?);
                self.side.xor(&mut change, &new);
                let labels = &change.labels().0[..mask.count_ones() as usize];
                let spread =
                    self.slots.hot.get(hot)?.spread(&mut self.side.party(), labels, change.plain());
                self.slots.spreads.set(result, (spread, mask));
                return Ok(());
            }
            Computation::Digits { word, bits, signed } => {
                self.reserve(result, computation)?;
                let word = self.shaped(word)?;
                let labels = &word.labels().0[..bits.into()];
                self.slots
                    .digits
                    .set(result, Digits::new(&mut self.side.party(), labels, word.plain(), signed));
                return Ok(());
            }
            Computation::Lift { digits, widths } => {
                let number = self.scale(digits, None, widths)?;
                return self.set_number(result, computation, number);
            }
            Computation::Multiply { digits, number, widths } => {
                let number = self.scale(digits, Some(number), widths)?;
                return self.set_number(result, computation, number);
            }
            Computation::Sum { ref multiples, constant, lanes } => {
                let number =
                    sum(&self.side.party(), &self.slots.numbers, multiples, constant, lanes)?;
                return self.set_number(result, computation, number);
            }
            Computation::Rank(ref rank) => {
                let ranked = self.rank(rank)?;
                return self.set_ranked(result, computation, ranked);
            }
        };
        self.set_word(result, word)
    }

    /// Makes room for a result that is no word.
    #[inline]
    pub(super) fn reserve(
        &mut self,
        result: Slot,
        computation: &Computation,
    ) -> Result<(), O::Error> {
        let slots = &mut *self.slots;
        let bytes =
            memory::held_bytes(computation, |hot| slots.hot.get(hot).map_or(0, OneHot::bits));
        let more = match computation.result_kind() {
            SlotKind::Word => slots.words.reserve(result, bytes),
            SlotKind::Packed => slots.packed.reserve(result, bytes),
            SlotKind::Digits => slots.digits.reserve(result, bytes),
            SlotKind::Number => slots.numbers.reserve(result, bytes),
            SlotKind::Board => slots.boards.reserve(result, bytes),
            SlotKind::Hot => {
                slots.hot.clear(result);
                slots.hot.reserve(result, bytes)
            }
            SlotKind::Spread => {
                slots.spreads.clear(result);
                slots.spreads.reserve(result, bytes)
            }
        };
        self.surroundings.reserve(more)
    }

    #[inline]
    pub(super) fn set_number(
        &mut self,
        result: Slot,
        computation: &Computation,
        number: Number,
    ) -> Result<(), O::Error> {
        self.reserve(result, computation)?;
        self.slots.numbers.set(result, number);
        Ok(())
    }

    fn divide(
        &mut self,
        dividend: Shaped,
        division: Division,
        wants_remainder: bool,
    ) -> Result<S::Wires, O::Error> {
        let (dividend, bits) = (self.shaped(dividend)?, division.bits as usize);
        let (mut quotient, mut remainder) = (PooledBlock::take(), PooledBlock::take());
        let (plain_quotient, plain_remainder) = division.run(
            &mut self.side.party(),
            &dividend.labels().0[..bits],
            dividend.plain(),
            &mut quotient.0[..bits],
            &mut remainder.0[..division.remainder_bits() as usize],
        );
        let (wires, bits) = match wants_remainder {
            true => (S::Wires::new(remainder, plain_remainder), division.remainder_bits()),
            false => (S::Wires::new(quotient, plain_quotient), division.bits),
        };
        Ok(self.impose(wires, Shape::unsigned(bits)))
    }

    fn join(
        &mut self,
        [(low, below), (high, above)]: [(Operand, u8); 2],
    ) -> Result<S::Wires, O::Error> {
        let (mut labels, plain) = self.bits(low, low_bits(below.into()))?.into_parts();
        let high = self.bits(high, low_bits(above.into()))?;
        labels.0[below.into()..][..above.into()].copy_from_slice(&high.labels().0[..above.into()]);
        // A reader takes it for a word, so the rest of a word must have labels too.
        labels.0[usize::from(below + above)..].fill(Default::default());
        Ok(S::Wires::new(labels, plain | high.plain() << below))
    }

    fn unpack(&mut self, packed: Slot, packing: Packing) -> Result<S::Wires, O::Error> {
        let (packed, mut labels, mut first) =
            (self.slots.packed.get(packed)?, PooledBlock::take(), 0);
        let mut party = self.side.party();
        for (chunk, length) in packed.labels().0.iter().zip(packing.chunk_bits()) {
            let value = packed.plain() >> first & low_bits(length);
            party.unpack(chunk, value, &mut labels.0[first as usize..][..length as usize]);
            first += length;
        }
        drop(party);
        let bits = S::Wires::new(labels, packed.plain());
        Ok(self.expanded(bits, packing.shape))
    }

    #[inline]
    fn update(
        &mut self,
        (spread, wire): (Slot, u32),
        old: Operand,
        shape: Shape,
    ) -> Result<S::Wires, O::Error> {
        let (mut labels, plain) = self.word(old)?.into_parts();
        let (spread, mask) = self.slots.spreads.get(spread)?;
        let (changes, change) = spread.word(wire as usize).ok_or(Malformed)?;
        for (bit, change) in set_bits(*mask).zip(changes) {
            labels.0[bit as usize] = xor(labels.label(bit), change);
        }
        let stored = S::Wires::new(labels, plain ^ scatter(change, *mask));
        Ok(self.impose(stored, shape))
    }

    /// A product, or without a number a lift.
    #[inline]
    fn scale(
        &mut self,
        digits: Slot,
        number: Option<Slot>,
        widths: Widths,
    ) -> Result<Number, Malformed> {
        let (digits, party) = (self.slots.digits.get(digits)?, &mut self.side.party());
        if digits.bits() != u32::from(widths.digits) {
            return Err(Malformed);
        }
        Ok(match number {
            Some(number) => Number::multiply(
                party,
                digits,
                self.slots.numbers.get(number)?,
                widths.lanes.into(),
            )?,
            None => Number::lift(party, digits, widths.lanes.into()),
        })
    }
}

#[inline]
pub(super) fn sum(
    party: &impl Party,
    numbers: &Space<Number>,
    multiples: &[Multiple],
    constant: i64,
    lanes: u8,
) -> Result<Number, Malformed> {
    let mut sum = Number::constant(party, constant as u64, lanes.into());
    for &Multiple { number, factor } in multiples {
        sum.add_multiple(party, factor as u64, numbers.get(number)?)?;
    }
    Ok(sum)
}
