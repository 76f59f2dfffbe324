//! Performs the frames of a version 1 object.

use rustc_hash::FxHashMap;

use super::gates::HeldLabels;
use super::steps::{Executor, Onward};
use super::{ExecuteError, MALFORMED};
use crate::circuit::{KnownBits, Word};
use crate::format::Reader;
use crate::format::object::v1::OldStep;
use crate::format::object::{Link, Operand, Slot};

/// Its steps carry no shapes, so a run follows the known bits of each circuit's result.
#[derive(Default)]
pub struct KnownWords(FxHashMap<Slot, KnownBits>);

impl KnownWords {
    pub fn perform(
        &mut self,
        run: &mut Executor<'_, '_>,
        frame: Link,
        steps: &[u8],
    ) -> Result<Onward, ExecuteError> {
        let (width, mut reader) = (run.width, Reader::new(steps));
        loop {
            let step = OldStep::read(&mut reader, width)?;
            let position = frame.position + (steps.len() - reader.rest().len()) as u64;
            let payload = reader.bytes(step.payload_bytes(width))?;
            match step {
                OldStep::Circuit { result, circuit, .. } => {
                    let mut performer = run.performer(payload.as_chunks().0, position);
                    let operands = circuit.try_map(|operand| {
                        let known = match operand {
                            Operand::Slot(slot) => self.0.get(&slot).copied(),
                            Operand::Constant(word) => Some(KnownBits::exactly(word)),
                            Operand::Input(_) | Operand::Persistent(_) => None,
                        };
                        let known = known.unwrap_or(KnownBits::nothing(width));
                        performer.word(operand).map(|wires| Word { wires, known })
                    })?;
                    let Word { wires, known } = operands.run(&mut performer.side);
                    performer.side.rows_fitted().then_some(()).ok_or(MALFORMED)?;
                    performer.set_word(result, wires)?;
                    self.0.insert(result, known);
                }
                OldStep::Output(source) => {
                    let HeldLabels { labels, plain } =
                        run.fast_forward(source, payload.as_chunks().0)?;
                    run.output(plain, labels.word(width))?;
                }
                OldStep::Kept(mut step) => {
                    if let Some(onward) = run.step(&step, frame, position, payload)? {
                        return Ok(onward);
                    }
                    step.result().and_then(|(_, result)| self.0.remove(result));
                }
            }
        }
    }
}
