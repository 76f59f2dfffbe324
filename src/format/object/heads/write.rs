//! Steps to heads.

use super::super::{Computation, Elements, Link, Operand, Shaped, Slot, Step};
use super::codes;
use super::fields::Put;
use crate::circuit::{Circuit, Shape};
use crate::machine::Width;

impl<Target: Copy> Step<Target> {
    /// Appends its head to `bytes`. `link` says where a target lies.
    #[inline]
    pub fn write(&self, width: Width, link: impl Fn(Target) -> Link, bytes: &mut Vec<u8>) {
        let put = &mut Put(bytes);
        match *self {
            Step::Compute(result, ref computation) => put.computation(width, result, computation),
            Step::Move { result, source, packing, free } => {
                put.byte(if free { codes::FREE_MOVE } else { codes::MOVE });
                put.slot(result).operand(source).packing(packing)
            }
            Step::Load { result, hot, selector, constants, shape } => {
                put.byte(codes::LOAD).slot(result).slot(hot);
                put.selector(selector).constants(constants).shape(shape)
            }
            Step::Lookup(result, lookup) => {
                match lookup.elements {
                    Elements::Listed { number_bytes } => put.byte(codes::LOOKUP).byte(number_bytes),
                    Elements::Paged { hot, constants } => {
                        put.byte(codes::PAGED_LOOKUP).slot(hot).constants(constants)
                    }
                };
                put.slot(result).operand(lookup.index);
                put.selector(lookup.selector).packing(lookup.packing)
            }
            Step::Mark(line) => put.byte(codes::MARK).number(line.file).number(line.line),
            Step::Exit(status) => put.byte(codes::EXIT).byte(status.code()),
            Step::Output { source, closes } => {
                put.byte(if closes { codes::CLOSING_OUTPUT } else { codes::OUTPUT }).operand(source)
            }
            Step::Persist { address, source } => {
                put.byte(codes::PERSIST).number(address).operand(source)
            }
            Step::Continue(next) => put.byte(codes::CONTINUE).link(next),
            Step::Branch { condition, bit, arms: [clear, set] } => {
                put.byte(codes::BRANCH).operand(condition).byte(bit);
                put.link(link(clear)).link(link(set))
            }
            Step::Goto(target) => put.byte(codes::GOTO).link(link(target)),
            Step::End => put.byte(codes::END),
        };
    }
}

impl Put<'_> {
    #[inline]
    fn computation(&mut self, width: Width, result: Slot, computation: &Computation) -> &mut Self {
        match *computation {
            Computation::Circuit { ref circuit, operands, rows } => {
                self.circuit(width, circuit, operands).number(rows)
            }
            Computation::Divide { dividend, division, remainder } => {
                self.byte(if remainder { codes::REMAINDER } else { codes::QUOTIENT });
                self.shaped(dividend).byte(division.bits as u8);
                self.byte(division.divisor as u8).byte(division.index_bits as u8)
            }
            Computation::Join([(low, low_bits), (high, high_bits)]) => {
                self.byte(codes::JOIN).operand(low).byte(low_bits).operand(high).byte(high_bits)
            }
            Computation::Unpack { packed, packing } => {
                self.byte(codes::UNPACK).slot(packed).packing(packing)
            }
            Computation::Decode { index, mask } => {
                self.byte(codes::DECODE).operand(index).number(mask)
            }
            Computation::Wire { hot, wire } => self.byte(codes::WIRE).slot(hot).number(wire),
            Computation::Spread { hot, old, new, mask } => {
                self.byte(codes::SPREAD).slot(hot).operand(old).operand(new).number(mask)
            }
            Computation::Update { spread, wire, old, shape } => {
                self.byte(codes::UPDATE).slot(spread).number(wire).operand(old).shape(shape)
            }
            Computation::Digits { word, bits, signed } => {
                self.byte(if signed { codes::SIGNED_DIGITS } else { codes::DIGITS });
                self.shaped(word).byte(bits)
            }
            Computation::Lift { digits, widths } => {
                self.byte(codes::LIFT).slot(digits).byte(widths.digits).byte(widths.lanes)
            }
            Computation::Multiply { digits, number, widths } => {
                self.byte(codes::MULTIPLY).slot(digits).slot(number);
                self.byte(widths.digits).byte(widths.lanes)
            }
            Computation::Sum { ref multiples, constant, lanes } => {
                self.byte(codes::SUM).multiples(multiples).signed(constant).byte(lanes)
            }
            Computation::Gates(ref step) => self.gates(step),
            Computation::Split { number, shape } => {
                self.byte(codes::SPLIT).slot(number).shape(shape)
            }
            Computation::Rank(ref rank) => self.rank(rank),
        }
        .slot(result)
    }

    #[inline]
    fn circuit(&mut self, width: Width, circuit: &Circuit, operands: [Operand; 3]) -> &mut Self {
        let (code, whole) = (codes::circuit(circuit.primitive), Shape::whole(width));
        let operands = &operands[..circuit.primitive.arity()];
        let is_implied = |shape: &Shape| *shape == whole || shape.constant().is_some();
        if circuit.result == whole && circuit.operands.iter().all(is_implied) {
            return operands.iter().fold(self.byte(code), |put, &operand| put.operand(operand));
        }
        self.byte(code | codes::SHAPED);
        for (&operand, shape) in operands.iter().zip(circuit.operands) {
            self.shaped(Shaped { operand, shape });
        }
        self.shape(circuit.result)
    }
}
