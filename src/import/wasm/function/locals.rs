//! Which locals need their starting value, and which must be saved across a recursive call.
//!
//! Unoptimised code has a local for each intermediate value, and almost none of those needs either.

use std::collections::BTreeMap;

use wasmparser::Operator;

/// Only those that the function names.
pub struct Locals(BTreeMap<u32, Local>);

#[derive(Default)]
struct Local {
    is_read_before_written: bool,
    outlives_calls: bool,
    /// Whether each path to the present operator has written it.
    is_written: bool,
    /// The stretch of its last write.
    written_in: Option<u32>,
}

impl Locals {
    pub fn of<'a>(operators: impl Iterator<Item = &'a Operator<'a>>) -> Locals {
        let mut locals = BTreeMap::<u32, Local>::new();
        // For each open block, the locals that it was the first to write.
        let mut blocks: Vec<Vec<u32>> = vec![Vec::new()];
        // A stretch of operators has no call, and no jump into it.
        let mut stretch = 0;
        for operator in operators {
            match *operator {
                Operator::LocalGet { local_index } => {
                    let local = locals.entry(local_index).or_default();
                    local.is_read_before_written |= !local.is_written;
                    local.outlives_calls |= local.written_in != Some(stretch);
                }
                Operator::LocalSet { local_index } | Operator::LocalTee { local_index } => {
                    let local = locals.entry(local_index).or_default();
                    local.written_in = Some(stretch);
                    if !std::mem::replace(&mut local.is_written, true) {
                        blocks.last_mut().expect("the body is open").push(local_index);
                    }
                }
                Operator::Block { .. } | Operator::If { .. } => blocks.push(Vec::new()),
                Operator::Loop { .. } => {
                    blocks.push(Vec::new());
                    stretch += 1;
                }
                Operator::Else | Operator::End => {
                    for index in blocks.pop().expect("a block is open") {
                        locals.entry(index).or_default().is_written = false;
                    }
                    blocks.extend(matches!(operator, Operator::Else).then(Vec::new));
                    stretch += 1;
                }
                Operator::Call { .. } | Operator::CallIndirect { .. } => stretch += 1,
                _ => {}
            }
        }
        Locals(locals)
    }

    pub fn all(&self) -> impl Iterator<Item = u32> {
        self.0.keys().copied()
    }

    pub fn read_before_written(&self) -> impl Iterator<Item = u32> {
        self.0.iter().filter(|(_, local)| local.is_read_before_written).map(|(&index, _)| index)
    }

    pub fn outliving_calls(&self) -> impl Iterator<Item = u32> {
        self.0.iter().filter(|(_, local)| local.outlives_calls).map(|(&index, _)| index)
    }
}
