//! Makes one AND of two that are joined, as in the choice and the majority of hash functions. To a
//! processor all bitwise operations cost alike, so compilers leave both. Here XORs are free.

use super::cell::Cell;
use super::path::PathState;
use super::unroller::Unroller;
use crate::analysis::reached::{self, Optimisation};
use crate::circuit::Primitive::{self, Add, And, Or, Xor};

/// A compiler may part the two with other terms of a sum. So many are looked past.
const TERMS_BETWEEN: u32 = 2;

impl Unroller<'_> {
    /// `left` joined to `right` by `primitive`, if that can spare an AND.
    #[inline]
    pub(super) fn with_one_and(
        &mut self,
        path: &PathState,
        primitive: Primitive,
        words: [Cell; 2],
    ) -> Option<Cell> {
        if !matches!(primitive, Add | Or | Xor) {
            return None;
        }
        both_orders(words).into_iter().find_map(|[first, second]| {
            let factors = self.operands_of(And, &first)?;
            self.join_to(path, primitive, factors, second, TERMS_BETWEEN)
        })
    }

    /// The two unknown words of which `primitive` made `word`.
    #[inline]
    fn operands_of(&self, primitive: Primitive, word: &Cell) -> Option<[Cell; 2]> {
        let (_, [left, right, _]) = self.definition(word).filter(|it| it.0 == primitive)?;
        let operands = [left, right].map(|argument| self.argument_cell(argument));
        operands.iter().chain([word]).all(|it| it.word().is_none()).then_some(operands)
    }

    fn join_to(
        &mut self,
        path: &PathState,
        primitive: Primitive,
        factors: [Cell; 2],
        other: Cell,
        terms_left: u32,
    ) -> Option<Cell> {
        if let Some(others) = self.operands_of(And, &other) {
            let pairs = both_orders([factors, others]).into_iter();
            let mut orders = pairs.flat_map(|[first, second]| {
                both_orders(first)
                    .into_iter()
                    .flat_map(move |it| both_orders(second).map(|other| [it, other]))
            });
            return orders.find_map(|products| self.join(path, primitive, products));
        }
        let terms = self.operands_of(Add, &other).filter(|_| primitive == Add && terms_left > 0)?;
        both_orders(terms).into_iter().find_map(|[term, rest]| {
            let joined = self.join_to(path, Add, factors, term, terms_left - 1)?;
            Some(self.binary(path, Add, joined, rest))
        })
    }

    /// `a & b` joined to `c & d`. Where the two can share no bit, all three primitives are one.
    fn join(
        &mut self,
        path: &PathState,
        primitive: Primitive,
        [[a, b], [c, d]]: [[Cell; 2]; 2],
    ) -> Option<Cell> {
        // Words of which different bits are known may take fewer rows as they are.
        if b.facts.known != d.facts.known || b.facts.known.unknown().count_ones() < 2 {
            return None;
        }
        if a.is(&c) && primitive != Add {
            reached::note(Optimisation::SharedFactor);
            let joined = self.binary(path, primitive, b, d);
            return Some(self.binary(path, And, a, joined));
        }
        if self.inverts(&c, &a, d.facts.known.possible) {
            reached::note(Optimisation::BitwiseChoice);
            return Some(self.choose_bits(path, a, [b, d]));
        }
        // Where c and d differ, b decides the majority.
        let is_of_both = |by| self.operands_of(by, &a).is_some_and(|[x, y]| x.is(&c) && y.is(&d));
        if c.facts.known == d.facts.known && (is_of_both(Xor) || primitive == Or && is_of_both(Or))
        {
            reached::note(Optimisation::Majority);
            let differ = self.binary(path, Xor, c, d);
            return Some(self.choose_bits(path, differ, [b, d]));
        }
        None
    }

    /// Whether `word` is `other` with at least these `bits` flipped.
    fn inverts(&self, word: &Cell, other: &Cell, bits: u64) -> bool {
        let Some((Xor, [operand, flips, _])) = self.definition(word) else { return false };
        let flips = self.setting.catalog.borrow().constant(flips.source);
        other.source == Some(operand.source) && flips.is_some_and(|flips| bits & !flips == 0)
    }

    fn choose_bits(&mut self, path: &PathState, mask: Cell, [if_set, if_clear]: [Cell; 2]) -> Cell {
        let differ = self.binary(path, Xor, if_set, if_clear);
        let change = self.binary(path, And, differ, mask);
        self.binary(path, Xor, change, if_clear)
    }
}

fn both_orders<T: Copy>([first, second]: [T; 2]) -> [[T; 2]; 2] {
    [[first, second], [second, first]]
}
