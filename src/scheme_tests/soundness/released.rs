//! Garbles a released object again under other secrets. The cheater needs many builds of an object,
//! and the constructors of versions 1 and 2 are gone. This one knows only what a program of one
//! frame needs, and is held to the bytes that they wrote.

use rustc_hash::FxHashMap;

use crate::circuit::gadgets::{Garbling, Party};
use crate::circuit::{KnownBits, Word};
use crate::constructor::garble::LastWriter;
use crate::constructor::garble::gates::{BothLabels, GarblingGates};
use crate::crypto::block::PooledBlock;
use crate::crypto::gates::{Kernels, kernels};
use crate::crypto::label::{Label, xor, xor_into};
use crate::crypto::lock::SegmentKey;
use crate::crypto::secret::{ChainSecret, ObjectSecrets};
use crate::crypto::{field, v1};
use crate::fixtures::Fixture;
use crate::format::object::v1::OldStep;
use crate::format::object::{Constants, Header, Operand, Step};
use crate::format::{CHECKSUM_BYTES, Reader, Version, checksum};
use crate::perform::{Malformed, Performer, Slots, Surroundings};

#[derive(Clone, Copy)]
pub struct OldJob<'a> {
    pub fixture: &'a Fixture,
    pub secrets: &'a ObjectSecrets,
    pub chain: &'a ChainSecret,
    /// For each address.
    pub writers: &'a [LastWriter],
}

struct Outside<'a> {
    job: OldJob<'a>,
    /// The labels for 0 of the input's bits.
    input: Vec<Label>,
}

