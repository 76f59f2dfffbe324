//! An evaluator that cheats. It tries every key that it holds on every frame and table row, takes
//! every XOR of what it has seen, and computes every hash whose inputs are among those, on the path
//! or off it. It goes on until nothing is new.

use std::ops::Range;

use super::span::{Saturated, Span, Symbol};
use super::transcript::Query;
use crate::analysis::Plan;
use crate::crypto::lock::SegmentKey;
use crate::fixtures::pieces::plain_text;
use crate::format::Reader;
use crate::format::object::{KEY_BYTES, Link, Operand, Step, table_row_bytes};
use crate::machine::Width;
use crate::scheme_tests::parties::Built;

/// One build of an object, and what its constructor hashed.
pub type Sample = (Built, Vec<Query>);

/// A frame, or a row of a table.
#[derive(Clone, Copy)]
pub struct Piece {
    pub link: Link,
    is_row: bool,
}

impl Piece {
    pub fn all_of(plan: &Plan) -> Vec<Piece> {
        let (mut pieces, bytes) = (Vec::new(), table_row_bytes(plan.width) as u32);
        for (number, frame) in plan.frames().iter().enumerate() {
            pieces.push(Piece { link: frame.link, is_row: false });
            let next = plan.frames().get(number + 1).map_or(plan.bytes, |it| it.link.position);
            let rows =
                (frame.link.position + u64::from(frame.link.bytes)..next).step_by(bytes as _);
            pieces.extend(
                rows.map(|position| Piece { link: Link { position, bytes }, is_row: true }),
            );
        }
        pieces
    }

    /// Its plain text, if `key` is the right one.
    pub fn open(self, object: &[u8], key: Option<&[u8]>) -> Option<Vec<u8>> {
        let key = key.map(|key| SegmentKey::from_bytes(key.try_into().unwrap()));
        plain_text(object, self.link, key)
    }

    /// Cuts its plain text into heads and payloads, so that each label starts a symbol.
    fn parts(self, width: Width, text: &[u8]) -> Vec<Range<usize>> {
        if self.is_row {
            return vec![0..Operand::FIXED_BYTES, Operand::FIXED_BYTES..text.len()];
        }
        let (mut parts, mut start) = (Vec::new(), 0);
        while start < text.len() {
            let mut reader = Reader::new(&text[start..]);
            let step = Step::read(&mut reader, width).unwrap();
            let payload = text.len() - reader.rest().len();
            let end = payload + step.payload_bytes(width);
            parts.extend([start..payload, payload..end]);
            start = end;
        }
        parts
    }
}

/// A query that the cheater has yet to make, or a key that it has yet to try: its symbols, its
/// object, and its number in that object's transcript.
type Wanted = (Vec<Symbol>, usize, usize);

pub struct Cheater<'a> {
    pub span: Span,
    objects: Vec<&'a [Sample]>,
    /// For each object.
    closed: Vec<Vec<Piece>>,
    /// For each object, the positions of the pieces that it has opened.
    pub opened: Vec<Vec<u64>>,
    queries: Vec<Wanted>,
    keys: Vec<Wanted>,
}

impl<'a> Cheater<'a> {
    pub fn new(builds: usize) -> Cheater<'a> {
        let (objects, closed, opened, queries, keys) = Default::default();
        Cheater { span: Span::new(builds), objects, closed, opened, queries, keys }
    }

    pub fn take_object(&mut self, plan: &Plan, samples: &'a [Sample]) -> Result<(), Saturated> {
        let object = self.objects.len();
        self.objects.push(samples);
        self.closed.push(Piece::all_of(plan));
        self.opened.push(Vec::new());
        for (number, query) in samples[0].1.iter().enumerate() {
            let of = |build: usize| &samples[build].1[number];
            let inputs = (0..query.inputs.len())
                .flat_map(|input| self.span.symbols(|build| &of(build).inputs[input]));
            self.queries.push((inputs.collect(), object, number));
            if query.output.len() == KEY_BYTES {
                self.keys.push((self.span.symbols(|build| &of(build).output), object, number));
            }
        }
        let header = samples[0].0.open().header().clone();
        let commitments = header.size() as usize..header.entry().position as usize;
        self.learn(|build| &samples[build].0.bytes[..commitments.start])?;
        self.learn(|build| &samples[build].0.bytes[commitments.clone()])?;
        self.try_key(object, |_| None)
    }

    pub fn take_request(&mut self, object: usize, input: &[u64]) -> Result<(), Saturated> {
        let request = |(built, _): &Sample| {
            [&built.secrets.start_key()[..], built.encode(input).1.as_flattened()].concat()
        };
        let requests: Vec<_> = self.objects[object].iter().map(request).collect();
        self.learn(|build| &requests[build])
    }

    pub fn do_its_worst(&mut self) -> Result<(), Saturated> {
        loop {
            let wanted = self.queries.len() + self.keys.len();
            for (symbols, object, number) in std::mem::take(&mut self.queries) {
                let samples = self.objects[object];
                match self.span.holds(&symbols) {
                    true => self.learn(|build| &samples[build].1[number].output)?,
                    false => self.queries.push((symbols, object, number)),
                }
            }
            let held = self.keys.extract_if(.., |(symbols, ..)| self.span.holds(symbols));
            for (_, object, number) in Vec::from_iter(held) {
                let samples = self.objects[object];
                for target in 0..self.objects.len() {
                    self.try_key(target, |build| Some(&samples[build].1[number].output))?;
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
        let open = |piece: Piece, build: usize| piece.open(&samples[build].0.bytes, key(build));
        let fitting = self.closed[object].extract_if(.., |piece| open(*piece, 0).is_some());
        for piece in Vec::from_iter(fitting) {
            self.opened[object].push(piece.link.position);
            let texts: Vec<_> = (0..samples.len()).map(|it| open(piece, it).unwrap()).collect();
            for part in piece.parts(samples[0].0.width, &texts[0]) {
                self.learn(|build| &texts[build][part.clone()])?;
            }
        }
        Ok(())
    }

    fn learn<'s>(&mut self, string: impl Fn(usize) -> &'s [u8]) -> Result<(), Saturated> {
        let symbols = self.span.symbols(string);
        self.span.learn(&symbols)
    }
}
