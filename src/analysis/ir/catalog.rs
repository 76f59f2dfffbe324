//! What operations name by number. Each thing stands once, and all attempts at a loop share them.

use std::hash::BuildHasher;
use std::ops::{Index, Range};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::gates::GateRuns;
use super::{ShapeId, Source, SourceId, Staircases, Term, TermList};
use crate::analysis::tree::Tree;
use crate::circuit::Shape;
use crate::format::object::Selector;
use crate::isa::{Address, index_type};

index_type! {
    /// A table, by its number in a catalog.
    TableId
}

/// The elements that an indexed load chooses from.
#[derive(Clone)]
pub struct Table {
    pub selector: Selector,
    /// The first element's address, and the distance to each next one if that is always the same.
    pub layout: (Address, Option<u32>),
    elements: Range<u32>,
}

pub struct Catalog {
    shapes: Vec<Shape>,
    shape_ids: FxHashMap<Shape, ShapeId>,
    tables: Vec<Table>,
    /// By a hash of their content.
    table_ids: FxHashMap<u64, TableId>,
    elements: Vec<SourceId>,
    pub terms: Vec<Term>,
    pub stairs: Staircases,
    pub gates: GateRuns,
    /// A segment's ancestors are the segments that every path to it goes through.
    pub dominators: Tree,
}

/// The shapes without known bits have fixed numbers, which spares looking most shapes up.
const FIRST_SIGNED: u32 = u64::BITS + 1;

impl Default for Catalog {
    fn default() -> Catalog {
        let plain =
            |signed| (0..FIRST_SIGNED).map(move |bits| Shape { signed, ..Shape::unsigned(bits) });
        Catalog {
            shapes: plain(false).chain(plain(true)).collect(),
            shape_ids: FxHashMap::default(),
            tables: Vec::new(),
            table_ids: FxHashMap::default(),
            elements: Vec::new(),
            terms: Vec::new(),
            stairs: Staircases::default(),
            gates: GateRuns::default(),
            dominators: Tree::default(),
        }
    }
}

impl Catalog {
    #[inline]
    pub fn shape_id(&mut self, shape: Shape) -> ShapeId {
        if shape.ones == 0 && shape == shape.without_gaps() {
            return ShapeId(shape.top() + u32::from(shape.signed) * FIRST_SIGNED);
        }
        *self.shape_ids.entry(shape).or_insert_with(|| {
            self.shapes.push(shape);
            ShapeId(self.shapes.len() as u32 - 1)
        })
    }

    pub fn table_id(
        &mut self,
        selector: Selector,
        layout: (Address, Option<u32>),
        elements: &[SourceId],
    ) -> TableId {
        let hash = FxBuildHasher.hash_one((selector, elements));
        let is_same =
            |id: &&TableId| self[**id].selector == selector && self.elements(**id) == elements;
        if let Some(&id) = self.table_ids.get(&hash).filter(is_same) {
            return id;
        }
        let (id, first) = (TableId(self.tables.len() as u32), self.elements.len() as u32);
        self.elements.extend(elements);
        self.tables.push(Table { selector, layout, elements: first..self.elements.len() as u32 });
        self.table_ids.insert(hash, id);
        id
    }

    pub fn elements(&self, table: TableId) -> &[SourceId] {
        let elements = &self[table].elements;
        &self.elements[elements.start as usize..elements.end as usize]
    }

    #[inline]
    pub fn terms(&self, list: TermList) -> &[Term] {
        &self.terms[list.range()]
    }

    #[inline]
    pub fn constant(&self, source: SourceId) -> Option<u64> {
        let Source::Constant(shape) = source.source() else { return None };
        Some(self[shape].ones)
    }
}

impl Index<ShapeId> for Catalog {
    type Output = Shape;

    #[inline]
    fn index(&self, shape: ShapeId) -> &Shape {
        &self.shapes[shape.index()]
    }
}

impl Index<TableId> for Catalog {
    type Output = Table;

    #[inline]
    fn index(&self, table: TableId) -> &Table {
        &self.tables[table.index()]
    }
}
