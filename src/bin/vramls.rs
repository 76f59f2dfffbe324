//! The language server, which an editor starts.

fn main() -> std::process::ExitCode {
    vram::cli::vramls()
}
