//! The benchmark: `cargo bench --features internals --bench speed`. docs/performance.md explains
//! its method and holds its figures.

mod branches;
mod circuits;
mod clock;
mod commands;
mod editor;
mod kernels;
mod miden;
mod outsourcer;
mod planning;
mod programs;
mod samples;
mod scaling;
mod service;
mod table;
mod workshop;

use std::path::PathBuf;

use clap::{Parser, ValueEnum};

use workshop::Workshop;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Parser)]
#[command(bin_name = "cargo bench --features internals --bench speed --")]
struct Arguments {
    /// The sections to run [default: all]
    sections: Vec<Section>,
    /// Build Miden VM (minutes, the first time) and run it beside the outsourcer section
    #[arg(long)]
    miden: bool,
    /// A Bristol circuit for the circuits section, such as the published aes_128.txt; may be repeated
    #[arg(long = "circuit", value_name = "FILE")]
    circuits: Vec<PathBuf>,
    /// Where to keep up to 2 GB of objects [default: /dev/shm, if there is one]
    #[arg(long)]
    folder: Option<PathBuf>,
    /// `cargo bench` passes this, and `cargo test` does not.
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Section {
    Kernels,
    Circuits,
    Commands,
    Branches,
    Outsourcer,
    Planning,
    Scaling,
    Editor,
    Service,
}

fn main() -> Result<()> {
    if !std::env::args().any(|argument| argument == "--bench") {
        return Ok(());
    }
    let Arguments { sections, miden, circuits, folder, .. } = Arguments::parse();
    let mut miden = miden.then(miden::Miden::start).transpose()?;
    for section in if sections.is_empty() { Section::value_variants() } else { &sections } {
        let workshop = Workshop::new(folder.as_deref())?;
        match section {
            Section::Kernels => kernels::run(),
            Section::Circuits => circuits::run(&workshop, &circuits)?,
            Section::Commands => commands::run(&workshop)?,
            Section::Branches => branches::run(&workshop)?,
            Section::Outsourcer => outsourcer::run(&workshop, miden.as_mut())?,
            Section::Planning => planning::run()?,
            Section::Scaling => scaling::run(&workshop)?,
            Section::Editor => editor::run()?,
            Section::Service => service::run(&workshop)?,
        }
    }
    Ok(())
}
