//! Branchy code, where every segment but the first is encrypted.

use vram::internals::{OpenObject, Planned, apply_keystream, apply_portable_keystream};

use crate::programs::{self, Case};
use crate::samples::{Bound, EVALUATING_BLOCKS, GARBLING_BLOCKS, Samples};
use crate::workshop::Workshop;
use crate::{Result, table};

/// Enough that a short disturbance does not move the median.
const ROUNDS: usize = 301;
const ROW_BYTES: u64 = 16;

pub fn run(workshop: &Workshop) -> Result<()> {
    let mut rows = Vec::new();
    for case in [programs::gcd(programs::WORST_GCD), programs::sort(), programs::collatz()] {
        rows.extend(measure(workshop, &case)?);
    }
    table::print(
        "Branchy code, in process, encryption included.",
        ["Program", "Stage", "Bytes", "Rows", "Time", "M rows/s", "Of the bound"],
        &rows,
    );
    ciphers();
    Ok(())
}

/// ChaCha20 as the commands run it, against the crate alone.
fn ciphers() {
    const ROWS: u64 = 4096;
    let mut frame = vec![0; (ROWS * ROW_BYTES) as usize];
    let (mut bound, mut times) = (Bound::default(), <[Samples; 2]>::default());
    for _ in 0..ROUNDS {
        bound.sample();
        for (cipher, time) in [apply_keystream, apply_portable_keystream].iter().zip(&mut times) {
            time.time(|| cipher(&[1; 32], 0, 0, &mut frame));
        }
    }
    let rows = ["As chosen for this CPU", "The `chacha20` crate"].into_iter().zip(times);
    let rows = rows.map(|(name, time)| {
        let share = format!("{:.2}", bound.share(ROWS, EVALUATING_BLOCKS, &time));
        [name.to_owned(), table::rate(ROWS, time.median()), share]
    });
    let titles = ["Cipher", "M rows/s", "Of the evaluator's bound"];
    table::print("ChaCha20 and nothing else.", titles, &rows.collect::<Vec<_>>());
}

fn measure(workshop: &Workshop, case: &Case) -> Result<[[String; 7]; 2]> {
    let (program, ready) = (case.program()?, workshop.prepare("branchy", case, None)?);
    let (planned, object) = (Planned::new(&program, None)?, OpenObject::new(&ready.object)?);
    let mut execution = object.check(&ready.request, None)?;
    let work = execution.run()?;

    let (mut bound, [mut garbling, mut evaluating]) = (Bound::default(), <[Samples; 2]>::default());
    for _ in 0..ROUNDS {
        garbling.time_warm(1, || planned.garble())?;
        bound.sample();
        evaluating.time_warm(1, || execution.run())?;
    }
    let stages = [
        ("garble", ready.bytes, ready.bytes / ROW_BYTES, garbling, GARBLING_BLOCKS),
        ("evaluate", work.bytes, work.rows, evaluating, EVALUATING_BLOCKS),
    ];
    Ok(stages.map(|(stage, bytes, rows, time, blocks)| {
        [
            case.name.clone(),
            stage.to_owned(),
            table::size(bytes),
            rows.to_string(),
            table::time(time.median()),
            table::rate(rows, time.median()),
            format!("{:.2}", bound.share(rows, blocks, &time)),
        ]
    }))
}
