//! Statements that jump, and macros.

use std::mem;

use super::structured::{Statement, Variable, Writer};
use crate::isa::Mnemonic;

pub const STATEMENTS: &[Statement] =
    &[conditional, conditional, switch, counted_loop, open_loop, way_out, macro_use];

pub fn jump_if(writer: &mut Writer<'_>, label: &str) {
    let (tested, other) = (writer.cell(), writer.operand());
    let before = match writer.random.u8(..6) {
        0 => format!("SUB {other}\n"),
        1 => format!("AND #{}\n", writer.random.u8(1..8)),
        _ => String::new(),
    };
    let jump = match writer.random.bool() {
        true => writer.instruction(|it| matches!(it, Mnemonic::Compare(_))) + ",",
        false => writer.instruction(|it| matches!(it, Mnemonic::Branch(_))),
    };
    writer.line(format!("LOAD {tested}\n{before}{jump} {label}"));
}

fn conditional(writer: &mut Writer<'_>) {
    let [otherwise, done] = ["else", "done"].map(|stem| writer.new_name(stem));
    jump_if(writer, &otherwise);
    writer.ways_out.push(done.clone());
    writer.block();
    writer.line(format!("JMP {done}\n{otherwise}:"));
    if writer.random.bool() {
        writer.block();
    }
    writer.ways_out.pop();
    writer.line(format!("{done}:"));
}

/// Many ways into one merge, each with another accumulator.
fn switch(writer: &mut Writer<'_>) {
    let (tested, done) = (writer.cell(), writer.new_name("done"));
    let mask = writer.pick(&[3, 7, 7, 15, 31]).min(writer.recipe.longest_array);
    for case in 0..mask {
        let [hit, next] = ["case", "next"].map(|stem| writer.new_name(stem));
        writer.line(format!("LOAD {tested}\nAND #{mask}\nXOR #{case}\nJMPZ {hit}\nJMP {next}"));
        let (value, mask) = (writer.cell(), writer.word());
        let value = if writer.one_in(3) { format!("#{case}") } else { value };
        writer.line(format!("{hit}: LOAD {value}\nXOR #{mask}\nJMP {done}\n{next}:"));
    }
    writer.line(format!("{done}:"));
    writer.keep();
}

/// `body` gets the counter as an index, and as an operand.
pub fn count_to(writer: &mut Writer<'_>, end: u32, body: impl Fn(&mut Writer<'_>, &str, &str)) {
    let is_for = writer.random.bool();
    let [counter, lap] =
        [if is_for { "lap" } else { "count" }, "again"].map(|stem| writer.new_name(stem));
    if is_for {
        let (from, step) = (writer.random.u32(..end.min(2)), writer.pick(&["", "", ", 2"]));
        let bounds = match writer.counters.last().cloned() {
            _ if writer.one_in(5) => format!("{}, -1, -1", end - 1),
            Some((outer, _)) if outer.starts_with("lap") && writer.one_in(2) => {
                format!("{outer}, {end}")
            }
            _ => format!("{from}, {end}{step}"),
        };
        writer.line(format!(".for {counter}, {bounds}"));
        body(writer, &counter, &format!("#{counter}"));
        writer.line(".endfor");
    } else {
        writer.line(format!(".data {counter}\nLOAD #0\n{lap}: STORE {counter}"));
        body(writer, &counter, &counter);
        writer.line(format!("LOAD {counter}\nSUB #{end}\nADD #1\nJMPZ {lap}_end"));
        writer.line(format!("LOAD {counter}\nADD #1\nJMP {lap}\n{lap}_end:"));
    }
}

fn counted_loop(writer: &mut Writer<'_>) {
    if writer.counters.len() == 3 {
        return conditional(writer);
    }
    let (end, done) = (writer.random.u32(2..5), writer.new_name("done"));
    writer.ways_out.push(done.clone());
    count_to(writer, end, |writer, counter, _| {
        writer.counters.push((counter.to_owned(), end));
        writer.block();
        writer.counters.pop();
    });
    writer.ways_out.pop();
    writer.line(format!("{done}:"));
}

/// The input says how many laps it takes.
fn open_loop(writer: &mut Writer<'_>) {
    let (from, left) = (writer.cell(), writer.new_cell("left"));
    let [lap, done] = ["again", "done"].map(|stem| writer.new_name(stem));
    let (start, step) = writer.pick(&[("AND #3", "SUB #1"), ("AND #15", "SUB #1"), ("", "SHR #3")]);
    writer.needs_budget = true;
    writer.line(format!("LOAD {from}\n{start}\n{lap}: STORE {left}\nJMPZ {done}"));
    writer.ways_out.push(done.clone());
    writer.block();
    writer.ways_out.pop();
    writer.line(format!("LOAD {left}\n{step}\nJMP {lap}\n{done}:"));
}

/// Leaves some of the statements that are open, or the program.
fn way_out(writer: &mut Writer<'_>) {
    let ways_out = writer.ways_out.clone();
    if ways_out.is_empty() {
        let stay = writer.new_name("stay");
        jump_if(writer, &stay);
        writer.keep();
        writer.line(format!("HALT\n{stay}:"));
    } else {
        let label = writer.pick(&ways_out);
        jump_if(writer, &label);
    }
}

/// Uses a macro twice, so that each use needs labels and cells of its own.
fn macro_use(writer: &mut Writer<'_>) {
    if writer.macros.is_empty() || writer.one_in(3) {
        define_macro(writer);
    }
    let name = writer.pick(&writer.macros.clone());
    for _ in 0..2 {
        let argument = writer.cell();
        writer.line(format!("{name} {argument}"));
    }
}

fn define_macro(writer: &mut Writer<'_>) {
    let [name, parameter] = ["macro", "given"].map(|stem| writer.new_name(stem));
    let text = mem::replace(&mut writer.text, format!(".macro {name} {parameter}\n"));
    let around = (mem::take(&mut writer.counters), mem::take(&mut writer.ways_out));
    // It sees no parameter of a macro that is being written around it.
    let variables = writer.variables.clone();
    writer.variables.retain(|variable| !variable.name.starts_with("given"));
    writer.variables.push(Variable { name: parameter, lengths: Vec::new(), writable: false });
    writer.block();
    writer.line(".endm");
    writer.library += &mem::replace(&mut writer.text, text);
    ((writer.counters, writer.ways_out), writer.variables) = (around, variables);
    writer.macros.push(name);
}
