//! What an expression can stand for, and the arithmetic of constants.

use crate::isa::InstructionIndex;

/// A variable's position in declaration order.
pub type VariableId = u32;

/// It names variables, not addresses, since the lengths of arrays are values too.
#[derive(Clone, Copy)]
pub enum Value {
    Number(i128),
    /// A number that was written with `#`.
    Immediate(i128),
    Label(InstructionIndex),
    /// A cell, if the variable is a scalar or an element is given; otherwise a whole array.
    Cells(Cells),
    /// `i + offset`, which only an index can be.
    Shifted(Cells, i64),
    /// `array[i + offset]`.
    Indexed {
        array: VariableId,
        index: Cells,
        offset: i64,
    },
    /// Its error has been reported, and nothing more is said about what uses it.
    Faulty,
}

impl Value {
    pub fn whole(variable: VariableId) -> Value {
        Value::Cells(Cells { variable, element: None })
    }
}

#[derive(Clone, Copy)]
pub struct Cells {
    pub variable: VariableId,
    /// Not yet checked against the array's length.
    pub element: Option<i64>,
}

/// What a place in the source calls for. It decides what is suggested for an undeclared name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Read,
    Written,
    Array,
    Constant,
    Target,
}
