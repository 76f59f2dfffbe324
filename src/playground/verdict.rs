//! The outsourcer's word on a response, true or false.

use std::convert::Infallible;

use serde_json::{Value, json};

use super::page::{Outcome, Page};
use super::source::values_of;
use crate::format::key::MARK_OFFSET;
use crate::interface::Interface;
use crate::machine::Status;
use crate::outsourcer::{Key, MARK_BYTES, MarkStore};
use crate::values::Notation;

/// The bytes of a key, with its spent mark in them as a key file has it. So a key that the page
/// saves is spent, and takes no second input.
pub struct KeyBytes(pub Vec<u8>);

impl MarkStore for KeyBytes {
    type Error = Infallible;

    fn load(&mut self) -> Result<[u8; MARK_BYTES], Infallible> {
        Ok(std::array::from_fn(|at| self.0[MARK_OFFSET + at]))
    }

    fn save(&mut self, mark: &[u8; MARK_BYTES]) -> Result<(), Infallible> {
        self.0[MARK_OFFSET..][..MARK_BYTES].copy_from_slice(mark);
        Ok(())
    }
}

pub fn verify(
    interface: &Interface,
    key_bytes: &mut KeyBytes,
    response: &[u8],
    notation: Notation,
    page: &dyn Page,
) -> Outcome<Value> {
    let key = Key::parse(&key_bytes.0)?;
    let (verdict, milliseconds) = page.time_repeated(|| key.verify(key_bytes, response));
    Ok(match verdict {
        Err(rejection) => {
            json!({ "rejected": rejection.to_string(), "milliseconds": milliseconds })
        }
        Ok(verified) => {
            let status = verified.status();
            let fields = if status == Status::Halted { &interface.outputs[..] } else { &[] };
            let words = Vec::from_iter(verified.outputs().map(i64::cast_unsigned));
            let outputs = values_of(interface.width, fields, &words, notation);
            let accepted = json!({ "status": status.name(), "outputs": outputs });
            json!({ "accepted": accepted, "milliseconds": milliseconds })
        }
    })
}
