//! The outsourcer's command: encodes, verifies and calls.

#[global_allocator]
static ALLOCATOR: vram::cli::Wiping = vram::cli::Wiping(std::alloc::System);

fn main() -> std::process::ExitCode {
    vram::cli::vramctl()
}
