//! The circuits of a program's `GATES`, each as the text of an array.

use crate::import::GatesText;
use crate::isa::{GateList, Instruction};
use rustc_hash::FxHashMap;
use std::sync::Arc;

pub struct Circuits {
    prefix: String,
    lists: Vec<Arc<GateList>>,
    /// By their addresses.
    numbers: FxHashMap<*const GateList, usize>,
}

impl Circuits {
    /// Their names are `prefix` and a number.
    pub fn of<'a>(instructions: impl Iterator<Item = &'a Instruction>, prefix: String) -> Circuits {
        let (mut lists, mut numbers) = (Vec::new(), FxHashMap::default());
        for instruction in instructions {
            let Instruction::Gates(call) = instruction else { continue };
            numbers.entry(Arc::as_ptr(&call.list)).or_insert_with(|| {
                lists.push(Arc::clone(&call.list));
                lists.len() - 1
            });
        }
        Circuits { prefix, lists, numbers }
    }

    pub fn name(&self, list: &Arc<GateList>) -> String {
        format!("{}{}", self.prefix, self.numbers[&Arc::as_ptr(list)])
    }

    pub fn declarations(&self) -> String {
        let line = |list| format!(".data   {}[]: u8 = \"{}\"\n", self.name(list), GatesText(list));
        self.lists.iter().map(line).collect()
    }
}
