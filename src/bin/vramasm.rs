//! The constructor's command: assembles a source into objects and their key.

fn main() -> std::process::ExitCode {
    vram::cli::vramasm()
}
