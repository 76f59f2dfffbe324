//! Decides which strings are XORs of which others.
//!
//! A string of 128 bits is in the span of any 128 others, so one build shows nothing. But the same
//! plan, built under other secrets, XORs the same things in the same places. So a *symbol* is what
//! stands at one place in each of many builds, taken as one long vector over GF(2). An XOR relation
//! that the scheme has holds in all the builds. Any other holds with probability 2^-(room left).

use std::collections::HashMap;

use crate::crypto::label::Label;

/// Dimensions that must stay unused, so that nothing is in the span by chance.
const ROOM: usize = 64;

/// A number for each symbol. Equal symbols have equal numbers.
pub type Symbol = usize;

/// There are too few builds to tell this many symbols apart.
pub struct Saturated;

/// Gaussian elimination, kept up to date on every symbol that has been named.
pub struct Span {
    builds: usize,
    numbers: HashMap<Vec<u128>, Symbol>,
    /// For each symbol, what is left of it once the basis is taken out.
    residues: Vec<Vec<u128>>,
    basis: Vec<(Pivot, Vec<u128>)>,
}

/// A build and a bit.
type Pivot = (usize, u32);

impl Span {
    pub fn new(builds: usize) -> Span {
        Span { builds, numbers: HashMap::new(), residues: Vec::new(), basis: Vec::new() }
    }

    /// The symbol that is `string(build)` in each build. What is the same in all of them is public,
    /// so each is taken relative to the first, and a constant is zero.
    pub fn symbol(&mut self, string: impl Fn(usize) -> Label) -> Symbol {
        let number = |build| u128::from_le_bytes(string(build));
        let vector: Vec<u128> = (1..self.builds).map(|build| number(build) ^ number(0)).collect();
        *self.numbers.entry(vector).or_insert_with_key(|vector| {
            let mut residue = vector.clone();
            self.basis.iter().for_each(|(pivot, row)| eliminate(&mut residue, *pivot, row));
            self.residues.push(residue);
            self.residues.len() - 1
        })
    }

    /// The symbols for each 16 bytes of a longer string. Its end is padded with zeros.
    pub fn symbols<'a>(&mut self, string: impl Fn(usize) -> &'a [u8]) -> Vec<Symbol> {
        let part = |bytes: &[u8], start| {
            std::array::from_fn(|byte| bytes.get(start + byte).copied().unwrap_or(0))
        };
        let starts = (0..string(0).len()).step_by(size_of::<Label>());
        starts.map(|start| self.symbol(|build| part(string(build), start))).collect()
    }

    pub fn holds(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.residues[symbol].iter().all(|&bits| bits == 0))
    }

    pub fn learn(&mut self, symbols: &[Symbol]) -> Result<(), Saturated> {
        for &symbol in symbols {
            let row = self.residues[symbol].clone();
            let Some(build) = row.iter().position(|&bits| bits != 0) else { continue };
            if self.basis.len() + ROOM >= 128 * row.len() {
                return Err(Saturated);
            }
            let pivot = (build, row[build].trailing_zeros());
            self.residues.iter_mut().for_each(|residue| eliminate(residue, pivot, &row));
            self.basis.push((pivot, row));
        }
        Ok(())
    }
}

fn eliminate(vector: &mut [u128], (build, bit): Pivot, row: &[u128]) {
    if vector[build] >> bit & 1 == 1 {
        vector[build..].iter_mut().zip(&row[build..]).for_each(|(bits, other)| *bits ^= other);
    }
}
