//! Bristol circuits: their gates beside the one-gate baseline, and whole builds.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use vram::internals::{GarbledChain, GarbledCircuit, Operation};

use crate::samples::Samples;
use crate::workshop::{VRAMASM, Workshop};
use crate::{Result, table};

const ROUNDS: usize = 101;
const EXAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/circuits/add128.txt");
const BUILD: &str = "circuit.txt -o circuit.vram --request-bits 1 --force";

/// `files` are circuits to measure beside the example.
pub fn run(workshop: &Workshop, files: &[PathBuf]) -> Result<()> {
    let (mut rates, mut builds) = (Vec::new(), Vec::new());
    for path in files.iter().map(PathBuf::as_path).chain([Path::new(EXAMPLE)]) {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        fs::copy(path, workshop.path("circuit.txt"))?;
        rates.push(in_process(&name, GarbledCircuit::new(&fs::read(path)?)?)?);
        builds.push(build(workshop, name, 11)?);
        fs::remove_file(workshop.path("circuit.txt"))?;
    }
    write_mixer(&workshop.path("circuit.txt"), 10_000_000)?;
    builds.push(build(workshop, "Ten million gates".to_owned(), 1)?);
    table::print(
        "Circuits in process, garbling / evaluating. The baseline has no XORs to do.",
        ["Circuit", "ANDs", "M ANDs/s", "One gate at a time", "Ratio"],
        &rates,
    );
    table::print("Building them.", ["Circuit", "Object", "Processor time", "Peak"], &builds);
    Ok(())
}

fn in_process(name: &str, mut circuit: GarbledCircuit) -> Result<[String; 5]> {
    let mut baseline =
        GarbledChain::new(None, Operation::Add, 16_000).ok_or("there is no baseline")?;
    let (mut own, mut single) = <([Samples; 2], [Samples; 2])>::default();
    for _ in 0..ROUNDS {
        own[0].time(|| circuit.garble());
        own[1].time(|| circuit.evaluate());
        single[0].time(|| baseline.garble());
        single[1].time(|| baseline.evaluate());
    }
    let (ands, rows) = (circuit.ands() as u64, baseline.rows() as u64);
    let both = |figure: &dyn Fn(usize) -> String| [0, 1].map(figure).join(" / ");
    Ok([
        name.to_owned(),
        ands.to_string(),
        both(&|side| table::rate(ands, own[side].median())),
        both(&|side| table::rate(rows, single[side].median())),
        both(&|side| format!("{:.1}", single[side].over(&own[side]) * ands as f64 / rows as f64)),
    ])
}

fn build(workshop: &Workshop, name: String, rounds: usize) -> Result<[String; 4]> {
    let (mut time, mut peak) = (Samples::default(), None);
    for _ in 0..rounds {
        peak = time.time(|| workshop.peak(VRAMASM, BUILD))?;
    }
    let bytes = workshop.path("circuit.vram").metadata()?.len();
    Ok([name, table::size(bytes), table::time(time.median()), table::peak(peak)])
}

/// Each new bit of a state of 256 is `a ^ b ^ (c & d) ^ e` of earlier ones, so no gate is dead.
fn write_mixer(path: &Path, gates: usize) -> io::Result<()> {
    const BITS: usize = 256;
    let (mut file, turns) = (BufWriter::new(File::create(path)?), (gates - BITS) / 4);
    writeln!(file, "{} {}\n1 {BITS}\n1 {BITS}\n", 4 * turns + BITS, 4 * turns + 2 * BITS)?;
    let (mut state, mut next) = (Vec::from_iter(0..BITS), BITS);
    let mut gate = |line: std::fmt::Arguments<'_>, name: &str| {
        next += 1;
        writeln!(file, "{line} {} {name}", next - 1).map(|()| next - 1)
    };
    for turn in 0..turns {
        let [a, b, c, d, e] = [0, 37, 91, 140, 203].map(|tap| state[(turn + tap) % BITS]);
        let mut sum = gate(format_args!("2 1 {c} {d}"), "AND")?;
        for term in [a, b, e] {
            sum = gate(format_args!("2 1 {sum} {term}"), "XOR")?;
        }
        state[turn % BITS] = sum;
    }
    state.iter().try_for_each(|wire| gate(format_args!("1 1 {wire}"), "EQW").map(drop))?;
    file.flush()
}
