//! The outsourcer for C. It never allocates or unwinds, and keeps nothing between calls.

// The profiles `device` and `device-small` make the real library. Any other links `std`.
#![cfg_attr(panic = "abort", no_std)]
#![allow(clippy::missing_safety_doc, reason = "`VramOutsourcer` says it once for all")]

mod input;
mod keyring;
mod outsourcer;
mod pointers;
mod result;
mod store;

use core::ffi::c_void;

pub use input::{VRAM_INPUT_ARRAYS, VramWordType, VramWords};
pub use keyring::{
    VRAM_SEALED_KEY_BYTES, VramKeyring, vram_keyring_accept, vram_keyring_install, vram_keyring_key,
};
pub use outsourcer::VramOutsourcer;
pub use result::{VramResult, vram_result_text};
pub use store::{VRAM_MARK_BYTES, VramFlash, VramStore};
use vram::Status;
use vram::outsourcer::Issue;

use self::pointers::{Room, elements};

/// What a key's program takes and gives.
#[repr(C)]
pub struct VramSizes {
    /// The words in an input.
    pub input_words: usize,
    /// The words in the outputs of a run that halts.
    pub output_words: usize,
    /// The size of every request.
    pub request_bytes: usize,
    /// The size of the largest response.
    pub response_bytes: usize,
}

/// How a run ended. All but the first are traps, which have no outputs.
#[repr(i32)]
#[allow(missing_docs)]
pub enum VramStatus {
    Halted,
    DivisionByZero,
    IndexOutOfRange,
    OutOfBudget,
    /// No run is known to have ended: `vram_verify` has failed.
    Unknown,
    /// The program gave up, as at a `TRAP`.
    Aborted,
}

/// Takes the next bytes of a request, at most 256, and returns whether it could.
pub type VramLink =
    Option<unsafe extern "C" fn(context: *mut c_void, bytes: *const u8, count: usize) -> bool>;

/// Writes the mark that came with the key. Call it when the key is put on the device, and never
/// because another call gave `VRAM_RESULT_NO_MARK`: that would spend objects twice.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vram_install(outsourcer: *const VramOutsourcer) -> VramResult {
    // SAFETY: the caller vouches for it.
    unsafe { outsourcer::with(outsourcer, |key, place| place.install(key)) }
}

/// Tells how large the buffers must be.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vram_sizes(
    outsourcer: *const VramOutsourcer,
    sizes: *mut VramSizes,
) -> VramResult {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        outsourcer::with(outsourcer, |key, _| {
            Room::new(sizes, 1)?.push(VramSizes {
                input_words: key.input_words(),
                output_words: key.output_words(),
                request_bytes: key.request_bytes(),
                response_bytes: key.response_bytes(),
            })
        })
    }
}

/// Tells how many objects are not spent yet.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vram_remaining(
    outsourcer: *const VramOutsourcer,
    objects: *mut u32,
) -> VramResult {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        outsourcer::with(outsourcer, |key, place| {
            Room::new(objects, 1)?.push(key.remaining(&mut place.open(key)?)?)
        })
    }
}

/// Spends the next object on the words of the `arrays` at `input`, and hands `link` the request in
/// pieces, once the new mark is saved. With `resend` it issues the last request again, and refuses
/// any other input than that had.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vram_send(
    outsourcer: *const VramOutsourcer,
    input: *const VramWords,
    arrays: usize,
    resend: bool,
    link: VramLink,
    context: *mut c_void,
) -> VramResult {
    let Some(link) = link else { return VramResult::BadArgument };
    // SAFETY: the caller vouches for the pointers and the callback.
    unsafe {
        outsourcer::with(outsourcer, |key, place| {
            let input = input::read(input, arrays, &(0..0))?;
            let mut link = |piece: &[u8]| {
                link(context, piece.as_ptr(), piece.len())
                    .then_some(())
                    .ok_or(VramResult::LinkFailed)
            };
            Ok(key.send(&mut place.open(key)?, &input, issue(resend), &mut link as Link<'_>)?)
        })
    }
}

/// As `vram_send`, into the start of `request`, which has room for `capacity` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vram_encode(
    outsourcer: *const VramOutsourcer,
    input: *const VramWords,
    arrays: usize,
    resend: bool,
    request: *mut u8,
    capacity: usize,
) -> VramResult {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        outsourcer::with(outsourcer, |key, place| {
            let mut request = Room::new(request, capacity)?.first(key.request_bytes())?;
            let input = input::read(input, arrays, &request.extent())?;
            let mut link = |piece: &[u8]| piece.iter().try_for_each(|&byte| request.push(byte));
            Ok(key.send(&mut place.open(key)?, &input, issue(resend), &mut link as Link<'_>)?)
        })
    }
}

/// One type for both links, so that the library has one copy of the code that sends.
type Link<'a> = &'a mut dyn FnMut(&[u8]) -> Result<(), VramResult>;

fn issue(resend: bool) -> Issue {
    if resend { Issue::Resend } else { Issue::Next }
}

/// Checks that the `response_bytes` at `response` are the true answer to the last request. Only then
/// does it write the outputs, for which `outputs` has room for `capacity` words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vram_verify(
    outsourcer: *const VramOutsourcer,
    response: *const u8,
    response_bytes: usize,
    status: *mut VramStatus,
    outputs: *mut i64,
    capacity: usize,
) -> VramResult {
    // SAFETY: the caller vouches for the pointers, and what is read is apart from what is written.
    unsafe {
        let set_status = |to| Room::new(status, 1)?.push(to);
        if let Err(result) = set_status(VramStatus::Unknown) {
            return result;
        }
        outsourcer::with(outsourcer, |key, place| {
            let mut outputs = Room::new(outputs, capacity)?.first(key.output_words())?;
            pointers::apart(&outputs.extent(), &pointers::extent(response, response_bytes)?)?;
            let verified =
                key.verify(&mut place.open(key)?, elements(response, response_bytes)?)?;
            verified.outputs().try_for_each(|word| outputs.push(word))?;
            set_status(match verified.status() {
                Status::Halted => VramStatus::Halted,
                Status::DivisionByZero => VramStatus::DivisionByZero,
                Status::IndexOutOfRange => VramStatus::IndexOutOfRange,
                Status::OutOfBudget => VramStatus::OutOfBudget,
                Status::Aborted => VramStatus::Aborted,
                _ => return Err(VramResult::Rejected),
            })
        })
    }
}

/// No input is known to lead here. Should one, the C library decides what follows.
#[cfg(panic = "abort")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    unsafe extern "C" {
        safe fn abort() -> !;
    }
    abort()
}
