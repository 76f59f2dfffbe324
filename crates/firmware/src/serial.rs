//! The line to the host, whose other end is `host/board.py`.
//!
//! A command is a letter and one piece. Its reply is any number of pieces, an empty one, an
//! [`Outcome`] and a [`Cost`]. A piece is its size and its bytes. Numbers take 4 bytes, low first.

use crate::board;
use crate::meter::{self, Cost};

/// How a command ended.
#[derive(Clone, Copy)]
pub enum Outcome {
    /// It was carried out.
    Done,
    /// The response must not be believed.
    Rejected,
    /// It was not carried out, as when the key is spent or the input does not fit.
    Refused,
    /// The firmware has stopped.
    Panicked,
}

/// Waits for a command, and returns its letter and as much of its piece as fits `buffer`.
pub fn command(buffer: &mut [u8]) -> (u8, &[u8]) {
    let letter = board::receive();
    let size = u32::from_le_bytes([(); 4].map(|()| board::receive())) as usize;
    for index in 0..size {
        let byte = board::receive();
        if let Some(place) = buffer.get_mut(index) {
            *place = byte;
        }
    }
    (letter, &buffer[..size.min(buffer.len())])
}

/// Sends a piece of the reply. The meter leaves this out, since it depends on the link.
#[inline(never)]
pub fn send(piece: &[u8]) {
    meter::uncounted(|| {
        send_number(piece.len() as u32);
        piece.iter().copied().for_each(board::transmit);
    });
}

/// Ends the reply.
pub fn finish(outcome: Outcome, cost: Cost) {
    [0, outcome as u32, cost.instructions, cost.stack_bytes].into_iter().for_each(send_number);
}

fn send_number(number: u32) {
    number.to_le_bytes().into_iter().for_each(board::transmit);
}
