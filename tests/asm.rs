//! Runs each source in `asm-tests/`.

fn main() {}
