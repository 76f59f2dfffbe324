//! Arm's MPS2 with the AN386 image: a Cortex-M4. It has no flash, so RAM stands in for that.

use crate::flash::PAGE_BYTES;
use crate::register::Register;
use crate::sleep;

pub const TIMER_MHZ: u32 = 25;

const TIMER_CONTROL: Register = Register(0x4000_0000);
const TIMER_VALUE: Register = Register(0x4000_0004);
const TIMER_RELOAD: Register = Register(0x4000_0008);
const UART_DATA: Register = Register(0x4000_4000);
const UART_STATE: Register = Register(0x4000_4004);
const UART_CONTROL: Register = Register(0x4000_4008);
const UART_CLEAR_INTERRUPT: Register = Register(0x4000_400C);
const UART_DIVIDER: Register = Register(0x4000_4010);

const TRANSMIT: u32 = 1;
const RECEIVE: u32 = 2;
const INTERRUPT_ON_RECEIVING: u32 = 8;
const UART_INTERRUPT: u32 = 0;

pub fn start() {
    TIMER_RELOAD.set(u32::MAX);
    TIMER_CONTROL.set(1);
    UART_DIVIDER.set(16);
    sleep::wake_on(UART_INTERRUPT);
    UART_CONTROL.set(TRANSMIT | RECEIVE | INTERRUPT_ON_RECEIVING);
    // QEMU starts to listen to the host only after a read.
    UART_DATA.get();
}

#[inline(always)]
pub fn ticks() -> u32 {
    !TIMER_VALUE.get()
}

pub fn transmit(byte: u8) {
    while UART_STATE.get() & TRANSMIT != 0 {}
    UART_DATA.set(byte.into());
}

pub fn receive() -> u8 {
    sleep::until(|| UART_STATE.get() & RECEIVE != 0);
    UART_CLEAR_INTERRUPT.set(RECEIVE);
    UART_DATA.get() as u8
}

pub fn program(address: u32, word: u32) {
    Register(address).set(Register(address).get() & word);
}

pub fn erase(page: u32) {
    (page..page + PAGE_BYTES).step_by(4).for_each(|address| Register(address).set(u32::MAX));
}