impl OldJob<'_> {
    pub fn garble(self) -> Vec<u8> {
        let kernels = &mut *kernels(self.fixture.header.width, &self.fixture.header.gate_key);
        let (preamble, input) = self.preamble(kernels);
        let frame = self.frame(kernels, Outside { job: self, input });
        [preamble, with_checksum(frame)].concat()
    }

    fn preamble(self, kernels: &dyn Kernels) -> (Vec<u8>, Vec<Label>) {
        let (header, delta) = (&self.fixture.header, self.secrets.delta());
        let start_key = SegmentKey::from_bytes(&self.secrets.start_key());
        let start_commitment = start_key.start_commitment();
        let mut bytes = Header { start_commitment, ..header.clone() }.to_bytes();
        let mut input = vec![Label::default(); header.input.bits() as usize];
        let mut zeros = match header.version {
            Version::V1 => v1::input_labels(self.secrets),
            _ => self.secrets.chunk_labels(header.input.chunk_bits),
        };
        for chunk in header.input.size().each_chunk(header.size()) {
            let mut packed = [Label::default()];
            let mut rows = vec![Label::default(); chunk.table_bytes() / size_of::<Label>()];
            zeros.fill(&mut packed);
            let mut party = Garbling::new(kernels, delta, &mut rows, chunk.position);
            party.unpack(&packed[0], 0, &mut input[chunk.bit_range()]);
            if !rows.is_empty() {
                bytes.extend(with_checksum(rows.into_flattened()));
            }
        }
        let commitments = (0..).zip(&input).flat_map(|(bit, for_0)| {
            let for_1 = xor(for_0, delta.expose());
            [
                start_key.input_commitment(bit, false, for_0),
                start_key.input_commitment(bit, true, &for_1),
            ]
        });
        bytes.extend(with_checksum(commitments.flatten().collect()));
        (bytes, input)
    }

    fn frame(self, kernels: &mut dyn Kernels, mut outside: Outside<'_>) -> Vec<u8> {
        let OldJob { fixture: Fixture { object, header, .. }, secrets, chain, .. } = self;
        let (width, start) = (header.width, header.entry().position as usize);
        let old = &object[start..object.len() - CHECKSUM_BYTES];
        let (mut reader, mut frame) = (Reader::new(old), old.to_vec());
        let (mut slots, mut known_bits) = (Slots::default(), FxHashMap::default());
        let mut output_labels = v1::output_labels(secrets);
        while !reader.rest().is_empty() {
            let step = match header.version {
                Version::V1 => OldStep::read(&mut reader, width).unwrap(),
                _ => OldStep::Kept(Step::read(&mut reader, width, |link| link).unwrap()),
            };
            let first = old.len() - reader.rest().len();
            let length = reader.bytes(step.payload_bytes(width)).unwrap().len();
            let rows = frame[first..][..length].as_chunks_mut().0;
            let (delta, position) = (secrets.delta(), (start + first) as u64);
            let side = GarblingGates { width, kernels, delta, rows, position };
            let mut performer = Performer { side, slots: &mut slots, surroundings: &mut outside };
            match step {
                OldStep::Circuit { result, circuit, .. } => {
                    let operands = circuit.try_map(|operand| {
                        let known = match operand {
                            Operand::Slot(slot) => known_bits[&slot],
                            Operand::Constant(word) => KnownBits::exactly(word),
                            Operand::Input(_) | Operand::Persistent(_) => KnownBits::nothing(width),
                        };
                        performer.word(operand).map(|wires| Word { wires, known })
                    });
                    let Word { wires, known } = operands.unwrap().run(&mut performer.side);
                    performer.set_word(result, wires).unwrap();
                    known_bits.insert(result, known);
                }
                OldStep::Output(source) => {
                    let word = performer.word(source).unwrap();
                    output_labels.fill(performer.side.rows);
                    xor_into(performer.side.rows, word.0.word(width));
                }
                OldStep::Kept(Step::Compute(result, it)) => performer.compute(result, &it).unwrap(),
                OldStep::Kept(Step::Output { source, closes: true }) => {
                    let packed = field::pack(performer.word(source).unwrap().0.word(width));
                    performer.side.rows[0] = xor(&secrets.output_label(0), &packed);
                }
                OldStep::Kept(Step::Persist { address, source }) => {
                    let word = performer.word(source).unwrap();
                    chain.memory_labels(secrets.id(), address, performer.side.rows);
                    xor_into(performer.side.rows, word.0.word(width));
                }
                OldStep::Kept(Step::Exit(status)) => {
                    performer
                        .side
                        .rows
                        .as_flattened_mut()
                        .copy_from_slice(&*secrets.status_key(status));
                }
                OldStep::Kept(step) => assert_eq!(step, Step::End),
            }
        }
        frame
    }
}

fn with_checksum(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.extend(checksum(&[&bytes]));
    bytes
}

impl<'g> Surroundings<GarblingGates<'g>> for Outside<'_> {
    type Error = Malformed;

    fn input(&mut self, word: u32, gates: &mut GarblingGates<'g>) -> Result<BothLabels, Malformed> {
        let (mut labels, layout) = (PooledBlock::take(), &self.job.fixture.header.input);
        let fetch = |first: usize, own: &mut [Label]| {
            own.copy_from_slice(&self.input[first..][..own.len()])
        };
        layout.extend(word, labels.word_mut(gates.width), fetch).ok_or(Malformed)?;
        Ok(BothLabels(labels))
    }

    fn persistent(
        &mut self,
        address: u32,
        gates: &mut GarblingGates<'g>,
    ) -> Result<BothLabels, Malformed> {
        Ok(match self.job.writers[address as usize] {
            LastWriter::Initial(word) => Word::constant(gates, word).wires,
            LastWriter::WrittenBy(writer) => {
                let mut labels = PooledBlock::take();
                self.job.chain.memory_labels(writer, address, labels.word_mut(gates.width));
                BothLabels(labels)
            }
        })
    }

    fn block(&mut self, _: Constants, _: u32) -> Result<&[u8], Malformed> {
        Err(Malformed)
    }

    fn reserve(&mut self, _: u64) -> Result<(), Malformed> {
        Ok(())
    }
}
