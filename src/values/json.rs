//! A JSON object of numbers and nested arrays, and the shapes that data frames take in JSON.
//!
//! Numbers are read from their text, so none passes through a float.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::error::ValueError;
use super::filling::Filling;
use super::float::Point;
use super::slot::Slot;
use super::text::cells;
use super::{ieee, wide};
use crate::limits;
use crate::text::{printable, quoted};

/// An object's members in order. A map would drop a repeated key without a word.
struct Members<'a>(Vec<(String, &'a RawValue)>);

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Members<'a>, D::Error> {
        deserializer.deserialize_map(Members(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Members<'a>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(mut self, mut map: M) -> Result<Members<'a>, M::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}

pub fn read(filling: &mut Filling<'_>, text: &str) -> Result<(), ValueError> {
    // JSON allows no other space than ASCII's, and no name holds one.
    let text = text.replace(|c: char| !c.is_ascii() && cells::is_space(c), " ");
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let has_floats = filling.slots.all.iter().any(|slot| slot.element.float().is_some());
    let text = if has_floats { ieee::quote_specials(&text) } else { text };
    let start = text.trim_start();
    if start.starts_with('{') {
        let Members(members) = parse(&text)?;
        return members.into_iter().try_for_each(|(name, value)| {
            let hint = frame_hint(&name);
            let slot = filling.slots.named(&name).map_err(|error| error.hinting(hint))?.clone();
            set(filling, &slot, value)
        });
    }
    if start.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('{')) {
        return read_records(filling, parse(&text)?);
    }
    if !start.is_empty() {
        let value = parse(&text)?;
        if let [only] = filling.slots.all.as_slice() {
            let only = only.clone();
            return set(filling, &only, value);
        }
    }
    let (example, expectation) = (r#"{"a": 1, "v": [2, 3]}"#, filling.schema.expectation());
    Err(ValueError(format!("expected a JSON object such as {example}; {expectation}")))
}

/// What helps if a `name` that no field has is one of those that pandas makes up.
fn frame_hint(name: &str) -> Option<&'static str> {
    match name {
        "columns" | "schema" => Some(r#"for a data frame, give pandas `orient="records"`"#),
        _ if name.parse::<u64>().is_ok() => {
            Some(r#"for a matrix or a series, give pandas `orient="values"`"#)
        }
        _ => None,
    }
}

/// One field's nested arrays, outside a file.
pub fn read_array(
    filling: &mut Filling<'_>,
    slot: &Slot<'_>,
    text: &str,
) -> Result<(), ValueError> {
    // In quotes, a number may be spelt in any way that a list allows.
    let is_structure = |c: char| cells::is_space(c) || matches!(c, '[' | ']' | ',' | '"');
    let quote = |part: &str| match part.trim_end_matches(is_structure) {
        "" => part.to_owned(),
        number => serde_json::Value::from(number).to_string() + &part[number.len()..],
    };
    let json: String = text.replace('"', "").split_inclusive(is_structure).map(quote).collect();
    let value = parse(&json).map_err(|_| {
        let remedy = "write it like [[1, 2], [3, 4]], or as one list";
        ValueError(format!("the brackets or commas for {} are amiss; {remedy}", slot.name()))
    })?;
    set(filling, slot, value)
}

/// `[{"x": 1, "y": 10}, {"x": 2, "y": 20}]`: a table, in which each array runs down its column.
fn read_records(filling: &mut Filling<'_>, records: Vec<Members<'_>>) -> Result<(), ValueError> {
    let mut columns = BTreeMap::<_, Vec<_>>::new();
    for (depth, Members(members)) in records.into_iter().enumerate() {
        for (name, value) in members {
            let slot = filling.slots.named(&name)?;
            let column = columns.entry(slot.words.start).or_default();
            if column.len() != depth {
                let (name, record) = (slot.name(), depth + 1);
                let cause = match column.len() > depth {
                    true => format!("{name} is given twice in record {record}"),
                    false => format!("{name} is in record {record}, but not in all before it"),
                };
                return Err(ValueError(format!("{cause}; give it once in each")));
            }
            column.push(value);
        }
    }
    columns.into_iter().try_for_each(|(start, column)| {
        let slot = filling.slots.at(start).clone();
        set_elements(filling, &slot, without_padding(&slot, column))
    })
}

fn set(filling: &mut Filling<'_>, slot: &Slot<'_>, value: &RawValue) -> Result<(), ValueError> {
    let text = value.get();
    if text.starts_with('[') {
        return set_elements(filling, slot, parse(text)?);
    }
    // pandas writes a column as an object whose keys number the rows.
    if text.starts_with('{') {
        let Members(rows) = parse(text)?;
        let mut labels = rows.iter().map(|(label, _)| label).enumerate();
        if let Some((index, label)) = labels.find(|(index, label)| **label != index.to_string()) {
            let (name, label) = (slot.name(), quoted(label));
            return Err(ValueError(format!(
                "row {index} of {name} has the label {label}, as in a data frame that was sorted or \
                 filtered, so its order is in doubt; write an array, or call \
                 `reset_index(drop=True)` before `to_json`"
            )));
        }
        let column = rows.into_iter().map(|(_, value)| value).collect();
        return set_elements(filling, slot, without_padding(slot, column));
    }
    if let Some(ty) = wide::element_type(slot.field) {
        return wide::set(filling, slot, ty, text.trim_matches('"'));
    }
    if !slot.shape.is_scalar() {
        let (name, value) = (slot.name(), quoted(text));
        let wanted = filling.amount(slot.words.len());
        return Err(ValueError(format!("{name} takes an array of {wanted}, not {value}")));
    }
    set_elements(filling, slot, vec![value])
}

/// A shorter column ends in nulls.
fn without_padding<'a>(slot: &Slot<'_>, mut column: Vec<&'a RawValue>) -> Vec<&'a RawValue> {
    while column.len() > slot.words.len() && column.pop_if(|it| it.get() == "null").is_some() {}
    column
}

/// Opens the arrays level by level, as far as they are all arrays.
fn set_elements(
    filling: &mut Filling<'_>,
    slot: &Slot<'_>,
    mut level: Vec<&RawValue>,
) -> Result<(), ValueError> {
    let mut lengths = vec![level.len()];
    while lengths.len() < slot.shape.lengths().len() + limits::JSON_SPARE_DIMENSIONS
        && !level.is_empty()
        && level.iter().all(|value| value.get().starts_with('['))
    {
        let (mut next, mut first_length) = (Vec::new(), None);
        for array in level {
            let row: Vec<&RawValue> = parse(array.get())?;
            let first = *first_length.get_or_insert(row.len());
            if row.len() != first {
                let (name, later) = (slot.name(), row.len());
                let cause = format!("{name} has a row of {first} and a row of {later}");
                return Err(ValueError(format!("{cause}; give its rows one length")));
            }
            next.extend(row);
        }
        lengths.extend(first_length);
        level = next;
    }
    filling.admit(slot, &lengths)?;
    slot.words.clone().zip(level).try_for_each(|(position, value)| {
        // A number may be in quotes: that is how JavaScript keeps 64 bits, and how `--hex` prints.
        match value.get().strip_prefix('"').and_then(|text| text.strip_suffix('"')) {
            Some(text) => filling.set(position, text.trim(), Point::Dot),
            None => filling.set(position, value.get(), Point::Certain),
        }
    })
}

fn parse<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, ValueError> {
    serde_json::from_str(text).map_err(|error| {
        let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
        let hint = match line.as_bytes().get(error.column().saturating_sub(1)..) {
            Some([b'N', b'a', b'N', ..] | [b'I', b'n', b'f', ..]) => {
                Some("write a whole number in place of `NaN` or `Infinity`")
            }
            Some([b'/' | b'#', ..]) => Some("JSON has no comments"),
            Some([b'{', ..]) if error.column() == 1 => Some("put the records in one array"),
            Some([b'`', ..]) => Some("remove the Markdown code fences"),
            _ => None,
        };
        ValueError(format!("it is not valid JSON: {}", printable(&error.to_string()))).hinting(hint)
    })
}
