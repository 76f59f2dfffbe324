//! The names, shapes and types of the inputs and outputs, as a key holds them.

use super::key::KeyBody;
use super::{FormatError, Reader};
use crate::interface::{Dimensions, Field, Interface};
use crate::machine::{Type, Width};

const MISMATCH: FormatError = FormatError::Damaged("its names do not match its counts of words");

/// A field starts with its length, or 0. With this bit, which no length has, the rest counts its
/// dimensions instead, and a type and the lengths follow. Version 1 has no such field.
const DESCRIBED: u32 = 1 << 31;

pub fn to_bytes(interface: &Interface) -> Vec<u8> {
    let mut bytes = Vec::new();
    for field in interface.inputs.iter().chain(&interface.outputs) {
        match (field.shape.lengths(), field.ty) {
            ([], None) => bytes.extend(0u32.to_le_bytes()),
            ([length], None) => bytes.extend(length.to_le_bytes()),
            (lengths, ty) => {
                bytes.extend((DESCRIBED | lengths.len() as u32).to_le_bytes());
                bytes.push(ty.map_or(0, Type::code));
                bytes.extend(lengths.iter().flat_map(|length| length.to_le_bytes()));
            }
        }
        bytes.extend((field.name.len() as u32).to_le_bytes());
        bytes.extend(field.name.as_bytes());
    }
    bytes
}

pub fn parse(bytes: &[u8], key: &KeyBody) -> Result<Interface, FormatError> {
    let mut reader = Reader::new(bytes);
    let inputs = parse_fields(&mut reader, key.width(), key.input.words())?;
    let outputs = parse_fields(&mut reader, key.width(), key.outputs.words())?;
    if outputs.is_empty() || !reader.rest().is_empty() {
        return Err(MISMATCH);
    }
    Ok(Interface { width: key.width(), inputs, outputs })
}

/// Reads fields until they cover `words` words.
fn parse_fields(
    reader: &mut Reader<'_>,
    width: Width,
    mut words: u32,
) -> Result<Vec<Field>, FormatError> {
    let mut fields = Vec::new();
    while words > 0 {
        let (ty, lengths) = match reader.u32()? {
            0 => (None, Vec::new()),
            length @ ..DESCRIBED => (None, vec![length]),
            described => {
                let ty = parse_type(reader.u8()?, width)?;
                if ty.is_none() && described - DESCRIBED < 2 {
                    return Err(FormatError::Damaged("a plain field is in the long form"));
                }
                (ty, (DESCRIBED..described).map(|_| reader.u32()).collect::<Result<_, _>>()?)
            }
        };
        let own = lengths.iter().try_fold(1, |words: u32, &length| words.checked_mul(length));
        words -= own.filter(|own| (1..=words).contains(own)).ok_or(MISMATCH)?;
        let name_bytes = reader.u32()? as usize;
        let name = str::from_utf8(reader.bytes(name_bytes)?)
            .map_err(|_| FormatError::Damaged("a name is not UTF-8"))?;
        fields.push(Field { name: name.to_owned(), shape: Dimensions::new(lengths), ty });
    }
    Ok(fields)
}

fn parse_type(byte: u8, width: Width) -> Result<Option<Type>, FormatError> {
    match Type::from_code(byte) {
        None if byte == 0 => Ok(None),
        Some(ty) if u32::from(ty.bits) <= width.bits() => Ok(Some(ty)),
        _ => Err(FormatError::Damaged("a type is unknown, or wider than a word")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bytes_of(fields: &[Field]) -> Vec<u8> {
        to_bytes(&Interface { width: Width::W64, inputs: Vec::new(), outputs: fields.to_vec() })
    }

    fn field(lengths: &[u32], ty: Option<(u8, bool)>) -> Field {
        let ty = ty.map(|(bits, signed)| Type::integer(bits, signed));
        Field { name: "é".to_owned(), shape: Dimensions::new(lengths), ty }
    }

    #[test]
    fn types_and_dimensions_are_kept_and_a_plain_field_is_as_in_version_1() {
        let fields = [
            field(&[3], None),
            field(&[], None),
            field(&[], Some((64, true))),
            field(&[1], Some((1, false))),
            field(&[2, 1, 5], None),
        ];
        let bytes = bytes_of(&fields);
        assert!(bytes.starts_with(b"\x03\0\0\0\x02\0\0\0\xc3\xa9\0\0\0\0\x02\0\0\0\xc3\xa9"));
        assert_eq!(parse_fields(&mut Reader::new(&bytes), Width::W64, 16), Ok(fields.to_vec()));
    }

    #[test]
    fn a_plain_field_has_only_its_short_form() {
        for long in [&b"\0\0\0\x80\0"[..], b"\x01\0\0\x80\0\x01\0\0\0"] {
            let bytes = [long, b"\x01\0\0\0x"].concat();
            let parsed = parse_fields(&mut Reader::new(&bytes), Width::W8, 1);
            assert_eq!(parsed, Err(FormatError::Damaged("a plain field is in the long form")));
        }
    }

    #[test]
    fn a_field_that_no_source_could_declare_is_damage() {
        for field in [
            field(&[2, 0], None),
            field(&[2, 3], None),
            field(&[1 << 16, (1 << 16) + 1, 4], None),
            field(&[4], Some((9, false))),
            field(&[4], Some((0, true))),
        ] {
            let parsed = parse_fields(&mut Reader::new(&bytes_of(&[field])), Width::W8, 4);
            assert!(matches!(parsed, Err(FormatError::Damaged(_))), "{parsed:?}");
        }
    }
}
