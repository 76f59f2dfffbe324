//! The words that a reader has found so far, and the messages that all readers share.

use std::collections::HashMap;
use std::ops::Range;

use super::{Schema, ValueError, number};
use crate::interface::Field;
use crate::text::{counted, quoted};

/// A field and the positions of its words.
#[derive(Clone)]
pub struct Slot<'a> {
    pub field: &'a Field,
    pub words: Range<usize>,
}

pub struct Filling<'a> {
    pub schema: Schema<'a>,
    slots: Vec<Slot<'a>>,
    by_name: HashMap<&'a str, usize>,
    words: Vec<u64>,
    given: Vec<bool>,
}

impl<'a> Filling<'a> {
    pub fn new(schema: Schema<'a>) -> Filling<'a> {
        let mut end = 0;
        let slot = |field: &'a Field| {
            let start = end;
            end += field.shape.words() as usize;
            Slot { field, words: start..end }
        };
        let slots = schema.fields.iter().map(slot).collect();
        let by_name = schema.fields.iter().map(|field| field.name.as_str()).zip(0..).collect();
        Filling { schema, slots, by_name, words: vec![0; end], given: vec![false; end] }
    }

    pub fn slot(&self, name: &str) -> Result<Slot<'a>, ValueError> {
        if let Some(&index) = self.by_name.get(name) {
            return Ok(self.slots[index].clone());
        }
        let is_near = |field: &&Field| field.name.to_lowercase() == name.to_lowercase();
        let remedy = match self.schema.fields.iter().find(is_near) {
            Some(near) => format!("names are case-sensitive: did you mean {}?", quoted(&near.name)),
            None => self.schema.expectation(),
        };
        Err(ValueError(format!("no {} is named {}; {remedy}", self.schema.noun, quoted(name))))
    }

    fn slot_at(&self, position: usize) -> &Slot<'a> {
        &self.slots[self.slots.partition_point(|slot| slot.words.end <= position)]
    }

    /// `a` or `v[3]`, quoted.
    pub fn name_at(&self, position: usize) -> String {
        let Slot { field, words } = self.slot_at(position);
        quoted(&field.shape.element(&field.name, (position - words.start) as u32))
    }

    /// Sets the word at `position` to the number that `text` spells.
    pub fn set(&mut self, position: usize, text: &str) -> Result<(), ValueError> {
        let width = self.schema.width;
        self.words[position] = number::word(width, text).map_err(|fault| {
            let value = if text.is_empty() { String::new() } else { quoted(text) + " " };
            let name = self.name_at(position);
            ValueError(format!("the value {value}for {name} {}", fault.explain(width)))
        })?;
        self.given[position] = true;
        Ok(())
    }

    /// Sets all the words of a field that has none yet.
    pub fn set_field(&mut self, slot: &Slot<'_>, texts: &[&str]) -> Result<(), ValueError> {
        let name = || quoted(&slot.field.name);
        if self.given[slot.words.start] {
            return Err(ValueError(format!("{} is given twice; keep one of them", name())));
        }
        if texts.len() != slot.words.len() {
            let (wanted, found) = (counted(slot.words.len(), "value"), texts.len());
            return Err(ValueError(format!("{} takes {wanted}, but has {found}", name())));
        }
        slot.words.clone().zip(texts).try_for_each(|(position, text)| self.set(position, text))
    }

    pub fn finish(self) -> Result<Vec<u64>, ValueError> {
        let Some(position) = self.given.iter().position(|given| !given) else {
            return Ok(self.words);
        };
        let slot = self.slot_at(position);
        let is_untouched = !self.given[slot.words.clone()].contains(&true);
        let name = if is_untouched { quoted(&slot.field.name) } else { self.name_at(position) };
        Err(ValueError(format!(
            "the value for {name} is missing: expected {}, found {}; {}",
            counted(self.words.len(), "value"),
            self.given.iter().filter(|&&given| given).count(),
            self.schema.expectation(),
        )))
    }
}
