//! A JSON object of numbers and arrays.
//!
//! Numbers are read from their text, so none passes through a float.

use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::filling::Filling;
use super::{Schema, ValueError, cells};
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

pub fn read(schema: Schema<'_>, text: &str) -> Result<Vec<u64>, ValueError> {
    // JSON allows no other space than ASCII's, and no name holds one.
    let text = text.replace(|c: char| !c.is_ascii() && cells::is_space(c), " ");
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    if !text.trim_start().starts_with('{') {
        let (example, expectation) = (r#"{"a": 1, "v": [2, 3]}"#, schema.expectation());
        return Err(ValueError(format!("expected a JSON object such as {example}; {expectation}")));
    }
    let Members(members) = serde_json::from_str(&text).map_err(invalid)?;
    let mut filling = Filling::new(schema);
    for (name, value) in members {
        let slot = filling.slot(&name)?;
        let texts = match (!slot.field.shape.is_scalar()).then(|| slot.field.shape.words()) {
            None => vec![spelling(value)],
            Some(_) if value.get().starts_with('[') => {
                let elements: Vec<&RawValue> =
                    serde_json::from_str(value.get()).map_err(invalid)?;
                elements.into_iter().map(spelling).collect()
            }
            Some(length) => {
                let (name, value) = (quoted(&name), quoted(value.get()));
                return Err(ValueError(format!("{name} takes an array of {length}, not {value}")));
            }
        };
        filling.set_field(&slot, &texts)?;
    }
    filling.finish()
}

/// A number may be in quotes: that is how JavaScript keeps 64 bits, and how `--hex` prints.
fn spelling(value: &RawValue) -> &str {
    let text = value.get();
    text.strip_prefix('"').and_then(|text| text.strip_suffix('"')).map_or(text, str::trim)
}

fn invalid(error: serde_json::Error) -> ValueError {
    ValueError(format!("it is not valid JSON: {}", printable(&error.to_string())))
}
