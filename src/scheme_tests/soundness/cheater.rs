//! An evaluator that cheats. It starts with all that an honest one hashes. It tries every key that it
//! holds on every frame and table entry, takes every XOR of what it has seen, and computes every hash
//! whose inputs are among those, on the path or off it. It goes on until nothing is new.

use rustc_hash::FxHashSet;

use super::pieces::Piece;
use super::span::{Saturated, Span, Symbol, Watched, symbols};
use super::transcript::{Query, Transcript};
use crate::scheme_tests::parties::Built;

/// One build of an object, and an honest run of it.
pub struct Sample {
    pub built: Built,
    pub garbling: Transcript,
    /// The secret part of each request that was issued.
    pub requests: Vec<u8>,
    pub evaluation: Vec<Query>,
}

/// A query that the cheater has yet to make, or a key that it has yet to try: what that takes, its
/// object, and its number in that object's garbling.
type Wanted = (Vec<Watched>, usize, usize);

#[derive(Default)]
pub struct Cheater<'a> {
    pub span: Span,
    /// What it was given, has decrypted or has hashed, each with a note of where it came from.
    pub view: Vec<(Symbol, Seen)>,
    /// For each object, the positions of the pieces that it has opened.
    pub opened: Vec<Vec<u64>>,
    closed: Vec<Vec<Piece>>,
    objects: Vec<&'a [Sample]>,
    /// One hash may be computed twice, or be in the object as a commitment.
    hashes: FxHashSet<Symbol>,
    queries: Vec<Wanted>,
    keys: Vec<Wanted>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Seen {
    Preamble,
    Request,
    /// In the piece of plain text that starts at this position.
    At(u64),
    Hash,
}

impl<'a> Cheater<'a> {
    pub fn take_object(
        &mut self,
        pieces: Vec<Piece>,
        samples: &'a [Sample],
    ) -> Result<(), Saturated> {
        let (object, builds) = (self.objects.len(), samples.len());
        self.objects.push(samples);
        self.closed.push(pieces);
        self.opened.push(Vec::new());
        for (number, query) in samples[0].garbling.queries.iter().enumerate() {
            let of = |build: usize| &samples[build].garbling.queries[number];
            let inputs = inputs(builds, of).into_iter().map(|it| self.span.watch(it));
            self.queries.push((inputs.collect(), object, number));
            if query.may_be_key() {
                let halves = symbols(builds, |build| &of(build).output).into_iter();
                self.keys.push((halves.map(|it| self.span.watch(it)).collect(), object, number));
            }
        }
        for part in Piece::preamble(&samples[0].built) {
            let bytes = |build: usize| &samples[build].built.bytes[part.clone()];
            self.see(symbols(builds, bytes), Seen::Preamble)?;
        }
        self.see(symbols(builds, |build| &samples[build].requests), Seen::Request)?;
        // Not every label that an honest run works out is an XOR of what it has seen.
        let mut held = FxHashSet::default();
        for number in 0..samples[0].evaluation.len() {
            for input in inputs(builds, |build| &samples[build].evaluation[number]) {
                if held.insert(input.clone()) {
                    self.span.learn(input)?;
                }
            }
        }
        self.try_key(object, |_| None)
    }

    pub fn do_its_worst(&mut self) -> Result<(), Saturated> {
        loop {
            let wanted = self.queries.len() + self.keys.len();
            for (inputs, object, number) in std::mem::take(&mut self.queries) {
                let samples = self.objects[object];
                if inputs.iter().all(|&input| self.span.holds(input)) {
                    let output = |build: usize| &samples[build].garbling.queries[number].output[..];
                    self.see(symbols(samples.len(), output), Seen::Hash)?;
                } else {
                    self.queries.push((inputs, object, number));
                }
            }
            let is_held = |(key, ..): &mut Wanted| key.iter().all(|&half| self.span.holds(half));
            for (_, object, number) in Vec::from_iter(self.keys.extract_if(.., is_held)) {
                let samples = self.objects[object];
                for target in 0..self.objects.len() {
                    self.try_key(target, |build| {
                        Some(&samples[build].garbling.queries[number].output)
                    })?;
                }
            }
            if wanted == self.queries.len() + self.keys.len() {
                self.opened.iter_mut().for_each(|positions| positions.sort_unstable());
                return Ok(());
            }
        }
    }

    fn try_key(
        &mut self,
        object: usize,
        key: impl Fn(usize) -> Option<&'a [u8]>,
    ) -> Result<(), Saturated> {
        let samples = self.objects[object];
        let header = samples[0].built.open().header().clone();
        let open = |piece: Piece, build: usize| piece.open(&samples[build].built.bytes, key(build));
        let fitting = self.closed[object].extract_if(.., |piece| open(*piece, 0).is_some());
        for piece in Vec::from_iter(fitting) {
            self.opened[object].push(piece.link.position);
            let mut texts: Vec<_> = (0..samples.len()).map(|it| open(piece, it).unwrap()).collect();
            for text in &mut texts {
                piece.cut_into_planes(text, &samples[0].garbling.rows_of_lanes);
            }
            for part in piece.parts(&header, &texts[0]) {
                let seen = Seen::At(piece.link.position + part.start as u64);
                self.see(symbols(samples.len(), |build| &texts[build][part.clone()]), seen)?;
            }
        }
        Ok(())
    }

    fn see(&mut self, symbols: Vec<Symbol>, seen: Seen) -> Result<(), Saturated> {
        for symbol in symbols {
            if !matches!(seen, Seen::Hash | Seen::Preamble) || self.hashes.insert(symbol.clone()) {
                self.span.learn(symbol.clone())?;
                self.view.push((symbol, seen));
            }
        }
        Ok(())
    }
}

fn inputs<'a>(builds: usize, query: impl Fn(usize) -> &'a Query) -> Vec<Symbol> {
    let inputs = 0..query(0).inputs.len();
    inputs.flat_map(|input| symbols(builds, |build| &query(build).inputs[input])).collect()
}
