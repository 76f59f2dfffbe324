//! Subroutines for what the instruction set lacks. Each is one use of a macro in `routines/`.

use wasmparser::Operator;

const BULK: &str = include_str!("routines/bulk.inc");
const FLOATS: &str = concat!(
    include_str!("routines/float_parts.inc"),
    include_str!("routines/float_arithmetic.inc"),
    include_str!("routines/float_comparison.inc"),
    include_str!("routines/float_conversion.inc"),
);

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Routine {
    /// What reports call it, such as `f64.add`.
    pub name: String,
    pub macro_use: String,
    /// The text that defines its macro.
    pub library: Library,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Library {
    Bulk,
    Floats,
}

impl Library {
    pub fn text(self) -> &'static str {
        match self {
            Library::Bulk => BULK,
            Library::Floats => FLOATS,
        }
    }
}

impl Routine {
    pub fn bulk(name: String, macro_use: String) -> Routine {
        Routine { name, macro_use, library: Library::Bulk }
    }

    pub fn label(&self) -> String {
        self.name.replace(['.', ' '], "_")
    }
}

/// An instruction on floats that a routine does.
pub struct FloatOperation {
    pub routine: Routine,
    pub operands: usize,
    /// Whether it traps if its routine says that the result does not fit.
    pub traps: bool,
}

/// The bits of its exponent, and of its fraction.
#[derive(Clone, Copy)]
struct Format(u32, u32);

const F32: Format = Format(8, 23);
const F64: Format = Format(11, 52);

/// Its bits, and whether it is signed.
#[derive(Clone, Copy)]
struct Integer(u32, bool);

const S32: Integer = Integer(32, true);
const U32: Integer = Integer(32, false);
const S64: Integer = Integer(64, true);
const U64: Integer = Integer(64, false);

impl FloatOperation {
    #[rustfmt::skip]
    pub fn of(operator: &Operator) -> Option<FloatOperation> {
        use Operator::*;
        let unary = |format: Format, name| format.operation(name, 1);
        let binary = |format: Format, name| format.operation(name, 2);
        let trapping = |format: Format, to| FloatOperation { traps: true, ..format.truncation(to) };
        Some(match operator {
            F32Add => binary(F32, "add"),             F64Add => binary(F64, "add"),
            F32Sub => binary(F32, "sub"),             F64Sub => binary(F64, "sub"),
            F32Mul => binary(F32, "mul"),             F64Mul => binary(F64, "mul"),
            F32Div => binary(F32, "div"),             F64Div => binary(F64, "div"),
            F32Min => binary(F32, "min"),             F64Min => binary(F64, "min"),
            F32Max => binary(F32, "max"),             F64Max => binary(F64, "max"),
            F32Eq => binary(F32, "eq"),               F64Eq => binary(F64, "eq"),
            F32Ne => binary(F32, "ne"),               F64Ne => binary(F64, "ne"),
            F32Lt => binary(F32, "lt"),               F64Lt => binary(F64, "lt"),
            F32Gt => binary(F32, "gt"),               F64Gt => binary(F64, "gt"),
            F32Le => binary(F32, "le"),               F64Le => binary(F64, "le"),
            F32Ge => binary(F32, "ge"),               F64Ge => binary(F64, "ge"),
            F32Sqrt => unary(F32, "sqrt"),            F64Sqrt => unary(F64, "sqrt"),
            F32Ceil => unary(F32, "ceil"),            F64Ceil => unary(F64, "ceil"),
            F32Floor => unary(F32, "floor"),          F64Floor => unary(F64, "floor"),
            F32Trunc => unary(F32, "trunc"),          F64Trunc => unary(F64, "trunc"),
            F32Nearest => unary(F32, "nearest"),      F64Nearest => unary(F64, "nearest"),
            F32ConvertI32S => F32.conversion(S32),    F64ConvertI32S => F64.conversion(S32),
            F32ConvertI32U => F32.conversion(U32),    F64ConvertI32U => F64.conversion(U32),
            F32ConvertI64S => F32.conversion(S64),    F64ConvertI64S => F64.conversion(S64),
            F32ConvertI64U => F32.conversion(U64),    F64ConvertI64U => F64.conversion(U64),
            I32TruncSatF32S => F32.truncation(S32),   I32TruncSatF64S => F64.truncation(S32),
            I32TruncSatF32U => F32.truncation(U32),   I32TruncSatF64U => F64.truncation(U32),
            I64TruncSatF32S => F32.truncation(S64),   I64TruncSatF64S => F64.truncation(S64),
            I64TruncSatF32U => F32.truncation(U64),   I64TruncSatF64U => F64.truncation(U64),
            I32TruncF32S => trapping(F32, S32),       I32TruncF64S => trapping(F64, S32),
            I32TruncF32U => trapping(F32, U32),       I32TruncF64U => trapping(F64, U32),
            I64TruncF32S => trapping(F32, S64),       I64TruncF64S => trapping(F64, S64),
            I64TruncF32U => trapping(F32, U64),       I64TruncF64U => trapping(F64, U64),
            F32DemoteF64 => F32.resizing("demote", F64),
            F64PromoteF32 => F64.resizing("promote", F32),
            _ => return None,
        })
    }
}

impl Format {
    fn bits(self) -> u32 {
        1 + self.0 + self.1
    }

    /// `head` is a macro's name, and its arguments before those of this format.
    fn routine(self, name: String, head: String, operands: usize) -> FloatOperation {
        let macro_use = format!("{head} {}, {}", self.0, self.1);
        let routine = Routine { name, macro_use, library: Library::Floats };
        FloatOperation { routine, operands, traps: false }
    }

    fn operation(self, name: &str, operands: usize) -> FloatOperation {
        self.routine(format!("f{}.{name}", self.bits()), format!("float_{name}"), operands)
    }

    fn conversion(self, from: Integer) -> FloatOperation {
        let name = format!("f{}.convert_i{}_{}", self.bits(), from.0, from.suffix());
        self.routine(name, format!("float_from_integer {}, {},", from.0, u8::from(from.1)), 1)
    }

    fn truncation(self, to: Integer) -> FloatOperation {
        let name = format!("i{}.trunc_f{}_{}", to.0, self.bits(), to.suffix());
        self.routine(name, format!("float_to_integer {}, {},", to.0, u8::from(to.1)), 1)
    }

    fn resizing(self, verb: &str, from: Format) -> FloatOperation {
        let name = format!("f{}.{verb}_f{}", self.bits(), from.bits());
        self.routine(name, format!("float_from_float {}, {},", from.0, from.1), 1)
    }
}

impl Integer {
    fn suffix(self) -> char {
        if self.1 { 's' } else { 'u' }
    }
}
