//! What must not grow: the same work in a small object, table or memory, and in a large one.

use std::fs;

use vram::constructor::Build;
use vram::evaluator::Evaluator;
use vram::internals::OpenObject;

use crate::programs::{self, Case};
use crate::samples::Samples;
use crate::workshop::{Ready, VRAMRUN, Workshop};
use crate::{Result, table};

const ROUNDS: usize = 31;
const LOADS: i64 = 8;

type Row = [String; 4];

fn row(work: &str, [small, large]: &[Samples; 2]) -> Row {
    let [small_time, large_time] = [small, large].map(|time| table::time(time.median()));
    [work.to_owned(), small_time, large_time, table::number(large.over(small))]
}

fn sizes(what: &str, [small, large]: [String; 2]) -> Row {
    [format!("… {what}"), small, large, String::new()]
}

pub fn run(workshop: &Workshop) -> Result<()> {
    let mut rows = short_run(workshop)?.to_vec();
    for table in [Table::Constant, Table::Input, Table::Persistent] {
        rows.extend(indexed_loads(workshop, table)?);
    }
    rows.extend(two_words(workshop)?);
    table::print("Small against large.", ["Work", "Small", "Large", "Ratio"], &rows);
    Ok(())
}

/// Two laps of gcd, as a whole process.
fn short_run(workshop: &Workshop) -> Result<[Row; 3]> {
    let case = programs::gcd([168, 32]);
    let small = workshop.prepare("0", &case, Some(600))?;
    let both = [small, workshop.prepare("1", &case, Some(200 * 600))?];
    let arguments = [0, 1].map(|side| format!("{side}.vram --input {side}.req -o {side}.res"));
    let (mut times, mut peaks) = (<[Samples; 2]>::default(), [None; 2]);
    for side in 0..2 {
        fs::write(workshop.path(&format!("{side}.req")), &both[side].request)?;
        peaks[side] = workshop.peak(VRAMRUN, &arguments[side])?;
    }
    for side in [0, 1].repeat(ROUNDS) {
        times[side].time(|| workshop.command(VRAMRUN, &arguments[side]))?;
        both[side].check(&fs::read(workshop.path(&format!("{side}.res")))?)?;
    }
    Ok([
        row("`vramrun` on gcd(168, 32), at budgets 600 and 120,000", &times),
        sizes("object", both.map(|ready| table::size(ready.bytes))),
        sizes("peak memory", peaks.map(table::peak)),
    ])
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Table {
    Constant,
    Input,
    Persistent,
}

/// XORs together `LOADS` words, spread over a table of `words`.
fn lookups(table: Table, words: i64) -> Case {
    let contents: Vec<i64> = (0..words).map(|index| index * 31_337 + 1).collect();
    let indices = (0..LOADS).map(|load| load * (words / LOADS) + load);
    let declaration = match table {
        Table::Constant => {
            let list: Vec<_> = contents.iter().map(i64::to_string).collect();
            format!(".data t[{words}] = {{{}}}", list.join(", "))
        }
        Table::Input => format!(".input t[{words}]"),
        Table::Persistent => format!(".persist t[{words}]"),
    };
    let inputs: String = (0..LOADS).map(|load| format!(".input i{load}\n")).collect();
    let loads: String = (0..LOADS).map(|load| format!("XOR t[i{load}]\n")).collect();
    let given = if table == Table::Input { &contents[..] } else { &[] };
    Case {
        name: format!("{table:?}"),
        source: format!("{inputs}{declaration}\nLOAD #0\n{loads}HALT"),
        input: indices.clone().chain(given.iter().copied()).collect(),
        outputs: vec![indices.fold(0, |sum, index| sum ^ contents[index as usize])],
    }
}

/// Starts a chain whose first program writes each word of `t`, so that all have secret labels.
fn fill_chain(workshop: &Workshop, side: usize, words: i64) -> Result<()> {
    let source = format!(
        ".input one\n.persist t[{words}]\n.data i
         next: LOAD i\nMUL #31337\nADD one\nSTORE t[i]
         LOAD i\nADD #1\nSTORE i\nSUB #{words}\nJMPN next\nHALT"
    );
    let case = Case { name: "fill".to_owned(), source, input: vec![1], outputs: vec![0] };
    let chain = workshop.path(&format!("table-{side}.chain"));
    let object = workshop.path(&format!("fill-{side}.vram"));
    let ready = Ready::built(&case, Build::new(&case.program()?).chain(&chain).write(object)?)?;
    let evaluator = Evaluator::open(&ready.object)?;
    ready.check(&evaluator.answer_on_state(&ready.request, chain.with_extension("state"))?.response)
}

fn indexed_loads(workshop: &Workshop, table: Table) -> Result<Vec<Row>> {
    let mut sides = Vec::new();
    for (side, words) in [64, 65_536].into_iter().enumerate() {
        let case = lookups(table, words);
        let (ready, state) = if table == Table::Persistent {
            fill_chain(workshop, side, words)?;
            let chain = workshop.path(&format!("table-{side}.chain"));
            let object = workshop.path(&format!("chained-{side}.vram"));
            let built = Build::new(&case.program()?).chain(&chain).write(object)?;
            (Ready::built(&case, built)?, Some(chain.with_extension("state")))
        } else {
            (workshop.prepare(&side.to_string(), &case, None)?, None)
        };
        sides.push((OpenObject::new(&ready.object)?, ready, state));
    }

    let [mut checking, mut running] = <[[Samples; 2]; 2]>::default();
    let mut executions = Vec::new();
    for ((object, ready, state), time) in sides.iter().zip(&mut checking) {
        executions.push(time.time(|| object.check(&ready.request, state.as_deref()))?);
    }
    for side in [0, 1].repeat(ROUNDS) {
        running[side].time_warm(20, || executions[side].run())?;
    }
    drop(executions);
    for (_, ready, state) in &sides {
        if let Some(state) = state {
            let evaluator = Evaluator::open(&ready.object)?;
            ready.check(&evaluator.answer_on_state(&ready.request, state)?.response)?;
        }
    }

    let kind = format!("{table:?}").to_lowercase();
    let mut rows = vec![row(&format!("{LOADS} loads from 64 and 65,536 {kind} words"), &running)];
    if table == Table::Input {
        rows.push(sizes("checking the request first", checking.map(|of| table::time(of.median()))));
    }
    Ok(rows)
}

/// Each round adds a program to the chain, and runs it.
fn two_words(workshop: &Workshop) -> Result<[Row; 2]> {
    let [mut building, mut running] = <[[Samples; 2]; 2]>::default();
    // The first round makes the chains, from starting values that are not zero.
    for round in 0..=ROUNDS as i64 {
        for (side, words) in [64, 1 << 20].into_iter().enumerate() {
            let source = format!(
                ".input amount\n.persist m[{words}]
                 LOAD m[1]\nSUB amount\nSTORE m[1]
                 LOAD m[{words}-1]\nADD amount\nSTORE m[{words}-1]\nHALT"
            );
            let outputs = vec![7 + 5 * (round + 1)];
            let case = Case { name: "transfer".to_owned(), source, input: vec![5], outputs };
            let (program, chain) = (case.program()?, workshop.path(&format!("{side}.chain")));
            let mut build = Build::new(&program).chain(&chain);
            if round == 0 {
                build = build.initial(&vec![7; words]);
            }
            let object = workshop.path(&format!("{side}-{round}.vram"));
            let ready = Ready::built(&case, building[side].time(|| build.write(object))?)?;
            let state = chain.with_extension("state");
            let run = || Evaluator::open(&ready.object)?.answer_on_state(&ready.request, state);
            ready.check(&running[side].time(run)?.response)?;
        }
        if round == 0 {
            [building, running] = Default::default();
        }
    }
    Ok([
        row("Two words of 64 and 1,048,576 persistent ones: build", &building),
        row("… evaluate and commit", &running),
    ])
}
