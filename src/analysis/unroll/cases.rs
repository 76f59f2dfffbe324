//! Finds the cases of a word. One interval holds a pointer to one of three places only together with all
//! that lies between them. So where it matters, at an index and at a test against a constant, a
//! word's definition is followed back to the merges and the choices that it came from.

use smallvec::smallvec;

use super::cell::Cell;
use super::inference::result_of;
use super::path::PathState;
use super::unroller::Unroller;
use crate::analysis::facts::{Cases, tidy};
use crate::analysis::ir::{Action, Source, SourceId, ValueId};
use crate::circuit::Primitive::{self, *};
use crate::limits;

/// One search looks at this many words, and through this many choices in a row.
const MOST_WORDS: u32 = 4096;
const MOST_CHOICES: u32 = 48;
/// The words of a choice are followed back through this many operations.
const OPERATIONS_IN_CHOICE: u32 = 4;
/// A longer table of constants is not sorted into cases.
const MOST_CONSTANTS: usize = 256;

/// How much further a search may go.
struct Fuel {
    words: u32,
    choices: u32,
}

impl Unroller<'_> {
    /// The cases of `word` on `path`, as far as `operations` in a row before any choice show them.
    pub(super) fn cases(&mut self, path: &PathState, word: Cell, operations: u32) -> Cases {
        let mut fuel = Fuel { words: MOST_WORDS, choices: MOST_CHOICES };
        let cases = self.search(Some(path), word, operations, &mut fuel);
        self.tally.work += u64::from(MOST_WORDS - fuel.words) / 4;
        cases
    }

    fn search(
        &mut self,
        path: Option<&PathState>,
        word: Cell,
        operations: u32,
        fuel: &mut Fuel,
    ) -> Cases {
        let width = self.setting.width;
        let Cell { source, facts } = path.map_or(word, |path| path.informed(width, word));
        let value = source.and_then(SourceId::value);
        let Some(value) = value.filter(|_| fuel.words > 0 && facts.constant().is_none()) else {
            return smallvec![facts];
        };
        fuel.words -= 1;
        let cases: Cases = match self.operation(value).action {
            Action::Compute(primitive, [left, right, _]) if primitive != Select => {
                let [left, right] = [left, right].map(|argument| self.argument_cell(argument));
                if operations == 0 || !makes_addresses(primitive, &left, &right) {
                    return smallvec![facts];
                }
                let [lefts, rights] =
                    [left, right].map(|it| self.search(path, it, operations - 1, fuel));
                let pairs = lefts.iter().flat_map(|&a| rights.iter().map(move |&b| [a, b, b]));
                tidy(pairs.filter_map(|it| result_of(width, primitive, it, &facts)).collect())
            }
            // What is too wide to be an address is hardly ever one of a few values.
            _ if facts.signed().span() > limits::MEMORY_WORDS.into() => Cases::new(),
            _ => self.chosen(value, fuel).iter().filter_map(|it| it.meet(width, &facts)).collect(),
        };
        if cases.is_empty() { smallvec![facts] } else { cases }
    }

    /// The cases of a value that is one of several words, on any path. None if it is no such value.
    fn chosen(&mut self, value: ValueId, fuel: &mut Fuel) -> Cases {
        if let Some(cases) = self.known_cases.get(&value) {
            return cases;
        }
        if fuel.choices == 0 {
            return Cases::new();
        }
        fuel.choices -= 1;
        let (mut all, whole) = (Cases::new(), self.source_cell(Source::Value(value).id()).facts);
        for word in self.candidates(value) {
            let cases = self.search(None, word, OPERATIONS_IN_CHOICE, fuel);
            if cases.iter().any(|case| case.join(&whole).signed() == case.signed()) {
                all.clear();
                break;
            }
            all.extend(cases);
        }
        fuel.choices += 1;
        let all = tidy(all);
        self.known_cases.insert(value, all.clone());
        all
    }

    /// The words that `value` is one of.
    fn candidates(&self, value: ValueId) -> Vec<Cell> {
        match self.operation(value).action {
            Action::Compute(Select, [_, a, b]) => {
                vec![self.argument_cell(a), self.argument_cell(b)]
            }
            Action::Stored { store, old, .. } => match self.operation(store).action {
                Action::Store { new, .. } => vec![self.argument_cell(old), self.argument_cell(new)],
                _ => Vec::new(),
            },
            Action::Load { table, hot, .. } => {
                let catalog = self.setting.catalog.borrow();
                let elements = catalog.elements(table);
                let most = if hot.is_some() { MOST_CONSTANTS } else { MOST_WORDS as usize };
                let few = if elements.len() <= most { elements } else { &[] };
                few.iter().map(|&element| self.source_cell(element)).collect()
            }
            Action::Phi { paths } => {
                match self.alternatives.of(Source::Value(value).id()) {
                    Some(words) => words.to_vec(),
                    None => Vec::from_iter((1..=paths).map(|path| {
                        match self.operation(value + path).action {
                            Action::Move { source, .. } => self.source_cell(source),
                            _ => unreachable!("the moves of a phi follow it"),
                        }
                    })),
                }
            }
            _ => Vec::new(),
        }
    }
}

/// Whether this is the kind of arithmetic that keeps cases apart.
fn makes_addresses(primitive: Primitive, left: &Cell, right: &Cell) -> bool {
    match primitive {
        Add | Sub => true,
        Mul | And | Shl | Shr | Sar => right.word().is_some(),
        Xor => left.facts.known.possible & right.facts.known.possible == 0,
        _ => false,
    }
}
