//! The names and shapes of the inputs and outputs, as a key holds them.

use super::key::KeyBody;
use super::{FormatError, Reader};
use crate::interface::{Field, Interface, Shape};

const MISMATCH: FormatError = FormatError::Damaged("its names do not match its counts of words");

pub fn to_bytes(interface: &Interface) -> Vec<u8> {
    let mut bytes = Vec::new();
    for field in interface.inputs.iter().chain(&interface.outputs) {
        let length = if field.shape.is_scalar() { 0 } else { field.shape.words() };
        bytes.extend(length.to_le_bytes());
        bytes.extend((field.name.len() as u32).to_le_bytes());
        bytes.extend(field.name.as_bytes());
    }
    bytes
}

pub fn parse(bytes: &[u8], key: &KeyBody) -> Result<Interface, FormatError> {
    let mut reader = Reader::new(bytes);
    let inputs = parse_fields(&mut reader, key.input_words)?;
    let outputs = parse_fields(&mut reader, key.output_words)?;
    if outputs.is_empty() || !reader.rest().is_empty() {
        return Err(MISMATCH);
    }
    Ok(Interface { width: key.width, inputs, outputs })
}

/// Reads fields until they cover `words` words.
fn parse_fields(reader: &mut Reader<'_>, mut words: u32) -> Result<Vec<Field>, FormatError> {
    let mut fields = Vec::new();
    while words > 0 {
        let shape = match reader.u32()? {
            0 => Shape::SCALAR,
            length => Shape::new([length]),
        };
        words = words.checked_sub(shape.words()).ok_or(MISMATCH)?;
        let name_bytes = reader.u32()? as usize;
        let name = str::from_utf8(reader.bytes(name_bytes)?)
            .map_err(|_| FormatError::Damaged("a name is not UTF-8"))?;
        fields.push(Field { name: name.to_owned(), shape, ty: None });
    }
    Ok(fields)
}
