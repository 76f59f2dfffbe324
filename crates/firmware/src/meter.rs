//! Counts instructions and stack. With `-icount shift=7`, QEMU's clock advances 128 ns for each
//! instruction, so a timer counts them.

use core::arch::asm;
use core::sync::atomic::AtomicU32;
use core::sync::atomic::Ordering::Relaxed;

use crate::board;
use crate::register::Register;

const NANOSECONDS_PER_INSTRUCTION: u32 = 128;
const TICKS_PER_THOUSAND: u32 = board::TIMER_MHZ * NANOSECONDS_PER_INSTRUCTION;
const PAINTED_BYTES: u32 = 8 << 10;
const PAINT: u32 = 0xA5C3_5A3C;

static UNCOUNTED_TICKS: AtomicU32 = AtomicU32::new(0);

/// What a task took.
#[derive(Clone, Copy, Default)]
pub struct Cost {
    /// With about ten for the measuring.
    pub instructions: u32,
    /// Below its caller's frame.
    pub stack_bytes: u32,
}

/// Runs `task`.
#[inline(always)]
pub fn measure<T>(task: impl FnOnce() -> T) -> (T, Cost) {
    let top = stack_pointer();
    let start = paint_and_start(top - PAINTED_BYTES);
    let result = in_a_frame_of_its_own(task);
    (result, stop(start, top))
}

#[inline(never)]
fn in_a_frame_of_its_own<T>(task: impl FnOnce() -> T) -> T {
    task()
}

#[inline(always)]
fn stack_pointer() -> u32 {
    let pointer;
    // SAFETY: this only reads a register.
    unsafe { asm!("mov {}, sp", out(reg) pointer) };
    pointer
}

/// It may call nothing, or it would paint over that call's frame.
#[inline(never)]
fn paint_and_start(bottom: u32) -> u32 {
    let mut address = stack_pointer();
    while address > bottom {
        address -= 4;
        Register(address).set(PAINT);
    }
    UNCOUNTED_TICKS.store(0, Relaxed);
    board::ticks()
}

#[inline(never)]
fn stop(start: u32, top: u32) -> Cost {
    let ticks = board::ticks().wrapping_sub(start) - UNCOUNTED_TICKS.load(Relaxed);
    let mut deepest = top - PAINTED_BYTES;
    while deepest < top && Register(deepest).get() == PAINT {
        deepest += 4;
    }
    // In two parts, since the product would not fit 32 bits.
    let (thousands, rest) = (ticks / TICKS_PER_THOUSAND, ticks % TICKS_PER_THOUSAND);
    let instructions = thousands * 1000 + rest * 1000 / TICKS_PER_THOUSAND;
    Cost { instructions, stack_bytes: top - deepest }
}

/// Leaves the instructions of `task` out of the count.
#[inline(always)]
pub(crate) fn uncounted(task: impl FnOnce()) {
    let start = board::ticks();
    task();
    let ticks = board::ticks().wrapping_sub(start);
    UNCOUNTED_TICKS.store(UNCOUNTED_TICKS.load(Relaxed).wrapping_add(ticks), Relaxed);
}
