//! Linear forms over whole numbers. They do not wrap, so two words that have one form are equal.

use std::collections::VecDeque;
use std::rc::Rc;

use super::cache::BoundedCache;
use crate::analysis::facts::Interval;
use crate::analysis::ir::{SegmentId, SourceId, ValueId};

/// A number that has one value in each run.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Atom {
    /// The signed value of a word.
    Word(SourceId),
    /// 1 if the run came into this merge by this path, and otherwise 0.
    CameBy(SegmentId, u32),
}

#[derive(Clone)]
pub struct Form {
    constant: i128,
    /// The atoms are ascending, and no factor is 0.
    terms: Vec<(Atom, i32)>,
}

/// Of two numbers x and y, that `factors[0] * x = factors[1] * y + offset`.
#[derive(Clone, Copy)]
pub struct Relation {
    factors: [i128; 2],
    offset: i128,
}

/// The forms that were worked out lately.
#[derive(Default)]
pub struct Forms {
    pub known: BoundedCache<SourceId, Rc<Form>>,
    /// The latest word that was tested comes first.
    pub tested: VecDeque<(ValueId, Rc<Form>)>,
}

impl Form {
    pub fn constant(constant: i128) -> Form {
        Form { constant, terms: Vec::new() }
    }

    pub fn atom(atom: Atom) -> Form {
        Form { constant: 0, terms: vec![(atom, 1)] }
    }

    pub fn terms(&self) -> usize {
        self.terms.len()
    }

    /// This plus `factor` times `other`, unless its numbers grow too large.
    pub fn plus(&self, other: &Form, factor: i128) -> Option<Form> {
        let factor = i32::try_from(factor).ok()?;
        let constant = self.constant + other.constant * i128::from(factor);
        i64::try_from(constant).ok()?;
        let mut terms = self.terms.clone();
        for &(atom, own) in &other.terms {
            let added = own.checked_mul(factor)?;
            match terms.binary_search_by_key(&atom, |term| term.0) {
                Ok(place) => terms[place].1 = terms[place].1.checked_add(added)?,
                Err(place) => terms.insert(place, (atom, added)),
            }
        }
        terms.retain(|term| term.1 != 0);
        Some(Form { constant, terms })
    }

    /// How much more than `other` it is, if that is a constant.
    pub fn distance_from(&self, other: &Form) -> Option<i128> {
        (self.terms == other.terms).then_some(self.constant - other.constant)
    }

    /// The relation with this as x and `other` as y, if their terms are in proportion.
    pub fn relation_to(&self, other: &Form) -> Option<Relation> {
        let [p, q] = [other.terms.first()?, self.terms.first()?].map(|term| i128::from(term.1));
        let are_alike = |(x, y): (&(Atom, i32), &(Atom, i32))| {
            x.0 == y.0 && p * i128::from(x.1) == q * i128::from(y.1)
        };
        (self.terms() == other.terms() && self.terms.iter().zip(&other.terms).all(are_alike))
            .then(|| Relation { factors: [p, q], offset: p * self.constant - q * other.constant })
    }
}

impl Relation {
    /// The same relation, with x and y swapped.
    pub fn inverse(self) -> Relation {
        Relation { factors: [self.factors[1], self.factors[0]], offset: -self.offset }
    }

    /// Those of `xs` that go with some y in `ys`.
    pub fn narrow(self, xs: Interval, ys: Interval) -> Option<Interval> {
        let (p, sign) = (self.factors[0].abs(), Interval::exactly(self.factors[0].signum()));
        let multiples =
            (ys * Interval::exactly(self.factors[1]) + Interval::exactly(self.offset)) * sign;
        xs.clamp(-(-multiples.min).div_euclid(p), multiples.max.div_euclid(p))
    }
}
