//! The evaluator's command, and the all-in-one run.

#[global_allocator]
static ALLOCATOR: vram::cli::Wiping = vram::cli::Wiping(std::alloc::System);

fn main() -> std::process::ExitCode {
    vram::cli::vramrun()
}
