//! Orders a netlist's gates into layers of ANDs, and the sums between them.

mod placer;

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use self::placer::Placer;
use crate::circuit::gadgets::{MAX_LAYER_ANDS, Wiring};
use crate::isa::Netlist;

/// Gates are reordered only among this many. Otherwise a long circuit of independent parts would run
/// them all side by side, and hold all their wires at once.
const WINDOW_GATES: u32 = 1 << 18;

/// By the address of a netlist, and which of its results are wanted. So many calls are planned once.
#[derive(Default)]
pub struct Schedules(FxHashMap<(usize, Vec<bool>), Rc<Schedule>>);

impl Schedules {
    pub fn of(&mut self, netlist: &Arc<Netlist>, wanted: Vec<bool>) -> Rc<Schedule> {
        let entry = self.0.entry((Arc::as_ptr(netlist).addr(), wanted));
        Rc::clone(entry.or_insert_with_key(|(_, wanted)| Rc::new(Schedule::of(netlist, wanted))))
    }
}

/// The steps of a netlist whose inputs lie on the wires from 1 on.
pub struct Schedule {
    pub wires: u32,
    /// For each step, its layers and their ANDs.
    pub steps: Vec<(Wiring, u16)>,
    /// The terms of a sum for each wanted result.
    pub results: Vec<u32>,
}

impl Schedule {
    /// Leaves out the gates that no result in `wanted` needs.
    pub fn of(netlist: &Netlist, wanted: &[bool]) -> Schedule {
        let results = netlist.results.iter().zip(wanted).filter(|it| *it.1).map(|it| *it.0);
        let mut placer = Placer::new(netlist, results.clone());
        for first in (netlist.inputs() + 1..netlist.wires()).step_by(WINDOW_GATES as usize) {
            let (mut depths, mut order) = (Vec::<u32>::new(), Vec::new());
            for wire in first..netlist.wires().min(first + WINDOW_GATES) {
                let gate = netlist.gate(wire).expect("the gates follow the inputs");
                let [a, b] = gate.operands().map(|operand| {
                    operand.wire().checked_sub(first).map_or(0, |at| depths[at as usize])
                });
                let depth = a.max(b) + u32::from(gate.is_and());
                depths.push(depth);
                if placer.needs_place(wire) {
                    order.push((2 * depth - u32::from(gate.is_and()), wire));
                }
            }
            // The ANDs of one depth have an odd key, and its XORs the even one after that.
            order.sort_unstable();
            for like in order.chunk_by(|a, b| a.0 == b.0) {
                match like[0].0 % 2 {
                    0 => like.iter().for_each(|&(_, wire)| placer.sum(wire)),
                    _ => like.chunks(MAX_LAYER_ANDS).for_each(|ands| {
                        placer.ands(ands.iter().map(|&(_, wire)| wire));
                    }),
                }
            }
        }
        let mut terms = Vec::new();
        results.for_each(|result| placer.spell(&[result], &mut terms));
        let (wires, steps) = placer.finish();
        Schedule { wires, steps, results: terms }
    }
}
