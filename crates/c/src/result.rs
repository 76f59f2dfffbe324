//! What every function returns.

use core::ffi::{CStr, c_char};

use vram::FormatError;
use vram::outsourcer::{
    EncodeError, FlashError, KeyringError, MarkError, Rejection, SendError, VerifyError,
};

/// How a call ended.
#[repr(i32)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VramResult {
    /// It succeeded.
    Ok,
    /// A pointer is null or misaligned, two buffers overlap, or a number is out of range.
    BadArgument,
    /// A buffer is shorter than `vram_sizes` says.
    ShortBuffer,
    /// The key is damaged, or is no key.
    BadKey,
    /// A later release wrote the key.
    NewerKey,
    /// The input has too few or too many words.
    InputLength,
    /// A word of the input does not fit its type.
    InputRange,
    /// Every object of the key is spent.
    Exhausted,
    /// The key has issued no request.
    NothingIssued,
    /// A resend has another input than the last request had.
    DifferentInput,
    /// The flash or the store failed. The object may be spent.
    StoreFailed,
    /// There is no usable mark of this key. If there ever was, replace the key.
    NoMark,
    /// The flash has a mark of this key already.
    Installed,
    /// The link refused a piece. The object is spent, so resend.
    LinkFailed,
    /// The response is not the true answer to the last request.
    Rejected,
    /// The input changed during the call. The object is spent, and cannot be resent.
    InputChanged,
    /// The sealed key is damaged, or is for another device.
    BadSeal,
    /// The device has had the sealed key's generation, or a later one.
    StaleKey,
    /// The keyring has no key of this device.
    NoKey,
}

const TEXTS: [&CStr; VramResult::NoKey as usize + 1] = [
    c"success",
    c"a pointer is null or misaligned, two buffers overlap, or a number is out of range",
    c"a buffer is too short",
    c"the key is damaged, or is no key",
    c"the key is from a later release",
    c"the input has too few or too many words",
    c"a word of the input does not fit its type",
    c"every object of this key is spent",
    c"this key has issued no request",
    c"the last request had a different input",
    c"the spent mark could not be read or written",
    c"there is no usable spent mark of this key",
    c"this key is installed already",
    c"the link failed; resend the request",
    c"the response is not the true answer",
    c"the input changed while it was encoded",
    c"the sealed key is damaged, or is for another device",
    c"the sealed key is not newer than the device's",
    c"the keyring has no key",
];

/// Describes a `VramResult`, in a string that is never freed.
#[unsafe(no_mangle)]
pub extern "C" fn vram_result_text(result: i32) -> *const c_char {
    TEXTS.get(result as usize).unwrap_or(&c"an unknown result").as_ptr()
}

impl From<FormatError> for VramResult {
    fn from(error: FormatError) -> VramResult {
        match error {
            FormatError::NewerVersion { .. } => VramResult::NewerKey,
            _ => VramResult::BadKey,
        }
    }
}

impl<E> From<FlashError<E>> for VramResult {
    fn from(error: FlashError<E>) -> VramResult {
        match error {
            FlashError::Region => VramResult::BadArgument,
            FlashError::NotInstalled => VramResult::NoMark,
            FlashError::OutOfOrder => VramResult::Installed,
            _ => VramResult::StoreFailed,
        }
    }
}

impl<E> From<KeyringError<E>> for VramResult {
    fn from(error: KeyringError<E>) -> VramResult {
        match error {
            KeyringError::Secret(_) => VramResult::BadArgument,
            KeyringError::Malformed(FormatError::NewerVersion { .. }) => VramResult::NewerKey,
            KeyringError::Stale { .. } => VramResult::StaleKey,
            KeyringError::Installed => VramResult::Installed,
            KeyringError::NotInstalled => VramResult::NoKey,
            KeyringError::Flash(error) => error.into(),
            _ => VramResult::BadSeal,
        }
    }
}

impl From<MarkError<VramResult>> for VramResult {
    fn from(error: MarkError<VramResult>) -> VramResult {
        match error {
            MarkError::Store(result) => result,
            _ => VramResult::NoMark,
        }
    }
}

impl From<SendError<VramResult, VramResult>> for VramResult {
    fn from(error: SendError<VramResult, VramResult>) -> VramResult {
        let SendError::Encode(error) = error else { return VramResult::LinkFailed };
        match error {
            EncodeError::InputLength { .. } => VramResult::InputLength,
            EncodeError::InputRange { .. } => VramResult::InputRange,
            EncodeError::Exhausted => VramResult::Exhausted,
            EncodeError::NothingIssued => VramResult::NothingIssued,
            EncodeError::DifferentInput => VramResult::DifferentInput,
            EncodeError::InputChanged => VramResult::InputChanged,
            EncodeError::Mark(error) => error.into(),
            _ => VramResult::BadArgument,
        }
    }
}

impl From<VerifyError<VramResult>> for VramResult {
    fn from(error: VerifyError<VramResult>) -> VramResult {
        match error {
            VerifyError::Rejected(Rejection::NothingIssued) => VramResult::NothingIssued,
            VerifyError::Mark(error) => error.into(),
            _ => VramResult::Rejected,
        }
    }
}
