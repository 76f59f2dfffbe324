//! From the lines of gates to a netlist.

use rustc_hash::FxHashMap;

use super::header::Header;
use super::lines::{Line, lines, shown};
use crate::import::{Blame, ImportError};
use crate::isa::{Literal, Netlist};
use crate::limits;

/// No gate drives a wire in fewer bytes, so a file's size bounds what is reserved for it.
const LEAST_GATE_BYTES: usize = 12;

pub fn parse(bytes: &[u8]) -> Result<(Header, Netlist), ImportError> {
    let mut lines = lines(bytes);
    let header = Header::read(&mut lines)?;
    let (inputs, room) = (header.inputs.iter().sum(), (bytes.len() / LEAST_GATE_BYTES) as u64);
    let mut parser = Parser {
        netlist: Netlist::new(inputs, header.gates.min(room) as usize),
        wires: header.wires,
        near: vec![UNDRIVEN; header.wires.min(room) as usize],
        far: FxHashMap::default(),
    };
    let (mut gates, mut numbers) = (0, Vec::new());
    for line in lines {
        if gates == header.gates {
            let message = format!("the header counts {gates} gates, and this is one more");
            return Err(line.error(message).help(RECOUNT));
        }
        parser.gate(line, &mut numbers)?;
        gates += 1;
    }
    if gates < header.gates {
        let message = format!("the header counts {} gates, but {gates} follow", header.gates);
        let error = ImportError::new(Blame::Line(header.line), message);
        return Err(error.help("check that the file is whole").help(RECOUNT));
    }
    let outputs: u32 = header.outputs.iter().sum();
    for wire in header.wires - u64::from(outputs)..header.wires {
        let result = parser.driver(wire).ok_or_else(|| {
            let message = format!("nothing drives wire {wire}, which is an output");
            ImportError::new(Blame::Line(header.outputs_line), message)
                .help("the outputs are the last wires, so check the header's count of wires")
        })?;
        parser.netlist.results.push(result);
    }
    Ok((header, parser.netlist))
}

const RECOUNT: &str = "correct the first count of the header, in which a `MAND` is one gate";

/// No netlist has so many wires.
const UNDRIVEN: Literal = Literal::of(u32::MAX >> 1);

#[derive(Clone, Copy)]
enum Kind {
    Xor,
    And,
    Or,
    Not,
    Copy,
    Constant,
    ManyAnds,
}

struct Parser {
    netlist: Netlist,
    /// As the header counts them.
    wires: u64,
    /// What last drove each of the first wires, and any of the others.
    near: Vec<Literal>,
    far: FxHashMap<u64, Literal>,
}

impl Parser {
    #[inline]
    fn gate(&mut self, mut line: Line<'_>, numbers: &mut Vec<u64>) -> Result<(), ImportError> {
        let name = line.take_last_word();
        let kind = match name {
            b"XOR" => Kind::Xor,
            b"AND" => Kind::And,
            b"OR" | b"LOR" => Kind::Or,
            b"INV" | b"NOT" => Kind::Not,
            b"EQW" => Kind::Copy,
            b"EQ" => Kind::Constant,
            b"MAND" => Kind::ManyAnds,
            _ => {
                let known = "a gate's line ends in XOR, AND, INV, NOT, OR, EQ, EQW or MAND";
                return Err(line.error(format!("there is no gate {}", shown(name))).help(known));
            }
        };
        line.read_numbers(numbers)?;
        let (result, target) = match (kind, &numbers[..]) {
            (Kind::Xor | Kind::And | Kind::Or, &[2, 1, a, b, target]) => {
                let (a, b) = (self.read(line, a)?, self.read(line, b)?);
                match kind {
                    Kind::Xor => (self.netlist.xor(a, b), target),
                    Kind::And => (self.netlist.and(a, b), target),
                    _ => (!self.netlist.and(!a, !b), target),
                }
            }
            (Kind::Not, &[1, 1, a, target]) => (!self.read(line, a)?, target),
            (Kind::Copy, &[1, 1, a, target]) => (self.read(line, a)?, target),
            (Kind::Constant, &[1, 1, bit @ (0 | 1), target]) => {
                (Literal::FALSE.inverted_if(bit == 1), target)
            }
            (Kind::ManyAnds, &[ins, outs, ref wires @ ..])
                if outs.checked_mul(2) == Some(ins)
                    && outs.checked_mul(3) == Some(wires.len() as u64) =>
            {
                return self.many_ands(line, wires);
            }
            _ => return Err(misshapen(line, name, kind)),
        };
        self.drive(line, target, result)
    }

    /// All are read before any is driven.
    fn many_ands(&mut self, line: Line<'_>, wires: &[u64]) -> Result<(), ImportError> {
        let count = wires.len() / 3;
        let (operands, targets) = wires.split_at(2 * count);
        let operands: Vec<Literal> =
            operands.iter().map(|&wire| self.read(line, wire)).collect::<Result<_, _>>()?;
        targets.iter().enumerate().try_for_each(|(gate, &target)| {
            let result = self.netlist.and(operands[gate], operands[count + gate]);
            self.drive(line, target, result)
        })
    }

    #[inline]
    fn driver(&self, wire: u64) -> Option<Literal> {
        let driver = match usize::try_from(wire).ok().and_then(|wire| self.near.get(wire)) {
            Some(&driver) => Some(driver).filter(|&driver| driver != UNDRIVEN),
            None => self.far.get(&wire).copied(),
        };
        driver
            .or_else(|| (wire < self.netlist.inputs().into()).then(|| Literal::input(wire as u32)))
    }

    #[inline]
    fn read(&self, line: Line<'_>, wire: u64) -> Result<Literal, ImportError> {
        self.driver(wire).ok_or_else(|| match wire < self.wires {
            true => line
                .error(format!("wire {wire} is read before anything drives it"))
                .help("put each gate after those that it reads; the inputs are the first wires"),
            false => self.no_such_wire(line, wire),
        })
    }

    #[inline]
    fn drive(&mut self, line: Line<'_>, wire: u64, driver: Literal) -> Result<(), ImportError> {
        match usize::try_from(wire).ok().and_then(|wire| self.near.get_mut(wire)) {
            Some(place) => *place = driver,
            None if wire < self.wires => _ = self.far.insert(wire, driver),
            None => return Err(self.no_such_wire(line, wire)),
        }
        if self.netlist.gates().len().max(self.far.len()) > limits::CIRCUIT_GATES {
            let message = format!("the circuit has more than {} gates", limits::CIRCUIT_GATES);
            return Err(line.error(message).help("cut it into smaller ones, and call each"));
        }
        Ok(())
    }

    #[cold]
    fn no_such_wire(&self, line: Line<'_>, wire: u64) -> ImportError {
        line.error(format!("there is no wire {wire}: the header counts {}", self.wires))
            .help("wires are numbered from 0")
    }
}

#[cold]
fn misshapen(line: Line<'_>, name: &[u8], kind: Kind) -> ImportError {
    let form = match kind {
        Kind::Xor | Kind::And | Kind::Or => "`2 1`, two wires to read, and one to drive",
        Kind::Not | Kind::Copy => "`1 1`, a wire to read, and one to drive",
        Kind::Constant => "`1 1`, the constant 0 or 1, and a wire to drive",
        Kind::ManyAnds => "2n and n, then n left wires, n right ones, and n to drive",
    };
    line.error(format!("the counts or the wires of this {} are wrong", shown(name)))
        .help(format!("it takes {form}"))
}
