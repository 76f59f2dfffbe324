//! Whole `vramasm` and `vramrun` processes, on straight code and on the digit classifier.

use std::fs;

use crate::programs::{Case, DIGITS, digits, multiply_adds};
use crate::samples::{Bound, Samples};
use crate::workshop::{Ready, VRAMASM, VRAMRUN, Workshop};
use crate::{Result, table};

const BUILD: &str = "long.s -o long.vram";
const RUN: &str = "long.vram --input long.req -o long.res";

#[derive(Default)]
struct Times {
    elapsed: Samples,
    processor: Samples,
}

impl Times {
    fn sample(&mut self, command: impl FnOnce() -> Result<()>) -> Result<()> {
        self.elapsed.wait_for(|| self.processor.time(command))
    }
}

pub fn run(workshop: &Workshop) -> Result<()> {
    let mut rows = Vec::new();
    for (count, rounds) in [(10_000, 21), (100_000, 5)] {
        rows.extend(measure(workshop, &multiply_adds(count), count.into(), rounds)?);
    }
    let (case, weights) = digits()?;
    for file in ["w1.npy", "b1.npy", "w2.npy", "b2.npy"] {
        fs::copy(format!("{DIGITS}/{file}"), workshop.path(file))?;
    }
    rows.extend(measure(workshop, &case, weights, 21)?);
    table::print(
        "Whole commands.",
        ["Program", "Object", "Command", "Elapsed", "Time", "Blocks for each", "Peak memory"],
        &rows,
    );
    Ok(())
}

/// `case` has `count` multiply-adds.
fn measure(workshop: &Workshop, case: &Case, count: u64, rounds: u32) -> Result<[[String; 7]; 2]> {
    fs::write(workshop.path("long.s"), &case.source)?;
    let [object, key, request, response] =
        ["long.vram", "long.key", "long.req", "long.res"].map(|name| workshop.path(name));
    let encode = || -> Result<Ready> {
        let ready = Ready::new(case, object.clone(), &key)?;
        fs::write(&request, &ready.request)?;
        Ok(ready)
    };
    let check_and_remove = |ready: Ready| -> Result<()> {
        ready.check(&fs::read(&response)?)?;
        Ok([&object, &key, &response].into_iter().try_for_each(fs::remove_file)?)
    };

    let build_peak = workshop.peak(VRAMASM, BUILD)?;
    let ready = encode()?;
    let (run_peak, bytes) = (workshop.peak(VRAMRUN, RUN)?, ready.bytes);
    check_and_remove(ready)?;

    let (mut bound, [mut building, mut running]) = (Bound::default(), <[Times; 2]>::default());
    for _ in 0..rounds {
        building.sample(|| workshop.command(VRAMASM, BUILD))?;
        bound.sample();
        let ready = encode()?;
        running.sample(|| workshop.command(VRAMRUN, RUN))?;
        check_and_remove(ready)?;
    }
    let commands = [("vramasm", building, build_peak), ("vramrun", running, run_peak)];
    Ok(commands.map(|(command, time, peak)| {
        [
            case.name.clone(),
            table::size(bytes),
            format!("`{command}`"),
            table::time(time.elapsed.median()),
            table::time(time.processor.median()),
            format!("{:.0}", bound.blocks(&time.processor) / count as f64),
            table::peak(peak),
        ]
    }))
}
