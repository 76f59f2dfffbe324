//! Memory-mapped registers.

/// The address of a word that a board's module names, and that no Rust value occupies.
#[derive(Clone, Copy)]
pub struct Register(pub u32);

impl Register {
    #[inline(always)]
    pub fn get(self) -> u32 {
        // SAFETY: the board has this word, and nothing refers to it.
        unsafe { (self.0 as *const u32).read_volatile() }
    }

    #[inline(always)]
    pub fn set(self, value: u32) {
        // SAFETY: as in `get`.
        unsafe { (self.0 as *mut u32).write_volatile(value) }
    }
}
