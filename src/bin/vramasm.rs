//! The constructor's command: assembles a source into objects and their key.

#[global_allocator]
static ALLOCATOR: vram::cli::Wiping = vram::cli::Wiping(std::alloc::System);

fn main() -> std::process::ExitCode {
    vram::cli::vramasm()
}
