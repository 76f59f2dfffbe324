//! Decides which strings are XORs of which others.
//!
//! A string of 128 bits is in the span of any 128 others, so one build shows nothing. But the same
//! plan, built under other secrets, XORs the same things in the same places. So a *symbol* is what
//! stands at one place in each of many builds, taken as one long vector over GF(2). An XOR relation
//! that the scheme has holds in all the builds. Any other holds with probability 2^-(room left).

use rustc_hash::FxHashMap;

use crate::crypto::label::LABEL_BYTES;

/// Dimensions that must stay unused, so that nothing is in the span by chance.
const ROOM: usize = 64;

/// What is the same in all builds is public. So each build's string is taken relative to the first
/// build's, and a constant is zero.
pub type Symbol = Vec<u128>;

/// The symbols for each 16 bytes of `string(build)`, without the constants. Its end is padded.
pub fn symbols<'a>(builds: usize, string: impl Fn(usize) -> &'a [u8]) -> Vec<Symbol> {
    let number = |bytes: &[u8]| {
        let mut padded = [0; LABEL_BYTES];
        padded[..bytes.len()].copy_from_slice(bytes);
        u128::from_le_bytes(padded)
    };
    let first = Vec::from_iter(string(0).chunks(LABEL_BYTES).map(number));
    let mut symbols = vec![Symbol::new(); first.len()];
    for build in 1..builds {
        for (at, part) in string(build).chunks(LABEL_BYTES).enumerate() {
            symbols[at].push(number(part) ^ first[at]);
        }
    }
    symbols.retain(|symbol| !is_zero(symbol));
    symbols
}

fn is_zero(vector: &[u128]) -> bool {
    vector.iter().all(|&bits| bits == 0)
}

/// There are too few builds to tell this many symbols apart.
pub struct Saturated;

/// The number of a symbol that a [`Span`] has been asked about.
pub type Watched = usize;

/// Gaussian elimination.
#[derive(Default)]
pub struct Span {
    /// Each row has zeros where those before it have their pivots, and in the builds before its own.
    basis: Vec<(Pivot, Symbol)>,
    numbers: FxHashMap<Symbol, Watched>,
    /// What is left of each watched symbol, and how many rows of the basis have been taken out.
    residues: Vec<(Symbol, usize)>,
}

/// A build and a bit.
type Pivot = (usize, u128);

impl Span {
    /// Equal symbols get equal numbers.
    pub fn watch(&mut self, symbol: Symbol) -> Watched {
        *self.numbers.entry(symbol).or_insert_with_key(|symbol| {
            self.residues.push((symbol.clone(), 0));
            self.residues.len() - 1
        })
    }

    pub fn holds(&mut self, symbol: Watched) -> bool {
        let (residue, done) = &mut self.residues[symbol];
        reduce(residue, &self.basis[std::mem::replace(done, self.basis.len())..]);
        is_zero(residue)
    }

    /// Whether it was new.
    pub fn learn(&mut self, mut symbol: Symbol) -> Result<bool, Saturated> {
        reduce(&mut symbol, &self.basis);
        let Some(build) = symbol.iter().position(|&bits| bits != 0) else { return Ok(false) };
        if self.basis.len() + ROOM >= 128 * symbol.len() {
            return Err(Saturated);
        }
        self.basis.push(((build, 1 << symbol[build].trailing_zeros()), symbol));
        Ok(true)
    }
}

fn reduce(vector: &mut [u128], rows: &[(Pivot, Symbol)]) {
    for &((build, bit), ref row) in rows {
        if vector[build] & bit != 0 {
            for (bits, other) in vector[build..].iter_mut().zip(&row[build..]) {
                *bits ^= other;
            }
        }
    }
}
