//! Loads and stores of one of the elements that an index can reach. An element is a word of an array,
//! or the few bytes of a byte access.

use std::ops::Range;

use super::bytes::type_of;
use super::cell::Cell;
use super::indexing::{OUT_OF_RANGE, Several};
use super::numbering::Expression;
use super::path::{Cut, PathState};
use super::selection::Selection;
use super::tables::{Choices, ConstantTable};
use super::unroller::Unroller;
use super::work;
use crate::analysis::cost::{self, Price};
use crate::analysis::ir::{Action, SourceId, ValueId};
use crate::analysis::reached::{self, Optimisation};
use crate::circuit::Primitive::Shr;
use crate::circuit::Shape;
use crate::format::object::{BLOCK_ELEMENTS, PAGE_BITS, Selector, VECTOR_BITS};
use crate::isa::Access;

/// A shorter table of constants is made again sooner than it is looked up.
const SHORTEST_REMEMBERED: usize = 64;
const REMEMBERED_TABLES: usize = 256;

impl Unroller<'_> {
    /// The word that `several` chooses. It is still to be cut to its type.
    pub(super) fn load_chosen(
        &mut self,
        path: &PathState,
        several: &Several,
        access: Option<Access>,
    ) -> Result<Cell, Cut> {
        let (key, start) = ((several.positions.clone(), access), &self.setting.start);
        if let Some(known) = self.constant_tables.get(&key) {
            let (choices, mut changed) = (known.choices, Vec::new());
            let nodes = path.memory.differences_within(
                &known.memory,
                start,
                &known.addresses,
                &mut changed,
            );
            let pages =
                self.setting.catalog.borrow()[choices.table].selector.count / BLOCK_ELEMENTS;
            self.spend(work::TRIE_NODE_COMPARED * nodes + work::ELEMENT * u64::from(pages))?;
            reached::note_if(!changed.is_empty(), Optimisation::TableChanged);
            if changed.is_empty() {
                reached::note(Optimisation::TableUsedAgain);
                return Ok(self.load_from(path, several.index, choices));
            }
        }

        let selection = self.select_elements(path, several)?;
        let words = self.words_of(path, &selection, access, 0).inspect_err(|_| {
            self.wide_pointers.note_reach(self.setting.program, path.at, &selection, access);
        })?;
        let choices = match self.choices(&selection, &words) {
            Ok(choices) => choices,
            Err(only) => return Ok(only),
        };
        if !choices.are_constants {
            self.wide_pointers.note_reach(self.setting.program, path.at, &selection, access);
        } else if let Some(addresses) = self.constant_addresses(path, &selection, access) {
            if self.constant_tables.len() == REMEMBERED_TABLES {
                self.constant_tables.clear();
            }
            let table = ConstantTable { choices, memory: path.memory.clone(), addresses };
            self.constant_tables.insert(key, table);
        }
        Ok(self.load_from(path, several.index, choices))
    }

    fn select_elements(&mut self, path: &PathState, several: &Several) -> Result<Selection, Cut> {
        let selection = several.positions.select().ok_or(OUT_OF_RANGE)?;
        if let [only] = selection.elements[..] {
            self.note_index(path, only.address);
        }
        Ok(selection)
    }

    /// The word of each element, from its byte `skipped` on.
    fn words_of(
        &mut self,
        path: &PathState,
        selection: &Selection,
        access: Option<Access>,
        skipped: u8,
    ) -> Result<Vec<Cell>, Cut> {
        let mut words = Vec::new();
        for element in &selection.elements {
            self.spend(work::ELEMENT * access.map_or(1, |access| u64::from(access.bytes)))?;
            let first = element.address + u32::from(skipped);
            let word = match access {
                None => self.read(path, first),
                Some(access) => {
                    let word = self.gather(path, first, access.bytes);
                    // A constant takes the load's type for nothing, which keeps the table narrow.
                    let typed =
                        |known| self.constant(type_of(access).cut(self.setting.width, known));
                    word.word().map_or(word, typed)
                }
            };
            words.push(word);
        }
        Ok(words)
    }

    /// The table of `words`, or else the one word that all those within reach are.
    fn choices(&mut self, selection: &Selection, words: &[Cell]) -> Result<Choices, Cell> {
        let elements = || selection.elements.iter().zip(words);
        let mut reached =
            elements().filter(|(element, _)| element.is_reached).map(|(_, word)| word);
        let first = *reached.next().expect("a selection reaches some element");
        let (mut facts, mut are_same, mut are_constants) =
            (first.facts, true, first.word().is_some());
        for word in reached {
            facts = facts.join(&word.facts);
            are_same &= word.is(&first);
            are_constants &= word.word().is_some();
        }
        match facts.constant() {
            _ if are_same => return Err(Cell { facts, ..first }),
            Some(word) => return Err(self.constant(word)),
            None => {}
        }

        // A constant in a gap stays, so that the table can share a list with others.
        let sources = Vec::from_iter(elements().map(|(element, word)| {
            let stays = element.is_reached || are_constants && word.word().is_some();
            self.source(if stays { word } else { &first })
        }));
        let address = |number: usize| selection.elements[number].address;
        let step = |number: usize| address(number + 1).0.checked_sub(address(number).0);
        let even_step =
            step(0).filter(|&it| it > 0 && (1..words.len() - 1).all(|n| step(n) == Some(it)));
        let mut catalog = self.setting.catalog.borrow_mut();
        let table = catalog.table_id(selection.selector, (address(0), even_step), &sources);
        Ok(Choices { table, facts, are_constants })
    }

    /// The addresses around a long table, if memory alone makes all of its elements constants.
    fn constant_addresses(
        &self,
        path: &PathState,
        selection: &Selection,
        access: Option<Access>,
    ) -> Option<Range<u32>> {
        let bytes = access.map_or(1, |access| u32::from(access.bytes));
        let firsts = selection.elements.iter().map(|element| element.address.0);
        let is_constant =
            |address| path.memory.get(&self.setting.start, address).word().word().is_some();
        let is_worth_it = selection.elements.len() >= SHORTEST_REMEMBERED
            && firsts.clone().flat_map(|first| first..first + bytes).all(is_constant);
        is_worth_it.then_some(firsts.clone().min()?..firsts.max()? + bytes)
    }

    fn load_from(&mut self, path: &PathState, index: SourceId, choices: Choices) -> Cell {
        let (Choices { table, facts, are_constants }, width) = (choices, self.setting.width);
        let (selector, shape) = (self.setting.catalog.borrow()[table].selector, facts.shape(width));
        let mask = are_constants.then(|| vector_mask(shape, selector)).flatten();
        let hot = mask.map(|mask| self.decode(path, index, mask));
        let value = self.numbered(path, Expression::Load(index, table), |unroller| {
            let is_one_vector = mask == Some(selector.mask);
            let price =
                if is_one_vector { cost::HEAD } else { cost::load(shape, selector, hot.is_some()) };
            let shape = unroller.setting.catalog.borrow_mut().shape_id(shape);
            unroller.define(path, Action::Load { index, table, hot }, shape, price.bytes)
        });
        path.informed(width, self.defined(value, facts))
    }

    pub(super) fn store_chosen(
        &mut self,
        path: &mut PathState,
        several: &Several,
        access: Option<Access>,
        new: Cell,
    ) -> Result<(), Cut> {
        let selection = self.select_elements(path, several)?;
        self.wide_pointers.note_reach(self.setting.program, path.at, &selection, access);
        let Some(Access { bytes, .. }) = access else {
            return self.store_one_of(path, several.index, &selection, (None, 0), new);
        };
        // Elements must not overlap, so a store that may be unaligned goes in smaller pieces.
        self.spend(work::ELEMENT * selection.elements.len() as u64)?;
        let mut addresses = Vec::from_iter(selection.reached());
        addresses.sort_unstable();
        let nearest = addresses.windows(2).map(|pair| pair[1] - pair[0]).min();
        let are_bytes = selection.reached().all(|address| self.are_bytes(path, address, bytes));
        let piece =
            if are_bytes { 1 << nearest.unwrap_or(u32::MAX).min(bytes.into()).ilog2() } else { 1 };
        reached::note_if(piece > 1 && nearest.is_some(), Optimisation::WordsStored);
        reached::note_if(piece < bytes, Optimisation::PiecesStored);
        for skipped in (0..bytes).step_by(piece.into()) {
            let lowered = self.by(path, Shr, new, 8 * u64::from(skipped));
            let new = self.word_to_scatter(path, lowered, piece);
            let access = (piece > 1).then_some(Access { bytes: piece, is_signed: false });
            self.store_one_of(path, several.index, &selection, (access, skipped), new)?;
        }
        Ok(())
    }

    /// Emits what either method needs. The one that is not chosen is dropped as dead.
    fn store_one_of(
        &mut self,
        path: &mut PathState,
        index: SourceId,
        selection: &Selection,
        (access, skipped): (Option<Access>, u8),
        new: Cell,
    ) -> Result<(), Cut> {
        let (selector, bytes) = (selection.selector, access.map_or(1, |access| access.bytes));
        let mut reached = selection.reached().map(|address| address + u32::from(skipped));
        if let (Some(only), None) = (reached.next(), reached.next()) {
            self.scatter(path, only, bytes, new);
            return Ok(());
        }
        let words = self.words_of(path, selection, access, skipped)?;
        let old = match self.choices(selection, &words) {
            Ok(choices) => self.load_from(path, index, choices),
            Err(only) => only,
        };
        let hot = self.decode(path, index, selector.mask);
        let action = Action::Store { hot, old: self.argument(&old), new: self.argument(&new) };
        let store = self.record(path, action, cost::bytes_of_rows(self.setting.width.bits()));
        for ((number, element), old) in (0..).zip(&selection.elements).zip(words) {
            self.spend(work::ELEMENT)?;
            let stored = Cell { source: new.source, facts: old.facts.join(&new.facts) };
            reached::note_if(!element.is_reached, Optimisation::SkippedElement);
            if element.is_reached && !old.is(&new) && stored.word().is_none() {
                let (wire, old) = (selector.code(number) as u32, self.argument(&old));
                let shape = self.argument(&stored).shape;
                let value = self.define(path, Action::Stored { store, wire, old }, shape, 0);
                let stored = self.defined(value, stored.facts);
                self.scatter(path, element.address + u32::from(skipped), bytes, stored);
            }
        }
        Ok(())
    }

    fn decode(&mut self, path: &PathState, index: SourceId, mask: u64) -> ValueId {
        self.numbered(path, Expression::Decode(index, mask as u32), |unroller| {
            unroller.record(
                path,
                Action::Decode { index, mask },
                cost::bytes_of_rows(mask.count_ones()),
            )
        })
    }
}

/// The bits of the index whose one-hot vector a load from constants takes, unless a plain table is
/// better.
fn vector_mask(shape: Shape, selector: Selector) -> Option<u64> {
    if !selector.is_paged() {
        return Some(selector.mask);
    }
    let has_pages = selector.pages().count < selector.count;
    let vector_of_page = if has_pages { cost::decode(PAGE_BITS) } else { Price::default() };
    let otherwise = cost::load(shape, selector, has_pages) + vector_of_page;
    match selector.bits() {
        bits @ ..=VECTOR_BITS if (cost::HEAD + cost::decode(bits)).total() < otherwise.total() => {
            Some(selector.mask)
        }
        _ => has_pages.then(|| selector.page_mask()),
    }
}
