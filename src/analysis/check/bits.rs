//! Checks that each bit which a step uses was computed, or is known.
//!
//! The planner drops the bits that nothing needs, and they then hold anything. A mistake about which
//! those are gives a wrong answer from true facts. So as each step is written, lowering shows this
//! the operands that the step really has, with the bits that it uses of each, and the shape of its
//! result. Steps do not say which of their constants stand for dead words, so it cannot wait for them.

use std::cell::Cell;

use super::{Flaw, require};
use crate::analysis::demand::Demand;
use crate::analysis::ir::{Ir, ValueId};
use crate::circuit::Shape;
use crate::format::object::{Operand, Shaped};
use crate::machine::Width;

pub struct ComputedBits<'a> {
    ir: &'a Ir,
    demand: &'a Demand,
    is_flawed: Cell<bool>,
}

impl<'a> ComputedBits<'a> {
    pub fn new(ir: &'a Ir, demand: &'a Demand) -> ComputedBits<'a> {
        ComputedBits { ir, demand, is_flawed: Cell::new(false) }
    }

    /// A step has `seen` in the place of `value`, which is known to have the shape `facts` there.
    #[inline]
    pub fn read(&self, value: ValueId, facts: Shape, seen: Shaped, used: u64) {
        let right = match seen.operand {
            Operand::Constant(word) => {
                self.known_in(seen.shape.impose(self.ir.width, word), value, facts)
            }
            _ => self.through(seen.shape, facts, self.demand.bits(value)),
        };
        self.require(used, right);
    }

    /// A step reads the arithmetic label of `value`, which has no shape.
    #[inline]
    pub fn read_number(&self, value: ValueId, used: u64) {
        self.require(used, self.demand.bits(value));
    }

    /// A step defines `value` through `result`. All its readers may rely on the demanded bits.
    #[inline]
    pub fn define(&self, value: ValueId, result: Shape) {
        let wanted = self.demand.bits(value);
        self.require(wanted, self.through(result, self.ir.shape(value), u64::MAX));
    }

    pub fn verdict(&self) -> Result<(), Flaw> {
        require(!self.is_flawed.get(), Flaw::Uncomputed)
    }

    #[inline]
    fn require(&self, used: u64, right: u64) {
        if used & self.ir.width.mask() & !right != 0 {
            self.is_flawed.set(true);
        }
    }

    /// The bits that are right once `shape` is imposed on a word of the shape `facts`, of which the
    /// bits `computed` were.
    #[inline]
    fn through(&self, shape: Shape, facts: Shape, computed: u64) -> u64 {
        let width = self.ir.width;
        let imposed = !shape.known(width).unknown() & agreeing(width, shape.ones, facts);
        let has_sign = shape.signed && facts.signed && shape.top() >= facts.top();
        let has_sign = has_sign && computed >> (shape.top() - 1) & 1 == 1;
        shape.unknown & computed | imposed | if has_sign { shape.sign_copies(width) } else { 0 }
    }

    /// The bits in which `word` is known to equal `value`.
    fn known_in(&self, word: u64, value: ValueId, facts: Shape) -> u64 {
        let width = self.ir.width;
        let right = agreeing(width, word, self.ir.shape(value)) | agreeing(width, word, facts);
        let has_sign = facts.signed && right >> (facts.top() - 1) & 1 == 1;
        let copies = facts.sign_copies(width) & !(word ^ facts.impose(width, word));
        right | if has_sign { copies } else { 0 }
    }
}

/// The bits that `shape` knows, and that `word` has alike.
#[inline]
fn agreeing(width: Width, word: u64, shape: Shape) -> u64 {
    !shape.known(width).unknown() & !(word ^ shape.ones)
}
