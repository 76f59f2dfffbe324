//! A device that outsources whichever program its key was built for. The host plays its sensor and
//! its radio. With the feature `keyring` it is flashed with its secret, and gets its keys sealed.

#![no_std]
#![no_main]

use core::convert::Infallible;

use vram::outsourcer::{FlashStore, Issue, Key, Keyring, VerifyError, Words};
use vram_firmware::flash::{self, Flash, KEY_REGION, MARK_REGION};
use vram_firmware::meter::{Cost, measure};
use vram_firmware::serial::{self, Outcome};

type Store = FlashStore<Flash>;

/// An input or a response. A request is never in memory.
#[repr(align(4))]
struct Buffer([u8; 4096]);

#[cortex_m_rt::entry]
fn main() -> ! {
    vram_firmware::start();
    let mut buffer = Buffer([0; _]);
    loop {
        let (letter, piece) = serial::command(&mut buffer.0);
        let (outcome, cost) = obey(letter, piece).unwrap_or((Outcome::Refused, Cost::default()));
        serial::finish(outcome, cost);
    }
}

/// Starts from the flash each time, as a device does that sleeps between jobs.
fn obey(letter: u8, piece: &[u8]) -> Option<(Outcome, Cost)> {
    let (key, parsing) = if cfg!(feature = "keyring") {
        let mut keyring = Keyring::new(Flash, KEY_REGION, MARK_REGION, flash::key_file()).ok()?;
        if let b'i' | b'k' = letter {
            let take = if letter == b'i' { Keyring::install } else { Keyring::accept };
            let (taken, cost) = measure(|| take(&mut keyring, piece).is_ok());
            return taken.then_some((Outcome::Done, cost));
        }
        measure(|| Key::parse(keyring.current().as_ref().ok()?.key_bytes()).ok())
    } else {
        measure(|| Key::parse(flash::key_file()).ok())
    };
    let key = key.as_ref()?;
    if letter == b'i' {
        // A product does this in its factory firmware alone.
        let (store, cost) = measure(|| Store::install(Flash, MARK_REGION, key));
        return store.is_ok().then_some((Outcome::Done, cost));
    }
    let (store, opening) = measure(|| Store::open(Flash, MARK_REGION, key));
    let store = &mut store.ok()?;
    match letter {
        b's' => {
            let instructions = parsing.instructions + opening.instructions;
            let stack_bytes = parsing.stack_bytes.max(opening.stack_bytes);
            Some((Outcome::Done, Cost { instructions, stack_bytes }))
        }
        b'n' => send(key, store, piece, Issue::Next),
        b'r' => send(key, store, piece, Issue::Resend),
        b'v' => verify(key, store, piece),
        _ => None,
    }
}

/// The input is bytes or signed 32-bit words, whichever gives the key's count. Bytes that do not fit
/// as unsigned ones are tried as signed: a refusal spends nothing.
fn send(key: &Key, store: &mut Store, input: &[u8], issue: Issue) -> Option<(Outcome, Cost)> {
    let readings = match input.len() == key.input_words() {
        true => &[Words::from(input), Words::from(bytemuck::cast_slice::<u8, i8>(input))][..],
        false => &[Words::from(bytemuck::try_cast_slice::<u8, i32>(input).ok()?)],
    };
    let link = |piece: &[u8]| {
        serial::send(piece);
        Ok::<_, Infallible>(())
    };
    readings.chunks(1).find_map(|words| {
        let (sent, cost) = measure(|| key.send(store, words, issue, link).is_ok());
        sent.then_some((Outcome::Done, cost))
    })
}

/// Replies with the status, and then each output.
fn verify(key: &Key, store: &mut Store, response: &[u8]) -> Option<(Outcome, Cost)> {
    let (outcome, cost) = measure(|| match key.verify(store, response) {
        Ok(verified) => {
            serial::send(verified.status().name().as_bytes());
            verified.outputs().for_each(|output| serial::send(&output.to_le_bytes()));
            Outcome::Done
        }
        Err(VerifyError::Rejected(_)) => Outcome::Rejected,
        Err(_) => Outcome::Refused,
    });
    Some((outcome, cost))
}
