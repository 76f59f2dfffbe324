//! Indexed loads.

use super::{Checker, Flaw, require};
use crate::circuit::bits::length;
use crate::format::object::{Constants, Elements, Lookup, Operand, PAGE_BITS, Selector, Slot};

impl Checker<'_> {
    /// `listed` are the elements that the plan has for the table.
    pub(super) fn lookup(&mut self, lookup: &Lookup, listed: &[Operand]) -> Result<(), Flaw> {
        let Lookup { index, selector, elements, .. } = *lookup;
        self.wires(index, length(selector.mask))?;
        distinct_codes(selector)?;
        match elements {
            Elements::Listed { number_bytes } => {
                require(listed.len() == selector.count as usize, Flaw::BadTable)?;
                listed.iter().try_for_each(|&element| {
                    let fits = length(element.parts().1) <= u8::BITS * u32::from(number_bytes);
                    require(fits, Flaw::BadTable).and_then(|()| self.word(element))
                })
            }
            Elements::Paged { hot, constants } => {
                distinct_codes(lookup.entries())?;
                self.constants((hot, PAGE_BITS), selector, constants)
            }
        }
    }

    /// A choice among constants by a one-hot vector of `bits` bits.
    pub(super) fn constants(
        &mut self,
        (hot, bits): (Slot, u32),
        selector: Selector,
        constants: Constants,
    ) -> Result<(), Flaw> {
        distinct_codes(selector)?;
        require(self.hot_bits(hot)? == bits, Flaw::WrongForm)?;
        let last = constants.first.checked_add(selector.count - 1);
        require(last.is_some_and(|last| self.plan.block(constants, last).is_some()), Flaw::BadTable)
    }
}

/// An entry's key hashes the labels of its code, so one run could open two entries with one code.
/// Codes rise by the stride, and differ unless they go all the way round.
fn distinct_codes(Selector { mask, stride, count, .. }: Selector) -> Result<(), Flaw> {
    require(count > 0 && stride > 0, Flaw::BadTable)?;
    require(length(u64::from(count - 1) * u64::from(stride)) <= mask.count_ones(), Flaw::BadTable)
}
