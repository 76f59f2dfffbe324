//! From the values that an index may have to the elements that it reaches, and to the bits of it
//! that tell those apart.

use smallvec::SmallVec;

use crate::analysis::facts::Interval;
use crate::analysis::reached::{self, Optimisation};
use crate::circuit::KnownBits;
use crate::circuit::bits::{gather, length, low_bits, set_bits};
use crate::format::object::Selector;
use crate::isa::Address;

/// More scattered positions than this are taken together with all that lies between them.
const MOST_SCATTERED: u128 = 4096;

/// One digit of a position.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Digit {
    pub radix: u32,
    /// The words that each 1 in it adds to the address.
    pub step: i64,
}

/// The numbers that an index may be, and the address that each stands for.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Positions {
    /// The address of the least one.
    pub first: Address,
    /// How the distance from the least one is read, highest digit first.
    pub digits: SmallVec<[Digit; 2]>,
    pub values: Interval,
    pub known: KnownBits,
    /// If there are any, each position is in one of these as well. They are ascending.
    pub cases: Vec<Interval>,
}

/// What a selector's element stands for.
#[derive(Clone, Copy)]
pub struct Element {
    pub address: Address,
    /// If not, it only fills a gap between the codes of others.
    pub is_reached: bool,
}

pub struct Selection {
    pub selector: Selector,
    pub elements: Vec<Element>,
}

impl Selection {
    pub fn reached(&self) -> impl Iterator<Item = Address> + Clone {
        self.elements.iter().filter(|element| element.is_reached).map(|element| element.address)
    }
}

impl Positions {
    /// `None` if no position has the known bits.
    pub fn select(&self) -> Option<Selection> {
        let selection = self.scattered().or_else(|| self.at_even_steps())?;
        let reaches_any = selection.reached().next().is_some();
        reaches_any.then_some(selection)
    }

    /// The low bits, in which any two positions differ.
    fn spanned(&self) -> u64 {
        low_bits(length(self.values.span() as u64))
    }

    fn address(&self, position: i128) -> Address {
        let (mut address, mut rest) =
            (i64::from(self.first.0), (position - self.values.min) as u32);
        for digit in self.digits[1..].iter().rev() {
            address += digit.step * i64::from(rest % digit.radix);
            rest /= digit.radix;
        }
        Address((address + self.digits[0].step * i64::from(rest)) as u32)
    }

    /// Takes every position from the least to the greatest.
    fn at_even_steps(&self) -> Option<Selection> {
        let fixed = self.values.stride.trailing_zeros();
        let (mask, stride) = (self.spanned() & !low_bits(fixed), self.values.stride >> fixed);
        // Without its known bits, an index of any other stride would not be at even steps.
        let gaps = if stride == 1 { mask & !self.known.unknown() } else { 0 };
        let has_known_bits = |&position: &i128| (position as u64 ^ self.known.ones) & gaps == 0;
        let mut positions = self.values.numbers().filter(has_known_bits).peekable();
        let first = gather(*positions.peek()? as u64, mask & !gaps) as u32;
        let elements = Vec::from_iter(positions.map(|position| Element {
            address: self.address(position),
            is_reached: self.cases.is_empty() || self.cases.iter().any(|it| it.holds(position)),
        }));
        let selector = Selector { mask: mask & !gaps, first, stride, count: elements.len() as u32 };
        Some(Selection { selector, elements })
    }

    /// Takes only as many bits as tell the cases apart, if that halves the elements.
    fn scattered(&self) -> Option<Selection> {
        let cases =
            self.cases.iter().filter_map(|case| case.clamp(self.values.min, self.values.max));
        if cases.clone().map(Interval::count).sum::<u128>() > MOST_SCATTERED {
            return None;
        }
        let known = self.spanned() & !self.known.unknown();
        let is_possible =
            |&it: &i128| self.values.holds(it) && (it as u64 ^ self.known.ones) & known == 0;
        let positions = Vec::from_iter(cases.flat_map(Interval::numbers).filter(is_possible));
        let codes =
            |mask: u64| positions.iter().map(move |&position| gather(position as u64, mask));
        let tells_apart = |mask: u64| {
            let mut sorted =
                Vec::from_iter(positions.iter().map(|&position| position as u64 & mask));
            sorted.sort_unstable();
            sorted.is_sorted_by(|a, b| a < b)
        };
        let mut mask = self.spanned() & !known;
        for bit in Vec::from_iter(set_bits(mask)).into_iter().rev() {
            if tells_apart(mask & !(1 << bit)) {
                mask &= !(1 << bit);
            }
        }
        let (first, last) = (codes(mask).min()?, codes(mask).max()?);
        if 2 * u128::from(last - first + 1) > self.values.count() {
            return None;
        }
        reached::note_if(positions.len() > 1, Optimisation::ScatteredElements);
        let gap = Element { address: self.address(positions[0]), is_reached: false };
        let mut elements = vec![gap; (last - first + 1) as usize];
        for (code, &position) in codes(mask).zip(&positions) {
            elements[(code - first) as usize] =
                Element { address: self.address(position), is_reached: true };
        }
        let selector =
            Selector { mask, first: first as u32, stride: 1, count: elements.len() as u32 };
        Some(Selection { selector, elements })
    }
}
