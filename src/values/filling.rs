//! The words that a reader has found so far, and the messages that all readers share.

use std::fmt::Display;

use super::error::ValueError;
use super::fault::Fault;
use super::float::Point;
use super::schema::{Schema, subscripts};
use super::slot::{Slot, Slots};
use super::{ieee, number};
use crate::machine::Type;
use crate::text::{counted, quoted};

pub struct Filling<'a> {
    pub schema: Schema<'a>,
    pub slots: Slots<'a>,
    /// They grow with a file that tells its own length.
    words: Vec<u64>,
    given: Vec<bool>,
}

impl<'a> Filling<'a> {
    pub fn new(schema: Schema<'a>) -> Filling<'a> {
        let words = schema.words();
        Filling {
            schema,
            slots: Slots::new(schema),
            words: vec![0; words],
            given: vec![false; words],
        }
    }

    /// Sets the word at `position` to the number that `text` spells.
    pub fn set(&mut self, position: usize, text: &str, point: Point) -> Result<(), ValueError> {
        let element = self.slots.at(position).element;
        let value = match (element.float(), truth(text)) {
            (Some(ty), _) => ieee::read(ty, text, point).map(i128::from),
            (None, Some(bit)) if element.shown_as() == Type::unsigned(1) => Ok(bit.into()),
            (None, Some(_)) => Err(Fault::Truth),
            (None, None) => number::integer(text, point),
        };
        self.put(position, value, text)
    }

    /// Sets the word at `position` to what was read. A message shows that as `shown`.
    pub fn put(
        &mut self,
        position: usize,
        value: Result<i128, Fault>,
        shown: impl Display,
    ) -> Result<(), ValueError> {
        let slot = self.slots.at(position);
        let word = value.and_then(|value| slot.element.fit(value).ok_or(Fault::OutOfRange));
        let word = word.map_err(|fault| {
            let shown = shown.to_string();
            let value = if shown.is_empty() { shown } else { quoted(&shown) + " " };
            let (name, reason) = (slot.name_at(position), fault.explain(slot.element));
            ValueError(format!("the value {value}for {name} {reason}"))
        })?;
        if position >= self.words.len() {
            let whole_rows = (position + 1).next_multiple_of(slot.field.shape.words() as usize);
            self.words.resize(whole_rows, 0);
            self.given.resize(whole_rows, false);
        }
        (self.words[position], self.given[position]) = (word, true);
        Ok(())
    }

    /// Sets all the words of a field, from an array with these `lengths`.
    pub fn set_field(
        &mut self,
        slot: &Slot<'_>,
        lengths: &[usize],
        texts: &[&str],
        point: Point,
    ) -> Result<(), ValueError> {
        self.admit(slot, lengths)?;
        slot.words
            .clone()
            .zip(texts)
            .try_for_each(|(position, text)| self.set(position, text, point))
    }

    /// Checks that a field has no words yet, and that an array with these `lengths` fills it.
    ///
    /// One of the two may split a dimension of the other, as 28 by 28 does 784, since their
    /// words then have the same order. A matrix that is transposed does not pass.
    pub fn admit(&self, slot: &Slot<'_>, lengths: &[usize]) -> Result<(), ValueError> {
        if self.given[slot.words.start] {
            return Err(ValueError(format!("{} is given twice; keep one of them", slot.name())));
        }
        let count = words_in(lengths);
        let is_proper = |size: &usize| 1 < *size && *size < count;
        let parts = (1..lengths.len()).map(|depth| words_in(&lengths[depth..]));
        let found: Vec<_> = parts.filter(is_proper).collect();
        let wanted: Vec<_> = slot.shape.strides().map(|it| it as usize).filter(is_proper).collect();
        let splits = |fine: &[usize], coarse: &[usize]| coarse.iter().all(|it| fine.contains(it));
        let has_size = match self.schema.is_open() {
            true => {
                (1..=slot.words.len()).contains(&count) && count.is_multiple_of(self.schema.words())
            }
            false => count == slot.words.len(),
        };
        if has_size && (splits(&found, &wanted) || splits(&wanted, &found)) {
            return Ok(());
        }
        if lengths.len() <= 1 {
            let wanted = self.amount(slot.words.len());
            return Err(ValueError(format!("{} takes {wanted}, but has {count}", slot.name())));
        }
        let (shape, declared) = (subscripts(lengths), self.schema.declaration(slot.field));
        let error = ValueError(format!("an array of shape {shape} does not fit {declared}"));
        Err(error.hinting(has_size.then_some("transpose or reshape it")))
    }

    /// "5 values", or what stands for that where the file tells its own length.
    pub fn amount(&self, words: usize) -> String {
        match (self.schema.is_open(), self.schema.words()) {
            (false, _) => counted(words, "value"),
            (true, 1) => format!("1 to {words} values"),
            (true, row) => format!("1 to {} rows of {row} values", words / row),
        }
    }

    /// How many words have a value.
    pub fn found(&self) -> usize {
        self.given.iter().filter(|&&given| given).count()
    }

    /// The error for the first word that has no value, if there is one.
    pub fn missing(&self) -> Option<ValueError> {
        let position = self.given.iter().position(|given| !given)?;
        let slot = self.slots.at(position);
        let mut own = self.given[slot.words.start..].iter().take(slot.words.len());
        let name = if own.any(|&given| given) { slot.name_at(position) } else { slot.name() };
        Some(ValueError(format!(
            "the value for {name} is missing: expected {}, found {}; {}",
            self.amount(self.slots.words()),
            self.found(),
            self.schema.expectation(),
        )))
    }

    pub fn finish(self) -> Result<Vec<u64>, ValueError> {
        self.missing().map_or(Ok(self.words), Err)
    }
}

/// `true` or `false`, in the letter case of JSON, Python or R.
pub fn truth(text: &str) -> Option<bool> {
    let is_true = text.eq_ignore_ascii_case("true");
    (is_true || text.eq_ignore_ascii_case("false")).then_some(is_true)
}

/// The size of an array that a file claims, which may be beyond any memory.
pub fn words_in(lengths: &[usize]) -> usize {
    lengths.iter().fold(1, |words, &length| words.saturating_mul(length))
}
