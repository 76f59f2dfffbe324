//! Whole `vramasm` and `vramrun` processes on straight code.

use std::fs;

use vram::internals::OpenObject;

use crate::programs::multiply_adds;
use crate::samples::{Bound, EVALUATING_BLOCKS, GARBLING_BLOCKS, Samples};
use crate::workshop::{Ready, VRAMASM, VRAMRUN, Workshop};
use crate::{Result, table};

const BUILD: &str = "long.s -o long.vram";
const RUN: &str = "long.vram --input long.req -o long.res";

pub fn run(workshop: &Workshop) -> Result<()> {
    let mut rows = measure(workshop, 10_000, 15)?.to_vec();
    rows.extend(measure(workshop, 100_000, 3)?);
    table::print(
        "Whole commands.",
        ["Program", "Object", "Command", "Time", "M rows/s", "Of the bound", "Peak memory"],
        &rows,
    );
    Ok(())
}

fn measure(workshop: &Workshop, count: u32, rounds: usize) -> Result<[[String; 7]; 2]> {
    let case = multiply_adds(count);
    fs::write(workshop.path("long.s"), &case.source)?;
    let [object, key, request, response] =
        ["long.vram", "long.key", "long.req", "long.res"].map(|name| workshop.path(name));
    let encode = || -> Result<Ready> {
        let ready = Ready::new(&case, object.clone(), &key)?;
        fs::write(&request, &ready.request)?;
        Ok(ready)
    };
    let check_and_remove = |ready: Ready| -> Result<()> {
        ready.check(&fs::read(&response)?)?;
        Ok([&object, &key, &response].into_iter().try_for_each(fs::remove_file)?)
    };

    let build_peak = workshop.peak(VRAMASM, BUILD)?;
    let ready = encode()?;
    let run_peak = workshop.peak(VRAMRUN, RUN)?;
    let rows = OpenObject::new(&object)?.check(&ready.request, None)?.run()?.rows;
    let bytes = ready.bytes;
    check_and_remove(ready)?;

    let (mut bound, [mut building, mut running]) = (Bound::default(), <[Samples; 2]>::default());
    for _ in 0..rounds {
        building.time(|| workshop.command(VRAMASM, BUILD))?;
        bound.sample();
        let ready = encode()?;
        running.time(|| workshop.command(VRAMRUN, RUN))?;
        check_and_remove(ready)?;
    }
    let commands = [
        ("vramasm", building, GARBLING_BLOCKS, build_peak),
        ("vramrun", running, EVALUATING_BLOCKS, run_peak),
    ];
    Ok(commands.map(|(command, time, blocks, peak)| {
        [
            case.name.clone(),
            table::size(bytes),
            format!("`{command}`"),
            table::time(time.median()),
            table::rate(rows, time.median()),
            format!("{:.2}", bound.share(rows, blocks, &time)),
            table::peak(peak),
        ]
    }))
}
