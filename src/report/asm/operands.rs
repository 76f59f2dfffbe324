//! Operands and formulas, as a source has them.

use super::names::Names;
use crate::isa::{Formula, Index, Loop, Operand, Operator, Place, Term};
use crate::program::Program;

#[derive(Clone, Copy)]
pub struct Operands<'a> {
    pub program: &'a Program,
    pub names: &'a Names,
}

impl Operands<'_> {
    pub fn header(self, Loop { depth, from, to, step }: &Loop) -> String {
        let bounds =
            [from, to].into_iter().chain(Some(step).filter(|&it| *it != Formula::Number(1)));
        let bounds = Vec::from_iter(bounds.map(|bound| self.formula(bound)));
        format!(".for {}, {}", self.names.counter(*depth), bounds.join(", "))
    }

    pub fn operand(self, operand: &Operand) -> String {
        let width = self.program.width;
        match operand {
            Operand::Immediate(word) => format!("#{}", width.signed(*word)),
            // A `~` leaves ones above the word, which only its own spelling excuses.
            Operand::Counted(formula) if has_xor(formula) => {
                format!("#{} & {:#X}", self.factor(formula), width.mask())
            }
            Operand::Counted(formula) => format!("#{}", self.formula(formula)),
            Operand::Place(place) => self.place(place),
        }
    }

    pub fn place(self, place: &Place) -> String {
        let variables = &self.program.variables;
        let number = variables.partition_point(|it| it.address <= place.variable_address()) - 1;
        let name = self.names.variables[number].as_ref().expect("an instruction uses it");
        match place {
            Place::Cell(address, _) => {
                variables[number].shape.element(name, *address - variables[number].address)
            }
            Place::Element(element) => {
                let indices = element.indices.iter().map(|it| format!("[{}]", self.index(it)));
                indices.fold(name.clone(), |text, index| text + &index)
            }
        }
    }

    /// The row that starts at `first`.
    pub fn row(self, first: &Place) -> String {
        self.place(first).strip_suffix("[0]").expect("it is the first of its row").to_owned()
    }

    fn index(self, Index { offset, terms, .. }: &Index) -> String {
        let term = |Term { coefficient, source }: &Term| match coefficient {
            Formula::Number(1) => self.place(source),
            _ => format!("{} * {}", self.factor(coefficient), self.place(source)),
        };
        let sum = Vec::from_iter(terms.iter().map(term)).join(" + ");
        match offset {
            _ if terms.is_empty() => self.formula(offset),
            Formula::Number(0) => sum,
            _ => format!("{sum} + {}", self.factor(offset)),
        }
    }

    fn formula(self, formula: &Formula) -> String {
        match formula {
            Formula::Number(number) if number.unsigned_abs() <= u64::MAX.into() => {
                number.to_string()
            }
            // No literal has more than 64 bits.
            Formula::Number(number) => format!("(({} << 64) + {})", number >> 64, *number as u64),
            Formula::Counter(depth) => self.names.counter(*depth),
            Formula::Binary(operator, sides) => {
                format!("{} {} {}", self.factor(&sides[0]), operator.sign(), self.factor(&sides[1]))
            }
        }
    }

    fn factor(self, formula: &Formula) -> String {
        match formula {
            Formula::Binary(..) => format!("({})", self.formula(formula)),
            Formula::Number(_) | Formula::Counter(_) => self.formula(formula),
        }
    }
}

fn has_xor(formula: &Formula) -> bool {
    match formula {
        Formula::Binary(operator, sides) => *operator == Operator::Xor || sides.iter().any(has_xor),
        Formula::Number(_) | Formula::Counter(_) => false,
    }
}
