//! Little-endian elements, one after another.

use super::error::ValueError;
use super::filling::Filling;
use super::schema::Schema;
use super::{foreign, npy};
use crate::text::counted;

pub fn read(filling: &mut Filling<'_>, bytes: &[u8]) -> Result<(), ValueError> {
    let schema = filling.schema;
    if schema.is_open() {
        // Without a size to go by, its header would pass for values.
        npy::refuse_as_other_format(bytes)?;
        let slot = &filling.slots.all[0];
        // An array of bytes may be meant to hold a file of any kind.
        if let Some(error) = foreign::explain(bytes).filter(|_| slot.element.raw_bytes() > 1) {
            return Err(error);
        }
        if !bytes.len().is_multiple_of(schema.raw_bytes()) {
            return Err(wrong_size(schema, bytes));
        }
        filling.admit(slot, &[bytes.len() / slot.element.raw_bytes()])?;
    } else if bytes.len() != schema.raw_bytes() {
        npy::refuse_as_other_format(bytes)?;
        return Err(wrong_size(schema, bytes));
    }
    let (mut rest, mut position) = (bytes, 0);
    while !rest.is_empty() {
        let element = filling.slots.at(position).element;
        let (own, after) = rest.split_at(element.raw_bytes());
        let value = element.raw_value(own);
        filling.put(position, Ok(value), value)?;
        (rest, position) = (after, position + 1);
    }
    Ok(())
}

fn wrong_size(schema: Schema<'_>, bytes: &[u8]) -> ValueError {
    let words = counted(schema.words(), "word");
    let layout = match schema.fields.iter().any(|field| field.ty.is_some()) {
        true => format!("{words} of 1, 2, 4 or 8 bytes, the fewest that hold its type"),
        false => format!("{words} of {} bits", schema.width.bits()),
    };
    let is_text = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    let remedy = match schema.has_format_flag() {
        true => "if this is text, pass `--input-format text`",
        false => "if this is text, give it a name that ends in .txt",
    };
    let error = ValueError(format!(
        "expected {}{} ({layout}, little-endian), found {}; {}",
        if schema.is_open() { "a multiple of " } else { "" },
        counted(schema.raw_bytes(), "byte"),
        counted(bytes.len(), "byte"),
        schema.expectation(),
    ));
    error.hinting((!bytes.is_empty() && bytes.iter().all(is_text)).then_some(remedy))
}
