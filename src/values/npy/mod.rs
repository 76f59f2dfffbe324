//! One NumPy array of integers, booleans or floats, as `numpy.save` writes it.

mod dtype;
mod header;

use super::error::ValueError;
use super::filling::{Filling, words_in};
use super::input_format::NPY_MAGIC;
use super::schema::subscripts;
use crate::text::counted;
use header::Header;

pub fn read(filling: &mut Filling<'_>, bytes: &[u8]) -> Result<(), ValueError> {
    let (header, data) = Header::parse(bytes)?;
    let count = words_in(&header.shape);
    match filling.slots.all.as_slice() {
        [only] => filling.admit(only, &header.shape)?,
        _ if count == filling.slots.words() && header.shape.contains(&count) => {}
        _ => {
            let (shape, wanted) =
                (subscripts(&header.shape), filling.amount(filling.slots.words()));
            let expectation = filling.schema.expectation();
            return Err(ValueError(format!(
                "expected one flat array of {wanted}, found one of shape {shape}; {expectation}"
            )));
        }
    }
    let size = header.dtype.bytes;
    if data.len() != count * size {
        let (wanted, found) = (counted(count * size, "byte"), data.len());
        return Err(ValueError(format!(
            "its header announces {wanted} of data, but {found} follow; save one array to it again"
        )));
    }
    (0..count).try_for_each(|position| {
        let stored =
            if header.fortran_order { by_columns(&header.shape, position) } else { position };
        let bytes = &data[stored * size..][..size];
        let number = header.dtype.read(bytes);
        let value = match filling.slots.at(position).element.float() {
            Some(ty) => header.dtype.read_float(ty, bytes).map(i128::from),
            None => number.whole(),
        };
        filling.put(position, value, number)
    })
}

/// For a reader of another format, which could say only that the file is no good.
pub fn refuse_as_other_format(bytes: &[u8]) -> Result<(), ValueError> {
    match bytes.starts_with(NPY_MAGIC) {
        true => Err(ValueError("it is a NumPy array; give it a name that ends in .npy".to_owned())),
        false => Ok(()),
    }
}

/// Where the element at `position` is stored if the first index runs fastest.
fn by_columns(shape: &[usize], position: usize) -> usize {
    let step = |(stored, rest), &length| (stored * length + rest % length, rest / length);
    shape.iter().rev().fold((0, position), step).0
}
