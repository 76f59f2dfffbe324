//! What both images need of a board: a serial port, a flash, and a count of instructions.

#![no_std]
#![cfg(target_os = "none")]

#[cfg_attr(board = "microbit", path = "board/microbit.rs")]
#[cfg_attr(board = "mps2", path = "board/mps2.rs")]
mod board;
pub mod flash;
pub mod meter;
mod register;
pub mod serial;
mod sleep;

use core::arch::asm;

/// Sets the board up, and greets the host with the cost of 1,000 instructions, to check the meter by.
pub fn start() {
    board::start();
    // SAFETY: this only counts a register down.
    let count_down = || unsafe { asm!("2: subs {0}, #1", "bne 2b", inout(reg) 500 => _) };
    let ((), cost) = meter::measure(count_down);
    serial::finish(serial::Outcome::Done, cost);
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    serial::finish(serial::Outcome::Panicked, meter::Cost::default());
    loop {
        core::hint::spin_loop();
    }
}
