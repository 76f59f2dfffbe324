//! The BBC micro:bit's nRF51: a Cortex-M0 with 16 KiB of RAM, and NOR flash.

use crate::register::Register;
use crate::sleep;

pub const TIMER_MHZ: u32 = 16;

const TIMER_START: Register = Register(0x4000_8000);
const TIMER_CAPTURE: Register = Register(0x4000_8040);
const TIMER_BIT_MODE: Register = Register(0x4000_8508);
const TIMER_PRESCALER: Register = Register(0x4000_8510);
const TIMER_CAPTURED: Register = Register(0x4000_8540);
const UART_START_RECEIVING: Register = Register(0x4000_2000);
const UART_START_TRANSMITTING: Register = Register(0x4000_2008);
const UART_HAS_RECEIVED: Register = Register(0x4000_2108);
const UART_HAS_TRANSMITTED: Register = Register(0x4000_211C);
const UART_INTERRUPT_ON: Register = Register(0x4000_2304);
const UART_ENABLE: Register = Register(0x4000_2500);
const UART_RECEIVED: Register = Register(0x4000_2518);
const UART_TRANSMIT: Register = Register(0x4000_251C);
const FLASH_READY: Register = Register(0x4001_E400);
const FLASH_MODE: Register = Register(0x4001_E504);
const FLASH_ERASE_PAGE: Register = Register(0x4001_E508);

pub fn start() {
    const BITS_32: u32 = 3;
    const ENABLED: u32 = 4;
    const RECEIVING: u32 = 4;
    const UART_INTERRUPT: u32 = 2;
    TIMER_BIT_MODE.set(BITS_32);
    TIMER_PRESCALER.set(0);
    TIMER_START.set(1);
    UART_ENABLE.set(ENABLED);
    sleep::wake_on(UART_INTERRUPT);
    UART_INTERRUPT_ON.set(RECEIVING);
    UART_START_RECEIVING.set(1);
    UART_START_TRANSMITTING.set(1);
}

#[inline(always)]
pub fn ticks() -> u32 {
    TIMER_CAPTURE.set(1);
    TIMER_CAPTURED.get()
}

pub fn transmit(byte: u8) {
    UART_TRANSMIT.set(byte.into());
    while UART_HAS_TRANSMITTED.get() == 0 {}
    UART_HAS_TRANSMITTED.set(0);
}

pub fn receive() -> u8 {
    sleep::until(|| UART_HAS_RECEIVED.get() != 0);
    UART_HAS_RECEIVED.set(0);
    UART_RECEIVED.get() as u8
}

#[derive(Clone, Copy)]
enum FlashMode {
    Read = 0,
    Write = 1,
    Erase = 2,
}

pub fn program(address: u32, word: u32) {
    change_flash(FlashMode::Write, Register(address), word);
}

pub fn erase(page: u32) {
    change_flash(FlashMode::Erase, FLASH_ERASE_PAGE, page);
}

fn change_flash(mode: FlashMode, register: Register, value: u32) {
    FLASH_MODE.set(mode as u32);
    register.set(value);
    while FLASH_READY.get() == 0 {}
    FLASH_MODE.set(FlashMode::Read as u32);
}
