//! Heads to steps.

use super::super::{Computation, Elements, Link, Lookup, Operand, Step, VECTOR_BITS, Widths};
use super::codes;
use super::fields::{IMPOSSIBLE, Take, ensure};
use crate::circuit::gadgets::{Division, MAX_ONE_HOT_BITS};
use crate::circuit::{Circuit, Shape};
use crate::format::{FormatError, Reader};
use crate::isa::SourceLine;
use crate::machine::{Status, Width};

const UNKNOWN: FormatError = FormatError::Damaged("it has a step of no known kind");

/// The size of a `Continue` step, which is the same in every version.
pub const CONTINUE_BYTES: usize = 1 + Link::BYTES;

/// Where `bytes` lead, if they start with a `Continue` step.
pub fn read_continuation(bytes: &[u8]) -> Option<Link> {
    Link::read(&mut Reader::new(bytes.strip_prefix(&[codes::CONTINUE])?)).ok()
}

impl<Target> Step<Target> {
    /// Reads a head. The payload comes next. `target` says what a link to a segment stands for.
    #[inline]
    pub fn read(
        reader: &mut Reader<'_>,
        width: Width,
        target: impl Fn(Link) -> Target,
    ) -> Result<Step<Target>, FormatError> {
        let code = reader.u8()?;
        let take = &mut Take { reader, width };
        Ok(match code {
            codes::MOVE | codes::FREE_MOVE => {
                let (result, source, packing) = (take.slot()?, take.operand()?, take.packing()?);
                Step::Move { result, source, packing, free: code == codes::FREE_MOVE }
            }
            codes::LOAD => {
                let (result, hot, selector) = (take.slot()?, take.slot()?, take.selector()?);
                let (constants, shape) = (take.constants()?, take.shape()?);
                let load = Step::Load { result, hot, selector, constants, shape };
                ensure(selector.bits() <= VECTOR_BITS, load)?
            }
            codes::LOOKUP | codes::PAGED_LOOKUP => {
                let elements = match code {
                    codes::LOOKUP => Elements::Listed { number_bytes: take.up_to(8)? },
                    _ => Elements::Paged { hot: take.slot()?, constants: take.constants()? },
                };
                let (result, index, selector) = (take.slot()?, take.operand()?, take.selector()?);
                let lookup = Lookup { index, selector, packing: take.packing()?, elements };
                ensure(selector.is_paged() || code == codes::LOOKUP, Step::Lookup(result, lookup))?
            }
            codes::MARK => Step::Mark(SourceLine { file: take.number()?, line: take.number()? }),
            codes::EXIT => Step::Exit(Status::from_code(take.reader.u8()?).ok_or(UNKNOWN)?),
            codes::OUTPUT | codes::CLOSING_OUTPUT => {
                Step::Output { source: take.operand()?, closes: code == codes::CLOSING_OUTPUT }
            }
            codes::PERSIST => Step::Persist { address: take.number()?, source: take.operand()? },
            codes::CONTINUE => Step::Continue(take.link()?),
            codes::BRANCH => {
                let (condition, bit) = (take.operand()?, take.reader.u8()?);
                let arms = [target(take.link()?), target(take.link()?)];
                ensure(u32::from(bit) < width.bits(), Step::Branch { condition, bit, arms })?
            }
            codes::GOTO => Step::Goto(target(take.link()?)),
            codes::END => Step::End,
            _ => {
                let computation = take.computation(code)?;
                Step::Compute(take.slot()?, computation)
            }
        })
    }
}

impl Take<'_, '_> {
    #[inline]
    fn computation(&mut self, code: u8) -> Result<Computation, FormatError> {
        Ok(match code {
            codes::QUOTIENT | codes::REMAINDER => {
                let (dividend, remainder) = (self.shaped()?, code == codes::REMAINDER);
                let (bits, divisor, index_bits) =
                    (self.bits()?, self.reader.u8()?, self.reader.u8()?);
                let division = Division::new(bits.into(), divisor.into(), index_bits.into());
                Computation::Divide { dividend, division: division.ok_or(IMPOSSIBLE)?, remainder }
            }
            codes::JOIN => {
                let mut part = || Ok::<_, FormatError>((self.operand()?, self.up_to(u32::BITS)?));
                Computation::Join([part()?, part()?])
            }
            codes::UNPACK => Computation::Unpack { packed: self.slot()?, packing: self.packing()? },
            codes::DECODE => {
                let (index, mask) = (self.operand()?, self.number::<u64>()?);
                let is_possible = (1..=MAX_ONE_HOT_BITS).contains(&mask.count_ones());
                ensure(is_possible, Computation::Decode { index, mask })?
            }
            codes::WIRE => Computation::Wire { hot: self.slot()?, wire: self.number()? },
            codes::SPREAD => {
                let (hot, old, new) = (self.slot()?, self.operand()?, self.operand()?);
                let mask = self.number()?;
                let is_possible = (1..=self.width.mask()).contains(&mask);
                ensure(is_possible, Computation::Spread { hot, old, new, mask })?
            }
            codes::UPDATE => {
                let (spread, wire, old) = (self.slot()?, self.number()?, self.operand()?);
                Computation::Update { spread, wire, old, shape: self.shape()? }
            }
            codes::DIGITS | codes::SIGNED_DIGITS => {
                let (word, bits) = (self.shaped()?, self.bits()?);
                Computation::Digits { word, bits, signed: code == codes::SIGNED_DIGITS }
            }
            codes::LIFT => Computation::Lift { digits: self.slot()?, widths: self.widths()? },
            codes::MULTIPLY => {
                let (digits, number) = (self.slot()?, self.slot()?);
                Computation::Multiply { digits, number, widths: self.widths()? }
            }
            codes::SUM => {
                let (multiples, constant) = (self.multiples()?, self.signed()?);
                Computation::Sum { multiples, constant, lanes: self.bits()? }
            }
            codes::SPLIT => Computation::Split { number: self.slot()?, shape: self.shape()? },
            codes::RANK_OF_SUM | codes::RANK_OF_WORD => Computation::Rank(self.rank(code)?.into()),
            codes::BEGIN_GATES..=codes::GATHER => Computation::Gates(self.gates(code)?),
            _ => self.circuit(code)?,
        })
    }

    #[inline]
    fn widths(&mut self) -> Result<Widths, FormatError> {
        Ok(Widths { digits: self.bits()?, lanes: self.bits()? })
    }

    #[inline]
    fn circuit(&mut self, code: u8) -> Result<Computation, FormatError> {
        let primitive = codes::PRIMITIVES[usize::from(code & !codes::SHAPED)].ok_or(UNKNOWN)?;
        let implied = (code & codes::SHAPED == 0).then_some(Shape::whole(self.width));
        let (mut operands, mut shapes) = ([Operand::Constant(0); 3], [Shape::exactly(0); 3]);
        for number in 0..primitive.arity() {
            let shaped = self.shaped_or(implied)?;
            (operands[number], shapes[number]) = (shaped.operand, shaped.shape);
        }
        let result = implied.map_or_else(|| self.shape(), Ok)?;
        let circuit = Circuit { primitive, operands: shapes, result };
        Ok(Computation::Circuit { circuit, operands, rows: self.number()? })
    }
}
