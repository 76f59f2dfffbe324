//! Indices, and statements that load and store by them.

use super::control;
use super::structured::{Statement, Variable, Writer};

pub const STATEMENTS: &[Statement] = &[
    load,
    constant_load,
    long_table,
    store,
    update,
    swap,
    conditional_store,
    shared_index,
    guarded_load,
    fill,
];

fn array(writer: &mut Writer<'_>, writable: bool) -> Variable {
    writer.variable(|it| !it.lengths.is_empty() && (it.writable || !writable))
}

/// One that the planner can tell without the input.
pub fn known_element(writer: &mut Writer<'_>) -> String {
    let Variable { name, lengths, .. } = array(writer, false);
    lengths.iter().fold(name, |text, &length| format!("{text}[{}]", known_index(writer, length)))
}

fn known_index(writer: &mut Writer<'_>, length: u32) -> String {
    match writer.counters.iter().rfind(|(_, end)| *end <= length) {
        Some((counter, end)) => format!("{counter} + {}", writer.random.u32(..=length - end)),
        None => writer.random.u32(..length).to_string(),
    }
}

pub fn element(writer: &mut Writer<'_>, writable: bool) -> String {
    let array = array(writer, writable);
    element_of(writer, &array)
}

pub fn element_of(writer: &mut Writer<'_>, Variable { name, lengths, .. }: &Variable) -> String {
    lengths.iter().fold(name.clone(), |text, &length| format!("{text}[{}]", index(writer, length)))
}

fn index(writer: &mut Writer<'_>, length: u32) -> String {
    match writer.random.u8(..20) {
        0 => known_index(writer, length),
        1 => format!("{} {}", writer.cell(), writer.pick(&["", "+ 1", "- 1"])),
        2..=4 => {
            let offset = writer.random.u32(..length);
            format!("{} + {offset}", cell_below(writer, length - offset))
        }
        5..=7 => {
            let stride = writer.random.u32(1..=length.min(20));
            let [row, column] = [length / stride, stride].map(|end| cell_below(writer, end));
            format!("{row} * {stride} + {column}")
        }
        8 => {
            let (route, end) = (writer.new_name("route"), length.min(128));
            let stops = [(); 5].map(|()| writer.random.u32(..end).to_string());
            writer.line(format!(".data {route}[] = {{{}}}", stops.join(", ")));
            format!("{route}[{}]", cell_below(writer, 5))
        }
        9 => format!("{} - {}", length - 1, cell_below(writer, length)),
        10 => {
            let stride = writer.random.u32(1..=length.min(12));
            let row = cell_below(writer, length / stride);
            match writer.random.bool() {
                true => format!("{row} * {stride} + {}", writer.random.u32(..stride)),
                false => format!("{} - {row} * {stride}", length - 1),
            }
        }
        // It would be inside far more often if it wrapped at W.
        11 if writer.one_in(2) => {
            let [first, second] =
                [(); 2].map(|()| (writer.cell(), writer.pick(&[1, 2, 3, 64, 100])));
            let (sign, offset) = (writer.pick(&["+", "-"]), writer.random.u32(..length));
            format!("{offset} + {} * {} {sign} {} * {}", first.0, first.1, second.0, second.1)
        }
        _ => cell_below(writer, length),
    }
}

/// A cell that depends on the input, and is nearly always below `end`.
fn cell_below(writer: &mut Writer<'_>, end: u32) -> String {
    let (from, cell, bits) = (writer.cell(), writer.new_name("i"), writer.recipe.width.bits());
    let unsigned = writer.random.bool();
    let end = u64::from(end).min((writer.recipe.width.sign_bit() - 1) << u8::from(unsigned));
    let mask = (1 << end.ilog2()) - 1;
    let reduction = match writer.random.u8(..12) {
        0 => format!("AND #{}", end.next_power_of_two() - 1),
        1 => format!("AND #{}\nOR #{}", writer.random.u64(..) & mask, writer.word() & mask & 9),
        2 if mask > 0 => format!("SHR #{}", bits - end.ilog2()),
        3..=4 => format!("MINU #{}", end - 1),
        5 => format!("MODU #{end}"),
        6 if end < 128 || bits > 8 => format!("SHR #1\nMOD #{end}"),
        _ => format!("AND #{mask}"),
    };
    let ty = if unsigned { format!(": u{bits}") } else { String::new() };
    writer.line(format!(".data {cell}{ty}\nLOAD {from}\n{reduction}\nSTORE {cell}"));
    cell
}

fn load(writer: &mut Writer<'_>) {
    let element = element(writer, false);
    writer.line(format!("LOAD {element}"));
    writer.keep();
}

