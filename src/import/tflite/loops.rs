//! `.for` nests over flat arrays, as lines of text.

use std::fmt;
use std::ops::{Add, Mul};

/// Lines of assembly, each a format string.
macro_rules! lines {
    ($($line:literal),* $(,)?) => { vec![$(format!($line)),*] };
}
pub(super) use lines;

/// The counter of a loop from 0 up to its length. A loop of one lap is not written.
#[derive(Clone, Debug)]
pub struct Counter {
    name: String,
    pub length: i64,
}

/// A constant plus multiples of counters.
#[derive(Clone, Debug, Default)]
pub struct Index {
    terms: Vec<(String, i64)>,
    constant: i64,
}

/// A flat array, seen as having a shape.
#[derive(Clone, Debug)]
pub struct Array {
    pub name: String,
    pub shape: Vec<i64>,
}

impl Counter {
    pub fn new(name: &str, length: i64) -> Counter {
        Counter { name: name.to_owned(), length }
    }

    /// One for each dimension.
    pub fn over(shape: &[i64]) -> Vec<Counter> {
        let counter = |(axis, &length)| Counter { name: format!("i{axis}"), length };
        shape.iter().enumerate().map(counter).collect()
    }

    pub fn index(&self) -> Index {
        let term = (self.length > 1).then(|| (self.name.clone(), 1));
        Index { terms: Vec::from_iter(term), constant: 0 }
    }
}

pub fn indices(counters: &[Counter]) -> Vec<Index> {
    counters.iter().map(Counter::index).collect()
}

/// How many laps of the nest have gone before.
pub fn lap(counters: &[Counter]) -> Index {
    counters.iter().fold(Index::default(), |lap, counter| lap * counter.length + counter.index())
}

/// `body` inside a loop for each counter, the first outermost.
pub fn looped(counters: &[Counter], body: Vec<String>) -> Vec<String> {
    let loops = counters.iter().filter(|counter| counter.length > 1);
    let heads = loops.clone().map(|Counter { name, length }| format!(".for {name}, 0, {length}"));
    heads.chain(body).chain(loops.map(|_| ".endfor".to_owned())).collect()
}

impl Array {
    pub fn reshaped(&self, shape: &[i64]) -> Array {
        Array { name: self.name.clone(), shape: shape.to_vec() }
    }

    pub fn flat(&self) -> Array {
        self.reshaped(&[self.shape.iter().product()])
    }

    /// The operand for an element. It broadcasts: the last index goes with the last dimension, and
    /// a dimension of length 1 ignores its index.
    pub fn at(&self, indices: &[Index]) -> String {
        let indices = &indices[indices.len() - self.shape.len()..];
        let dimensions = indices.iter().zip(&self.shape).filter(|&(_, &length)| length > 1);
        let place = dimensions
            .fold(Index::default(), |place, (index, &length)| place * length + index.clone());
        format!("{}[{place}]", self.name)
    }
}

impl Add for Index {
    type Output = Index;

    fn add(mut self, other: Index) -> Index {
        self.terms.extend(other.terms);
        self + other.constant
    }
}

impl Add<i64> for Index {
    type Output = Index;

    fn add(self, constant: i64) -> Index {
        Index { constant: self.constant + constant, ..self }
    }
}

impl Mul<i64> for Index {
    type Output = Index;

    fn mul(mut self, factor: i64) -> Index {
        self.terms.iter_mut().for_each(|(_, multiple)| *multiple *= factor);
        Index { constant: self.constant * factor, ..self }
    }
}

impl fmt::Display for Index {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut parts = Vec::from_iter(self.terms.iter().map(|(name, multiple)| match multiple {
            1 => name.clone(),
            _ => format!("{name} * {multiple}"),
        }));
        if self.constant != 0 || parts.is_empty() {
            parts.push(self.constant.to_string());
        }
        formatter.write_str(&parts.join(" + "))
    }
}
