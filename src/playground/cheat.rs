//! An evaluator that lies.

use serde::Deserialize;
use serde_json::Value;

use super::page::{KEY, Outcome, Page, RESPONSE};
use super::source::{Values, words_of};
use super::verdict::{KeyBytes, verify};
use crate::format::{CHECKSUM_BYTES, OutputLayout, Response, Types, checksum};
use crate::interface::Interface;
use crate::values::{Notation, Schema};

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Cheat {
    /// Other outputs, with the proof of the true ones.
    Claim(Values),
    /// One bit, counted from the lowest of the first byte.
    Flip(usize),
}

/// The checksum is put right, as any cheat would: it is the proof that must catch the lie.
pub fn attempt(
    interface: &Interface,
    cheat: &Cheat,
    notation: Notation,
    page: &dyn Page,
) -> Outcome<Value> {
    let honest = page.require(RESPONSE)?;
    let response = Response::parse(&honest)?;
    let forged = match cheat {
        Cheat::Claim(claim) => {
            let words = words_of(claim, Schema::inputs(interface.width, &interface.outputs))?;
            let types = Types::of_fields(interface.width, &interface.outputs);
            let layout = OutputLayout { types, compact: response.width != interface.width };
            Response { outputs: &layout.bytes_of(&words), ..response }.to_bytes()
        }
        Cheat::Flip(bit) => flipped(&honest, *bit)?,
    };
    page.write(RESPONSE, &forged);
    verify(interface, &mut KeyBytes(page.require(KEY)?), &forged, notation, page)
}

fn flipped(honest: &[u8], bit: usize) -> Outcome<Vec<u8>> {
    let mut bytes = honest.to_vec();
    let outside = || format!("the response has only the bits 0 to {}", 8 * honest.len() - 1);
    *bytes.get_mut(bit / 8).ok_or_else(outside)? ^= 1 << (bit % 8);
    let (body, end) = bytes.split_at_mut(honest.len() - CHECKSUM_BYTES);
    if bit / 8 < body.len() {
        end.copy_from_slice(&checksum(&[body]));
    }
    Ok(bytes)
}
