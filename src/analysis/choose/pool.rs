//! The constants of indexed loads, which stand once at the object's end. Loads that reach
//! overlapping parts of an array share them.

use rustc_hash::FxHashMap;

use crate::analysis::demand::Demand;
use crate::analysis::ir::{Action, Ir, SourceId, TableId, ValueId};
use crate::format::checksum;
use crate::format::object::{BLOCK_ELEMENTS, Constants};
use crate::isa::InstructionIndex;

#[derive(Default)]
pub struct Pool {
    pub bytes: Vec<u8>,
    pub places: FxHashMap<TableId, Constants>,
    /// The size of each list, and an instruction that loads from it.
    pub payers: Vec<(InstructionIndex, u64)>,
}

/// A table that live loads read.
#[derive(Clone, Copy)]
struct Wanted {
    /// Tables with the same line may share a list: it is their step, and where in a step they start.
    line: Option<(u32, u32)>,
    /// Of its first element along that line.
    position: u32,
    table: TableId,
    element_bytes: u8,
    at: InstructionIndex,
}

struct List {
    first: Wanted,
    elements: Vec<SourceId>,
    tables: Vec<Wanted>,
}

impl List {
    fn absorb(&mut self, wanted: Wanted, elements: &[SourceId]) -> bool {
        let is_in_line = wanted.line.is_some() && wanted.line == self.first.line;
        let offset = is_in_line.then(|| (wanted.position - self.first.position) as usize);
        let Some(overlap) = offset.and_then(|offset| self.elements.get(offset..)) else {
            return false;
        };
        let agrees = overlap.iter().zip(elements).all(|(held, new)| held == new);
        if agrees {
            self.elements.extend(elements.iter().skip(overlap.len()));
            self.tables.push(wanted);
        }
        agrees
    }
}

impl Pool {
    pub fn of(ir: &Ir, demand: &Demand, order: &[ValueId]) -> Pool {
        let mut lists = Vec::<List>::new();
        for wanted in wanted_tables(ir, demand, order) {
            let elements = ir.catalog.elements(wanted.table);
            if !lists.last_mut().is_some_and(|list| list.absorb(wanted, elements)) {
                lists.push(List {
                    first: wanted,
                    elements: elements.to_vec(),
                    tables: vec![wanted],
                });
            }
        }
        let mut pool = Pool::default();
        lists.iter().for_each(|list| pool.add(ir, list));
        let total = pool.bytes.len() as u64;
        pool.places.values_mut().for_each(|place| place.from_end = total - place.from_end);
        pool
    }

    /// Notes in `from_end` how far from the start the list lies.
    fn add(&mut self, ir: &Ir, list: &List) {
        let element_bytes = list.tables.iter().fold(1, |most, it| it.element_bytes.max(most));
        let (from_end, length) = (self.bytes.len() as u64, list.elements.len() as u32);
        for block in list.elements.chunks(BLOCK_ELEMENTS as usize) {
            let start = self.bytes.len();
            for word in block.iter().filter_map(|&element| ir.catalog.constant(element)) {
                self.bytes.extend(&word.to_le_bytes()[..element_bytes.into()]);
            }
            self.bytes.extend(checksum(&[&self.bytes[start..]]));
        }
        for wanted in &list.tables {
            let first = wanted.position - list.first.position;
            self.places.insert(wanted.table, Constants { from_end, length, element_bytes, first });
        }
        self.payers.push((list.first.at, Constants::bytes(length, element_bytes)));
    }
}

/// Line by line, and ascending along each.
fn wanted_tables(ir: &Ir, demand: &Demand, order: &[ValueId]) -> Vec<Wanted> {
    let mut tables = FxHashMap::<TableId, Wanted>::default();
    for &value in order {
        let Action::Load { table, hot: Some(_), .. } = ir[value].action else { continue };
        let ((address, step), at) = (ir.catalog[table].layout, ir[value].at);
        let (line, position) = (step.map(|it| (it, address.0 % it)), address.0 / step.unwrap_or(1));
        let wanted =
            tables.entry(table).or_insert(Wanted { line, position, table, element_bytes: 1, at });
        let element_bytes = demand.shape(ir, value).top().div_ceil(8) as u8;
        wanted.element_bytes = wanted.element_bytes.max(element_bytes);
    }
    let mut tables = Vec::from_iter(tables.into_values());
    tables.sort_unstable_by_key(|wanted| (wanted.line, wanted.position, wanted.table));
    tables
}
