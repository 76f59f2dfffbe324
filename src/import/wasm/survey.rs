//! What the called functions can reach, and which calls are recursive.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;
use wasmparser::{FuncType, Operator};

use super::layout::initial_tables;
use super::module::{Module, reference_to, referent};
use super::refusals;
use crate::import::ImportError;
use crate::limits;

/// What a call names.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Callee {
    Function(u32),
    Indirect { table: u32, ty: u32 },
}

pub struct Survey<'a> {
    module: &'a Module<'a>,
    /// The functions with bodies that a chain of calls leads to.
    pub reached: BTreeSet<u32>,
    pub grows_memory: bool,
    /// If so, an indirect call goes by the reference in the table, and otherwise by its index.
    pub changes_tables: bool,
    /// For each table and type, the functions that an indirect call can reach, by that key.
    cases: FxHashMap<(u32, &'a FuncType), BTreeMap<u32, u32>>,
    /// Callees that have the same number can call each other.
    cycles: FxHashMap<Callee, usize>,
}

impl<'a> Survey<'a> {
    pub fn of(
        module: &'a Module<'a>,
        entries: impl Iterator<Item = u32>,
    ) -> Result<Survey<'a>, ImportError> {
        let mut survey = Survey {
            module,
            reached: BTreeSet::new(),
            grows_memory: false,
            changes_tables: false,
            cases: FxHashMap::default(),
            cycles: FxHashMap::default(),
        };
        survey.find_cases()?;
        survey.follow_calls(entries.chain(module.start))?;
        Ok(survey)
    }

    /// Each key that an indirect call can go by, in order, with its function.
    pub fn cases(&self, table: u32, ty: u32) -> impl Iterator<Item = (u32, u32)> + use<'a, '_> {
        let table = if self.changes_tables { 0 } else { table };
        let cases = self.cases.get(&(table, &self.module.types[ty as usize]));
        cases.into_iter().flatten().map(|(&key, &function)| (key, function))
    }

    /// Whether `caller` may be entered again before its call of `callee` returns.
    pub fn reenters(&self, caller: u32, callee: Callee) -> bool {
        self.cycles[&Callee::Function(caller)] == self.cycles[&callee]
    }

    fn find_cases(&mut self) -> Result<(), ImportError> {
        let (module, tables) = (self.module, initial_tables(self.module)?);
        let mut references = BTreeSet::new();
        for body in &module.bodies {
            for operator in body.get_operators_reader()? {
                match operator? {
                    Operator::TableSet { .. }
                    | Operator::TableGrow { .. }
                    | Operator::TableFill { .. }
                    | Operator::TableCopy { .. }
                    | Operator::TableInit { .. } => self.changes_tables = true,
                    Operator::RefFunc { function_index } => {
                        references.insert(reference_to(function_index));
                    }
                    _ => {}
                }
            }
        }
        let mut add = |table: u32, key: u32, reference: u32| {
            if let Some(function) = referent(reference) {
                let cases = self.cases.entry((table, module.type_of(function)));
                cases.or_default().insert(key, function);
            }
        };
        if self.changes_tables {
            references.extend(module.elements.iter().flat_map(|segment| &segment.items));
            let globals = module.globals.iter().filter(|global| global.is_function);
            references.extend(globals.map(|global| global.initial as u32));
            references.into_iter().for_each(|reference| add(0, reference, reference));
        } else {
            for (table, elements) in (0..).zip(tables) {
                (0..).zip(elements).for_each(|(index, reference)| add(table, index, reference));
            }
        }
        Ok(())
    }

    fn follow_calls(&mut self, entries: impl Iterator<Item = u32>) -> Result<(), ImportError> {
        let mut calls = CallGraph::default();
        entries.for_each(|function| _ = calls.node(Callee::Function(function)));
        // A function that an indirect call can reach makes as much work as a byte of code.
        let (mut next, mut bytes) = (NodeIndex::new(0), 0);
        while let Some(&caller) = calls.graph.node_weight(next) {
            let mut callees = Vec::new();
            match caller {
                Callee::Function(function) => {
                    bytes += self.module.body(function).map_or(0, |body| body.as_bytes().len());
                    self.read_body(function, &mut callees)?;
                }
                Callee::Indirect { table, ty } => {
                    callees.extend(self.cases(table, ty).map(|case| Callee::Function(case.1)));
                    bytes += callees.len();
                }
            }
            if bytes as u64 > limits::WASM_CODE_BYTES {
                let what = "the code that the calls can reach";
                return Err(refusals::too_large(what, limits::WASM_CODE_BYTES));
            }
            for callee in callees {
                let callee = calls.node(callee);
                calls.graph.add_edge(next, callee, ());
            }
            next = NodeIndex::new(next.index() + 1);
        }
        for (number, cycle) in kosaraju_scc(&calls.graph).into_iter().enumerate() {
            self.cycles.extend(cycle.into_iter().map(|node| (calls.graph[node], number)));
        }
        Ok(())
    }

    fn read_body(&mut self, function: u32, callees: &mut Vec<Callee>) -> wasmparser::Result<()> {
        let Some(body) = self.module.body(function) else { return Ok(()) };
        self.reached.insert(function);
        for operator in body.get_operators_reader()? {
            match operator? {
                Operator::Call { function_index } => callees.push(Callee::Function(function_index)),
                Operator::CallIndirect { type_index, table_index } => {
                    callees.push(Callee::Indirect { table: table_index, ty: type_index });
                }
                Operator::MemoryGrow { .. } => self.grows_memory = true,
                _ => {}
            }
        }
        Ok(())
    }
}

#[derive(Default)]
struct CallGraph {
    graph: DiGraph<Callee, ()>,
    nodes: FxHashMap<Callee, NodeIndex>,
}

impl CallGraph {
    fn node(&mut self, callee: Callee) -> NodeIndex {
        *self.nodes.entry(callee).or_insert_with(|| self.graph.add_node(callee))
    }
}
