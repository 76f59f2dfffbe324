//! Planning a million unrolled instructions, against garbling a million ADDs and XORs.

use vram::Program;
use vram::internals::Planned;

use crate::programs::{self, WORST_GCD};
use crate::samples::Samples;
use crate::{Result, table};

const ROUNDS: usize = 5;
const MILLION: u64 = 1_000_000;

/// A thousand laps of a thousand instructions. ADDs alone would become one product.
fn additions() -> String {
    let lap = "ADD b\nXOR a\n".repeat(500);
    format!(
        ".input a, b
         .output x
         .data left = 1000
               LOAD a
               STORE x
         lap:  LOAD x
               {lap}
               STORE x
               LOAD left
               SUB #1
               STORE left
               JMPZ done
               JMP lap
         done: HALT"
    )
}

pub fn run() -> Result<()> {
    let additions = Program::from_source(&additions())?;
    // A lap of multiply-adds is 9 instructions. One of Collatz unrolls to 16, and costs at least 12.
    let programs = [
        ("ADDs and XORs", additions.clone(), None),
        ("Multiply-adds", programs::multiply_adds(MILLION as u32 / 9).program()?, None),
        ("gcd", programs::gcd(WORST_GCD).program()?, Some(MILLION)),
        ("Collatz", programs::collatz().program()?, Some(MILLION * 12 / 16)),
    ];
    let yardstick = Planned::new(&additions, None)?;
    let (mut garbling, mut planning) = (Samples::default(), <[Samples; 4]>::default());
    for _ in 0..ROUNDS {
        garbling.time(|| yardstick.garble())?;
        for ((_, program, max_cost), time) in programs.iter().zip(&mut planning) {
            time.time(|| Planned::new(program, *max_cost))?;
        }
    }
    let mut rows = Vec::new();
    for ((name, program, max_cost), time) in programs.iter().zip(&planning) {
        let planned = Planned::new(program, *max_cost)?;
        rows.push([
            (*name).to_owned(),
            planned.instructions().to_string(),
            table::size(planned.bytes()),
            table::time(time.median()),
            table::number(time.over(&garbling)),
        ]);
    }
    let garbling = table::time(garbling.median());
    table::print(
        &format!("Planning a million instructions. Garbling the first takes {garbling}."),
        ["Program", "Instructions", "Object", "Planning", "÷ garbling"],
        &rows,
    );
    Ok(())
}