fn constant_load(writer: &mut Writer<'_>) {
    let table = writer.variable(|it| it.name == "k");
    let element = element_of(writer, &table);
    writer.line(format!("LOAD {element}"));
    writer.keep();
}

/// Constants that may fill more than a page, and have more indices than a byte has values.
fn long_table(writer: &mut Writer<'_>) {
    if writer.recipe.longest_array <= 256 {
        return constant_load(writer);
    }
    let (table, bits) = (writer.new_name("table"), writer.pick(&[1, 1, 1, 3, 7]));
    let (rows, columns) = (writer.pick(&[16, 32, 64, 64, 64]), writer.random.u32(17..=32));
    let values =
        Vec::from_iter((0..rows * columns).map(|_| writer.random.u8(..1 << bits).to_string()));
    writer.line(format!(".data {table}[] = {{{}}}", values.join(", ")));
    let [row, column] = [rows, columns].map(|end| cell_below(writer, end));
    let offset = writer.pick(&["", " + 3", " - 40", " - 100"]);
    writer.line(format!("LOAD {table}[{row} * {columns} + {column}{offset}]"));
    // Only long and narrow tables get pages, so few would otherwise stand beside a merge.
    writer.line(format!("JMPZ after_{table}\nADD #2\nafter_{table}:"));
    writer.keep();
}

fn store(writer: &mut Writer<'_>) {
    let (element, value) = (element(writer, true), writer.operand());
    writer.line(format!("LOAD {value}\nSTORE {element}"));
}

/// As a histogram does.
fn update(writer: &mut Writer<'_>) {
    let (element, value) = (element(writer, true), writer.operand());
    writer.line(format!("LOAD {element}\nADD {value}\nSTORE {element}"));
}

fn swap(writer: &mut Writer<'_>) {
    let (array, held) = (array(writer, true), writer.new_cell("held"));
    let [one, other] = [(); 2].map(|()| element_of(writer, &array));
    writer.line(format!("LOAD {one}\nSTORE {held}\nLOAD {other}\nSTORE {one}"));
    writer.line(format!("LOAD {held}\nSTORE {other}"));
}

/// The same element is used before the branch, on one arm, or after the merge.
fn conditional_store(writer: &mut Writer<'_>) {
    let (element, value, skip) = (element(writer, true), writer.operand(), writer.new_name("skip"));
    let sometimes_load = |writer: &mut Writer<'_>| {
        if writer.random.bool() {
            writer.line(format!("LOAD {element}"));
            writer.keep();
        }
    };
    sometimes_load(writer);
    control::jump_if(writer, &skip);
    writer.line(format!("LOAD {value}\nSTORE {element}\n{skip}:"));
    sometimes_load(writer);
}

/// One index chooses in two arrays: before a branch or on its arm, and after the merge.
fn shared_index(writer: &mut Writer<'_>) {
    let (table, written) =
        (writer.variable(|it| it.name == "k"), writer.variable(|it| it.name == "w"));
    let (index, skip) =
        (cell_below(writer, table.lengths[0].min(written.lengths[0])), writer.new_name("skip"));
    let index_one = |writer: &mut Writer<'_>| {
        let line = writer.pick(&["LOAD k", "LOAD k", "STORE w", "LOAD w"]);
        writer.line(format!("{line}[{index}]"));
        writer.keep();
    };
    index_one(writer);
    control::jump_if(writer, &skip);
    index_one(writer);
    writer.line(format!("{skip}:"));
    index_one(writer);
}

/// The program tests the index itself, and the index is often outside.
fn guarded_load(writer: &mut Writer<'_>) {
    let Variable { name, lengths, .. } = writer.variable(|it| it.lengths.len() == 1);
    let (index, end) = (writer.cell(), lengths[0].min(127));
    let [inside, skip] = ["inside", "skip"].map(|stem| writer.new_name(stem));
    let test = match writer.random.bool() {
        true => format!("JGEU #{end}, {skip}"),
        false => format!("JMPN {skip}\nSUB #{end}\nJMPN {inside}\nJMP {skip}\n{inside}:"),
    };
    writer.line(format!("LOAD {index}\n{test}\nLOAD {name}[{index}]"));
    writer.keep();
    writer.line(format!("{skip}:"));
}

/// Makes the elements of an array differ and depend on the input, for next to no rows.
fn fill(writer: &mut Writer<'_>) {
    let Variable { name, lengths, .. } = writer.variable(|it| it.writable && it.lengths.len() == 1);
    let from = writer.cell();
    control::count_to(writer, lengths[0].min(127), |writer, counter, word| {
        writer.line(format!("LOAD {word}\nXOR {from}\nSTORE {name}[{counter}]"));
    });
}
