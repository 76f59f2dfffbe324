//! The steps in a frame. Each is a head, which says what to do, and a payload of rows or keys.

use std::ops::Deref;

use super::super::{FormatError, Reader};
use super::{KEY_BYTES, Operand, Slot};
use crate::circuit::Circuit;
use crate::crypto::label::{LABEL_BYTES, word_label_bytes};
use crate::isa::{BinaryOp, SourceLine};
use crate::machine::{Status, Width};

/// Where a frame lies in the object. A link has a fixed size, so sizes do not depend on positions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Link {
    pub position: u64,
    pub bytes: u32,
}

/// `Target` names another segment. The last four steps end a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step<Target = Link> {
    /// An I circuit. The payload is its rows.
    Circuit {
        result: Slot,
        circuit: Circuit<Operand>,
        rows: u16,
    },
    /// A T circuit on the way into a merge. The payload is an offset for each bit.
    FastForward {
        result: Slot,
        source: Operand,
    },
    /// An indexed load, from the table of `elements` rows that follows this frame.
    Lookup {
        result: Slot,
        index: Operand,
        elements: u32,
    },
    /// If the run traps next, it does so on this line.
    Mark(SourceLine),
    /// Starts an exit. The payload is the status key.
    Exit(Status),
    /// Version 1's T circuit that takes the next output to τ.
    Output(Operand),
    /// Adds the next output to a group of 128 bits. With the group's last, the payload is the offset
    /// that takes their packed label to τ.
    PackOutput {
        source: Operand,
        ends_group: bool,
    },
    /// The T circuit that takes a persistent word to τ.
    Persist {
        address: u32,
        source: Operand,
    },
    /// The segment goes on in another frame.
    Continue(Link),
    /// A B circuit on the sign bit of `condition`. The payload is the two arms' sealed keys.
    Branch {
        condition: Operand,
        arms: [Target; 2],
    },
    /// The payload is the target's key.
    Goto(Target),
    End,
}

/// The first byte of each step.
mod opcode {
    use super::BinaryOp;

    pub const OPERATIONS: [(u8, BinaryOp); 10] = [
        (0, BinaryOp::Add),
        (1, BinaryOp::Sub),
        (2, BinaryOp::Mul),
        (3, BinaryOp::Div),
        (4, BinaryOp::Mod),
        (5, BinaryOp::And),
        (6, BinaryOp::Or),
        (7, BinaryOp::Xor),
        (8, BinaryOp::Shl),
        (9, BinaryOp::Shr),
    ];
    pub const IS_ZERO: u8 = 10;
    pub const SELECT: u8 = 11;
    pub const FAST_FORWARD: u8 = 12;
    pub const LOOKUP: u8 = 13;
    pub const MARK: u8 = 14;
    pub const EXIT: u8 = 15;
    pub const OUTPUT: u8 = 16;
    pub const PERSIST: u8 = 17;
    pub const CONTINUE: u8 = 18;
    pub const BRANCH: u8 = 19;
    pub const GOTO: u8 = 20;
    pub const END: u8 = 21;
    pub const PACK_OUTPUT: u8 = 22;
    pub const END_GROUP: u8 = 23;
}

impl<Target: Copy> Step<Target> {
    #[inline]
    pub fn payload_bytes(&self, width: Width) -> usize {
        match self {
            Step::Circuit { rows, .. } => usize::from(*rows) * LABEL_BYTES,
            Step::FastForward { .. } | Step::Output(_) | Step::Persist { .. } => {
                word_label_bytes(width)
            }
            Step::PackOutput { ends_group, .. } => usize::from(*ends_group) * LABEL_BYTES,
            Step::Exit(_) | Step::Goto(_) => KEY_BYTES,
            Step::Branch { .. } => 2 * KEY_BYTES,
            Step::Lookup { .. } | Step::Mark(_) | Step::Continue(_) | Step::End => 0,
        }
    }

    /// The size of the head and the payload.
    #[inline]
    pub fn bytes(&self, width: Width) -> usize {
        self.head(|_| Link::default()).len() + self.payload_bytes(width)
    }

