//! Where each field's words lie, and which field a name means.

use std::collections::HashMap;
use std::ops::Range;

use super::element::Element;
use super::error::ValueError;
use super::schema::Schema;
use crate::interface::{Dimensions, Field};
use crate::limits;
use crate::text::{folded, is_same_name, quoted};

#[derive(Clone)]
pub struct Slot<'a> {
    pub field: &'a Field,
    pub element: Element,
    /// Where the file tells the first length, this has the largest that memory allows.
    pub shape: Dimensions,
    pub words: Range<usize>,
}

impl Slot<'_> {
    pub fn name(&self) -> String {
        quoted(&self.field.name)
    }

    /// `a` or `m[3][1]`, quoted.
    pub fn name_at(&self, position: usize) -> String {
        quoted(&self.shape.element(&self.field.name, (position - self.words.start) as u32))
    }

    /// The words of the element, or the row, with these first indices.
    pub fn part(&self, indices: &[usize]) -> Option<Range<usize>> {
        let lengths = self.shape.lengths().get(..indices.len())?;
        indices.iter().zip(lengths).try_fold(self.words.clone(), |words, (&index, &length)| {
            let size = words.len() / length as usize;
            (index < length as usize)
                .then(|| words.start + index * size..words.start + (index + 1) * size)
        })
    }
}

pub struct Slots<'a> {
    schema: Schema<'a>,
    pub all: Vec<Slot<'a>>,
    by_name: HashMap<&'a str, usize>,
    by_folded_name: HashMap<String, Vec<usize>>,
}

impl<'a> Slots<'a> {
    pub fn new(schema: Schema<'a>) -> Slots<'a> {
        let mut slots = Slots {
            schema,
            all: Vec::new(),
            by_name: HashMap::new(),
            by_folded_name: HashMap::new(),
        };
        for (index, field) in schema.fields.iter().enumerate() {
            let rows =
                schema.is_open().then(|| (limits::MEMORY_WORDS / field.shape.words()).max(1));
            let shape = Dimensions::new([rows.as_slice(), field.shape.lengths()].concat());
            let words = slots.words()..slots.words() + shape.words() as usize;
            let element = Element::of(schema.width, field);
            slots.all.push(Slot { field, element, shape, words });
            slots.by_name.insert(&field.name, index);
            slots.by_folded_name.entry(folded(&field.name)).or_default().push(index);
        }
        slots
    }

    pub fn words(&self) -> usize {
        self.all.last().map_or(0, |slot| slot.words.end)
    }

    pub fn at(&self, position: usize) -> &Slot<'a> {
        &self.all[self.all.partition_point(|slot| slot.words.end <= position)]
    }

    pub fn name_at(&self, position: usize) -> String {
        self.at(position).name_at(position)
    }

    /// The field that is spelt so, with its accents composed or not.
    pub fn named(&self, name: &str) -> Result<&Slot<'a>, ValueError> {
        self.spelt(name).ok_or_else(|| self.unknown(name))
    }

    /// Also in another letter case, where that fits one field only.
    pub fn loosely_named(&self, name: &str) -> Option<&Slot<'a>> {
        self.spelt(name).or_else(|| only(self.resembling(name)))
    }

    pub fn unknown(&self, name: &str) -> ValueError {
        let near: Vec<_> = self.resembling(name).take(2).map(Slot::name).collect();
        let remedy = match near.is_empty() {
            true => self.schema.expectation(),
            false => format!("names are case-sensitive: did you mean {}?", near.join(" or ")),
        };
        ValueError(format!("no {} is named {}; {remedy}", self.schema.noun(), quoted(name)))
    }

    /// The fields whose names differ from `name` in letter case and normal form at most.
    pub fn resembling(&self, name: &str) -> impl Iterator<Item = &Slot<'a>> + use<'_, 'a> {
        self.by_folded_name.get(&folded(name)).into_iter().flatten().map(|&index| &self.all[index])
    }

    fn spelt(&self, name: &str) -> Option<&Slot<'a>> {
        let exact = self.by_name.get(name).map(|&index| &self.all[index]);
        let is_same = |slot: &&Slot<'_>| is_same_name(&slot.field.name, name);
        exact.or_else(|| only(self.resembling(name).filter(is_same)))
    }
}

fn only<T>(mut all: impl Iterator<Item = T>) -> Option<T> {
    all.next().filter(|_| all.next().is_none())
}
