//! What a reader must find.

use std::iter;

use super::element::Element;
use crate::interface::Field;
use crate::limits;
use crate::machine::Width;
use crate::text::shortened;

/// Where the first length of a data file's array comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Declared,
    /// The field has the shape of one row, and the file has one or more.
    FromFile,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Inputs,
    Persistent,
    Data(Extent),
}

/// The values that a reader must find.
#[derive(Clone, Copy)]
pub struct Schema<'a> {
    pub(super) width: Width,
    pub(super) fields: &'a [Field],
    role: Role,
}

impl<'a> Schema<'a> {
    pub fn inputs(width: Width, fields: &'a [Field]) -> Schema<'a> {
        Schema { width, fields, role: Role::Inputs }
    }

    pub fn persistent(width: Width, fields: &'a [Field]) -> Schema<'a> {
        Schema { width, fields, role: Role::Persistent }
    }

    pub(super) fn data(width: Width, fields: &'a [Field], extent: Extent) -> Schema<'a> {
        Schema { width, fields, role: Role::Data(extent) }
    }

    /// Whether the file tells how many rows there are. Then there is only one field.
    pub(super) fn is_open(&self) -> bool {
        self.role == Role::Data(Extent::FromFile)
    }

    /// Whether a flag of the command can say what format the file has.
    pub(super) fn has_format_flag(&self) -> bool {
        !matches!(self.role, Role::Data(_))
    }

    pub fn words(&self) -> usize {
        self.fields.iter().map(|field| field.shape.words() as usize).sum()
    }

    /// The exact size of these values in the raw format.
    pub fn raw_bytes(&self) -> usize {
        self.elements().map(Element::raw_bytes).sum()
    }

    /// The numbers that `words` stand for, as the library takes them.
    pub fn numbers(&self, words: &[u64]) -> Vec<i64> {
        let number = |(element, &word): (Element, _)| element.shown_as().value(word) as i64;
        self.elements().zip(words).map(number).collect()
    }

    /// One for each word.
    pub(super) fn elements(&self) -> impl Iterator<Item = Element> {
        self.fields.iter().flat_map(|field| {
            iter::repeat_n(Element::of(self.width, field), field.shape.words() as usize)
        })
    }

    /// What messages call a field.
    pub(super) fn noun(&self) -> &'static str {
        match self.role {
            Role::Inputs => "input",
            Role::Persistent => "persistent variable",
            Role::Data(_) => "variable",
        }
    }

    /// "the program's inputs are a, v[8]". A long list is cut short.
    pub(super) fn expectation(&self) -> String {
        const SHOWN: usize = 16;
        let shown = self.fields.iter().take(SHOWN).map(|field| self.declaration(field));
        let (noun, shown) = (self.noun(), shown.collect::<Vec<_>>().join(", "));
        match (self.role, self.fields.len()) {
            (Role::Data(_), _) => format!("the file is for {shown}"),
            (_, 0) => format!("the program has no {noun}s"),
            (_, 1) => format!("the program's only {noun} is {shown}"),
            (_, ..=SHOWN) => format!("the program's {noun}s are {shown}"),
            (_, all) => format!("the program's {noun}s are {shown} and {} more", all - SHOWN),
        }
    }

    /// A field as a source declares it.
    pub(super) fn declaration(&self, field: &Field) -> String {
        let name = shortened(&field.name, limits::QUOTED_CHARACTERS);
        let open = if self.is_open() { "[]" } else { "" };
        let ty = field.ty.map(|ty| format!(": {ty}")).unwrap_or_default();
        format!("{name}{open}{}{ty}", subscripts(field.shape.lengths()))
    }
}

/// `[4][16]`
pub fn subscripts(numbers: &[impl ToString]) -> String {
    numbers.iter().map(|number| format!("[{}]", number.to_string())).collect()
}