    #[inline]
    pub fn head(&self, link: impl Fn(Target) -> Link) -> Head {
        let mut head = Head { bytes: [0; _], length: 0 };
        match *self {
            Step::Circuit { result, circuit, rows } => {
                match circuit {
                    Circuit::Binary(op, ..) => {
                        let known = opcode::OPERATIONS.into_iter().find(|&(_, it)| it == op);
                        head.byte(known.expect("a plan holds only the format's operations").0)
                    }
                    Circuit::IsZero(_) => head.byte(opcode::IS_ZERO),
                    Circuit::Select { bit, .. } => head.byte(opcode::SELECT).byte(bit),
                };
                circuit.for_each_operand(|operand| _ = head.operand(operand));
                head.number(result).number(rows)
            }
            Step::FastForward { result, source } => {
                head.byte(opcode::FAST_FORWARD).number(result).operand(source)
            }
            Step::Lookup { result, index, elements } => {
                head.byte(opcode::LOOKUP).number(result).operand(index).number(elements)
            }
            Step::Mark(line) => head.byte(opcode::MARK).number(line.file).number(line.line),
            Step::Exit(status) => head.byte(opcode::EXIT).byte(status.code()),
            Step::Output(source) => head.byte(opcode::OUTPUT).operand(source),
            Step::PackOutput { source, ends_group } => {
                head.byte(opcode::PACK_OUTPUT + u8::from(ends_group)).operand(source)
            }
            Step::Persist { address, source } => {
                head.byte(opcode::PERSIST).number(address).operand(source)
            }
            Step::Continue(next) => head.byte(opcode::CONTINUE).link(next),
            Step::Branch { condition, arms } => {
                head.byte(opcode::BRANCH).operand(condition).link(link(arms[0])).link(link(arms[1]))
            }
            Step::Goto(target) => head.byte(opcode::GOTO).link(link(target)),
            Step::End => head.byte(opcode::END),
        };
        head
    }
}

impl Step {
    /// Reads a head. The payload comes next.
    #[inline]
    pub fn read(reader: &mut Reader<'_>, width: Width) -> Result<Step, FormatError> {
        const UNKNOWN: FormatError = FormatError::Damaged("it has a step of no known kind");
        let operand = |reader: &mut Reader<'_>| Operand::read(reader, width);
        let link = |reader: &mut Reader<'_>| {
            Ok::<_, FormatError>(Link { position: reader.u64()?, bytes: reader.u32()? })
        };
        Ok(match reader.u8()? {
            code @ ..=opcode::SELECT => {
                let shape = match code {
                    opcode::IS_ZERO => Circuit::IsZero(()),
                    opcode::SELECT => match reader.u8()? {
                        bit if u32::from(bit) >= width.bits() => return Err(UNKNOWN),
                        bit => Circuit::Select { selector: (), bit, if_set: (), if_clear: () },
                    },
                    _ => {
                        let known = opcode::OPERATIONS.into_iter().find(|&(it, _)| it == code);
                        Circuit::Binary(known.ok_or(UNKNOWN)?.1, (), ())
                    }
                };
                let circuit = shape.try_map(|()| operand(reader))?;
                Step::Circuit { circuit, result: reader.varint_as()?, rows: reader.varint_as()? }
            }
            opcode::FAST_FORWARD => {
                Step::FastForward { result: reader.varint_as()?, source: operand(reader)? }
            }
            opcode::LOOKUP => Step::Lookup {
                result: reader.varint_as()?,
                index: operand(reader)?,
                elements: reader.varint_as()?,
            },
            opcode::MARK => {
                Step::Mark(SourceLine { file: reader.varint_as()?, line: reader.varint_as()? })
            }
            opcode::EXIT => Step::Exit(Status::from_code(reader.u8()?).ok_or(UNKNOWN)?),
            opcode::OUTPUT => Step::Output(operand(reader)?),
            code @ (opcode::PACK_OUTPUT | opcode::END_GROUP) => {
                Step::PackOutput { source: operand(reader)?, ends_group: code == opcode::END_GROUP }
            }
            opcode::PERSIST => {
                Step::Persist { address: reader.varint_as()?, source: operand(reader)? }
            }
            opcode::CONTINUE => Step::Continue(link(reader)?),
            opcode::BRANCH => {
                Step::Branch { condition: operand(reader)?, arms: [link(reader)?, link(reader)?] }
            }
            opcode::GOTO => Step::Goto(link(reader)?),
            opcode::END => Step::End,
            _ => return Err(UNKNOWN),
        })
    }
}

/// The bytes of a step's head.
pub struct Head {
    bytes: [u8; 48],
    length: usize,
}

impl Head {
    #[inline]
    fn byte(&mut self, byte: u8) -> &mut Head {
        self.bytes[self.length] = byte;
        self.length += 1;
        self
    }

    /// In LEB128.
    #[inline]
    fn number(&mut self, number: impl Into<u64>) -> &mut Head {
        let mut number = number.into();
        while number >= 0x80 {
            self.byte(number as u8 | 0x80);
            number >>= 7;
        }
        self.byte(number as u8)
    }

    #[inline]
    fn operand(&mut self, operand: Operand) -> &mut Head {
        operand.write(|number| _ = self.number(number));
        self
    }

    fn link(&mut self, link: Link) -> &mut Head {
        let bytes = link.position.to_le_bytes().into_iter().chain(link.bytes.to_le_bytes());
        bytes.fold(self, Head::byte)
    }
}

impl Deref for Head {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.bytes[..self.length]
    }
}
