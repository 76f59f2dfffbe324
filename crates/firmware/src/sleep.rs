//! Waiting for an interrupt, without a handler. A board that spun would take the evaluator's core.

use core::arch::asm;

use crate::register::Register;

const ENABLE: Register = Register(0xE000_E100);
const CLEAR_PENDING: Register = Register(0xE000_E280);

pub fn wake_on(interrupt: u32) {
    // SAFETY: this only keeps handlers from running, and there are none.
    unsafe { asm!("cpsid i") };
    ENABLE.set(1 << interrupt);
}

pub fn until(is_ready: impl Fn() -> bool) {
    loop {
        CLEAR_PENDING.set(u32::MAX);
        if is_ready() {
            return;
        }
        // SAFETY: this only waits.
        unsafe { asm!("wfi") };
    }
}
