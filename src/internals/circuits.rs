//! A Bristol circuit on the fastest back end, without an object around it.

use std::hint::black_box;

use crate::analysis::Schedule;
use crate::circuit::gadgets::{Board, Evaluating, Garbling};
use crate::crypto::gates::{self, Kernels};
use crate::crypto::label::{LABEL_BYTES, Label};
use crate::crypto::secret::Delta;
use crate::import;
use crate::machine::Width;

/// The steps and the rows of one circuit. Their time does not depend on the inputs, so it has none.
pub struct GarbledCircuit {
    schedule: Schedule,
    kernels: Box<dyn Kernels>,
    rows: Vec<Label>,
}

const WELL_WIRED: &str = "the planner made the wiring";

impl GarbledCircuit {
    /// From the contents of its file.
    pub fn new(file: &[u8]) -> Result<GarbledCircuit, String> {
        let (_, netlist) = import::parse(file).map_err(|error| error.message)?;
        let schedule = Schedule::of(&netlist, &vec![true; netlist.results.len()]);
        let rows = vec![Label::default(); schedule.steps.iter().map(|it| usize::from(it.1)).sum()];
        Ok(GarbledCircuit { schedule, kernels: gates::kernels(Width::W64, &[0x5a; 16]), rows })
    }

    /// Each has a row.
    pub fn ands(&self) -> usize {
        self.rows.len()
    }

    /// Computes every gate, and writes the rows.
    pub fn garble(&mut self) {
        let (kernels, delta) = (&*self.kernels, &Delta::from_bytes(&[0xa5; 16]));
        let mut board = Board::new(&Garbling::new(kernels, delta, &mut [], 0), self.schedule.wires);
        let mut first = 0;
        for &(ref layers, ands) in &self.schedule.steps {
            let (rows, position) = (&mut self.rows[first..][..ands.into()], first * LABEL_BYTES);
            let party = &mut Garbling::new(kernels, delta, rows, position as u64);
            board.run(party, layers, ands.into()).expect(WELL_WIRED);
            first += usize::from(ands);
        }
        black_box(board);
    }

    /// Computes every gate from the rows.
    pub fn evaluate(&self) {
        let kernels = &*self.kernels;
        let mut board = Board::new(&Evaluating::new(kernels, &[], 0), self.schedule.wires);
        let mut first = 0;
        for &(ref layers, ands) in &self.schedule.steps {
            let (rows, position) = (&self.rows[first..][..ands.into()], first * LABEL_BYTES);
            let party = &mut Evaluating::new(kernels, rows, position as u64);
            board.run(party, layers, ands.into()).expect(WELL_WIRED);
            first += usize::from(ands);
        }
        black_box(board);
    }
}
