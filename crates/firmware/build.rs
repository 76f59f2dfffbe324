//! Picks the board that has the target's processor, and its memory map.

use std::env;

fn main() {
    let variable = |name| env::var(name).expect("cargo sets it");
    let board = if variable("TARGET").starts_with("thumbv6m") { "microbit" } else { "mps2" };
    println!("cargo::rustc-check-cfg=cfg(board, values(\"microbit\", \"mps2\"))");
    println!("cargo::rustc-cfg=board=\"{board}\"");
    println!("cargo::rustc-link-search={}/memory/{board}", variable("CARGO_MANIFEST_DIR"));
    println!("cargo::rustc-link-arg-examples=-Tlink.x");
    println!("cargo::rerun-if-changed=memory");
}
