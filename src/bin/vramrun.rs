//! The evaluator's command, and the all-in-one run.

fn main() -> std::process::ExitCode {
    vram::cli::vramrun()
}
