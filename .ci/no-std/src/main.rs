//! A small device's side of the protocol. It would not link if `vram` needed `std` or `alloc`.

#![no_std]
#![no_main]

use core::convert::Infallible;
use core::ffi::c_int;
use core::fmt::{self, Write};

use vram::outsourcer::{EncodeError, Key, MARK_BYTES, MarkStore};

const KEY: &[u8] = include_bytes!("../../../tests/fixtures/v1/divide.key");
const REQUEST: &[u8] = include_bytes!("../../../tests/fixtures/v1/divide.req");
const RESPONSE: &[u8] = include_bytes!("../../../tests/fixtures/v1/divide.res");

/// Stands for a page of flash memory.
struct Flash([u8; MARK_BYTES]);

impl MarkStore for Flash {
    type Error = Infallible;

    fn load(&mut self) -> Result<[u8; MARK_BYTES], Infallible> {
        Ok(self.0)
    }

    fn save(&mut self, mark: &[u8; MARK_BYTES]) -> Result<(), Infallible> {
        self.0 = *mark;
        Ok(())
    }
}

#[unsafe(no_mangle)]
extern "C" fn main() -> c_int {
    let key = Key::parse(KEY).unwrap();
    let mut flash = Flash(key.mark_to_install());
    let mut buffer = [0; 512];

    assert_eq!(key.encode(&mut flash, &[-45, 4], &mut buffer), Ok(REQUEST));
    assert_eq!(key.encode(&mut flash, &[-45, 5], &mut buffer), Err(EncodeError::Exhausted));
    assert_eq!(key.resend(&mut flash, &[-45, 4], &mut buffer), Ok(REQUEST));
    assert!(key.verify(&mut flash, RESPONSE).unwrap().outputs().eq([-11]));
    assert!(key.verify_against(REQUEST, RESPONSE).unwrap().outputs().eq([-11]));

    let changed = &mut buffer[..RESPONSE.len()];
    for bit in 0..RESPONSE.len() * 8 {
        changed.copy_from_slice(RESPONSE);
        changed[bit / 8] ^= 1 << (bit % 8);
        assert!(key.verify(&mut flash, changed).is_err());
    }
    let _ = writeln!(Console, "the outsourcer works without std or an allocator");
    0
}

// The C library supplies the start-up code and these two, and nothing else.
#[link(name = "c")]
unsafe extern "C" {
    safe fn putchar(character: c_int) -> c_int;
    safe fn exit(status: c_int) -> !;
}

struct Console;

impl Write for Console {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for byte in text.bytes() {
            putchar(byte.into());
        }
        Ok(())
    }
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo<'_>) -> ! {
    let _ = writeln!(Console, "{info}");
    exit(1)
}
