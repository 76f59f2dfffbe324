//! The sizes of the memory and of the tables, and what they start with.
//!
//! ```text
//! 0 ── the module's pages ── initial ── what it can grow into ── capacity ── copies of arrays ── end
//! ```
//!
//! An allocator takes all up to `memory.size` for its own, and then grows. So only what lies past
//! the capacity is sure to be free.

use super::module::{Mode, Module};
use crate::import::{Blame, ImportError};
use crate::limits;

/// Each copy of an array starts at a multiple of this, which suits any type of C.
pub const ALIGNMENT: u64 = 16;

/// In bytes.
pub struct Layout {
    pub page_bits: u32,
    pub initial: u64,
    pub capacity: u64,
    /// Where the copies start, if there are any.
    pub copies: Option<u64>,
    pub end: u64,
}

impl Layout {
    pub fn of(module: &Module, grows: bool, copied_bytes: u64) -> Result<Layout, ImportError> {
        let (page_bits, pages, most_pages) = module.memory.map_or((0, 0, 0), |memory| {
            (memory.page_size_log2(), memory.initial, memory.maximum.unwrap_or(u32::MAX.into()))
        });
        let initial = pages << page_bits;
        let needed = initial + copied_bytes;
        let Some(spare) = limits::WASM_MEMORY_BYTES.checked_sub(needed) else {
            let message = format!(
                "the module's memory and the arrays that it is given take {needed} bytes, and the \
                 limit is {}",
                limits::WASM_MEMORY_BYTES
            );
            return Err(ImportError::new(Blame::File, message)
                .help("shrink its arrays, or link with a smaller `-z stack-size=BYTES`"));
        };
        let growth = if grows { spare.min(limits::WASM_GROWTH_BYTES) } else { 0 };
        let capacity = most_pages.min(pages + (growth >> page_bits)) << page_bits;
        let copies = (copied_bytes > 0).then(|| capacity.max(1).next_multiple_of(ALIGNMENT));
        let end = copies.map_or(capacity, |start| start + copied_bytes);
        Ok(Layout { page_bits, initial, capacity, copies, end })
    }

    pub fn grows(&self) -> bool {
        self.capacity > self.initial
    }
}

/// The most elements that the table can grow to.
pub fn table_capacity(module: &Module, table: u32) -> u64 {
    let ty = &module.tables[table as usize];
    ty.maximum.unwrap_or(u64::MAX).min(ty.initial + limits::WASM_TABLE_GROWTH)
}

pub fn initial_memory(module: &Module, layout: &Layout) -> Result<Vec<u8>, ImportError> {
    let segments = module.data.iter().map(|segment| (segment.mode, segment.items));
    filled(0, layout.initial, segments).ok_or_else(|| overflowing("data", "memory"))
}

pub fn initial_tables(module: &Module) -> Result<Vec<Vec<u32>>, ImportError> {
    let elements: u64 = module.tables.iter().map(|table| table.initial).sum();
    if elements > limits::WASM_TABLE_ELEMENTS {
        let limit = limits::WASM_TABLE_ELEMENTS;
        let message =
            format!("the module's tables have {elements} elements, and the limit is {limit}");
        return Err(
            ImportError::new(Blame::File, message).help("take the addresses of fewer functions")
        );
    }
    let tables = (0..).zip(&module.tables).map(|(index, table)| {
        let segments = module.elements.iter().map(|segment| (segment.mode, &segment.items[..]));
        filled(index, table.initial, segments).ok_or_else(|| overflowing("element", "table"))
    });
    tables.collect()
}

/// The memory or table `index`, or `None` if one of its segments does not fit.
fn filled<'a, Item: Copy + Default + 'a>(
    index: u32,
    length: u64,
    segments: impl Iterator<Item = (Mode, &'a [Item])>,
) -> Option<Vec<Item>> {
    let mut image = vec![Item::default(); length as usize];
    for (mode, items) in segments {
        if let Mode::Active { target, offset } = mode
            && target == index
        {
            image.get_mut(offset as usize..)?.get_mut(..items.len())?.copy_from_slice(items);
        }
    }
    Some(image)
}

fn overflowing(segment: &str, target: &str) -> ImportError {
    let message = format!("one of the module's {segment} segments does not fit its {target}");
    ImportError::new(Blame::File, message).help("no engine can start this module: link it again")
}
