//! Declares the memory, the tables, the segments and the globals, as a run finds them.

use std::fmt::Display;

use super::layout::{Layout, initial_memory, initial_tables, table_capacity};
use super::module::{Mode, Module};
use super::output::{Array, Output, emit};
use crate::import::ImportError;

/// Starting values are written in lines of this many. A line of zeros is left out.
const LINE: usize = 64;

pub fn declare(module: &Module, layout: &Layout, output: &mut Output) -> Result<(), ImportError> {
    declare_array(output, Array::Memory, layout.end, &initial_memory(module, layout)?)?;
    // To load from here is how a failed check ends with the status for a bad index.
    emit!(output, ".data outside = -1");
    let tables = initial_tables(module)?;
    for array in std::mem::take(&mut output.arrays) {
        match array {
            Array::Memory => {}
            Array::Table(index) => {
                let capacity = table_capacity(module, index);
                declare_array(output, array, capacity, &tables[index as usize])?;
            }
            Array::Data(index) => {
                let segment = &module.data[index as usize];
                declare_segment(output, array, segment.mode, segment.items)?;
            }
            Array::Elements(index) => {
                let segment = &module.elements[index as usize];
                declare_segment(output, array, segment.mode, &segment.items)?;
            }
        }
    }
    for &index in &output.globals {
        emit!(output, ".data global{index} = {}", module.globals[index as usize].initial);
    }
    Ok(())
}

/// Only a passive segment has not been dropped by the time that a run starts.
fn declare_segment<Item: Display + Default + PartialEq>(
    output: &mut Output,
    array: Array,
    mode: Mode,
    items: &[Item],
) -> Result<(), ImportError> {
    let items = if mode == Mode::Passive { items } else { &[] };
    declare_array(output, array, items.len() as u64, items)
}

fn declare_array<Item: Display + Default + PartialEq>(
    output: &mut Output,
    array: Array,
    capacity: u64,
    items: &[Item],
) -> Result<(), ImportError> {
    // The language has no empty array. No access to one gets past its check.
    let (length, bits) = (capacity.max(1), 8 * size_of::<Item>());
    emit!(output, ".data {array}[{length}]: u{bits}, {array}_size = {}", items.len());
    for (offset, line) in (0..).step_by(LINE).zip(items.chunks(LINE)) {
        if line.iter().any(|item| *item != Item::default()) {
            let list = Vec::from_iter(line.iter().map(Item::to_string)).join(",");
            emit!(output, ".init {array}[{offset}] = {{{list}}}");
            output.check_length()?;
        }
    }
    Ok(())
}
