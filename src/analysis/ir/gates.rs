//! What a `Gates` operation names.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::SourceId;
use crate::isa::{GateList, Literal, Netlist};

pub struct GateRun {
    pub list: Arc<GateList>,
    /// The list's netlist, folded. It has only the unknown bits of the inputs.
    pub netlist: Arc<Netlist>,
    /// The words that hold those, each with their mask.
    pub words: Vec<(SourceId, u64)>,
}

#[derive(Default)]
pub struct GateRuns {
    pub all: Vec<GateRun>,
    /// By the address of a program's netlist, and what is known of each of its inputs.
    folded: FxHashMap<(usize, Vec<Option<bool>>), Arc<Netlist>>,
}

impl GateRuns {
    /// `netlist` without the inputs that are `known`, and whether that had to be worked out.
    pub fn fold(
        &mut self,
        netlist: &Arc<Netlist>,
        known: Vec<Option<bool>>,
    ) -> (Arc<Netlist>, bool) {
        if known.iter().all(Option::is_none) {
            return (Arc::clone(netlist), false);
        }
        let (key, mut is_new) = ((Arc::as_ptr(netlist).addr(), known), false);
        let folded = self.folded.entry(key).or_insert_with_key(|(_, known)| {
            let unknown = known.iter().filter(|bit| bit.is_none()).count() as u32;
            let literals = known.iter().scan(0, |inputs, bit| {
                *inputs += u32::from(bit.is_none());
                Some(bit.map_or_else(
                    || Literal::input(*inputs - 1),
                    |it| Literal::FALSE.inverted_if(it),
                ))
            });
            is_new = true;
            Arc::new(netlist.substituted(unknown, literals))
        });
        (Arc::clone(folded), is_new)
    }
}
