//! The outsourcer's command: encodes, verifies and calls.

fn main() -> std::process::ExitCode {
    vram::cli::vramctl()
}
