//! The one definition of what each operation computes. The interpreter and constant folding both
//! use it.

use crate::machine::Width;

/// `r = r op x`. A name that ends in `U` reads both as unsigned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    And,
    Or,
    Xor,
    Shl,
    Shr,
    Sar,
    Rol,
    Ror,
    MulH,
    MulHU,
    DivU,
    ModU,
    Seq,
    Slt,
    SltU,
    Min,
    Max,
    MinU,
    MaxU,
}

impl BinaryOp {
    /// Whether an operand of zero traps.
    pub fn divides(self) -> bool {
        matches!(self, BinaryOp::Div | BinaryOp::Mod | BinaryOp::DivU | BinaryOp::ModU)
    }

    /// `left op right`, or `None` for a division by zero.
    #[inline]
    pub fn apply(self, width: Width, left: u64, right: u64) -> Option<u64> {
        let bits = u64::from(width.bits());
        let (count, opposite_count) = (right % bits, right.wrapping_neg() % bits);
        let (signed_left, signed_right) = (width.signed(left), width.signed(right));
        let word = match self {
            _ if self.divides() && right == 0 => return None,
            BinaryOp::Add => left.wrapping_add(right),
            BinaryOp::Sub => left.wrapping_sub(right),
            BinaryOp::Mul => left.wrapping_mul(right),
            BinaryOp::Div => signed_left.wrapping_div(signed_right) as u64,
            BinaryOp::Mod => signed_left.wrapping_rem(signed_right) as u64,
            BinaryOp::And => left & right,
            BinaryOp::Or => left | right,
            BinaryOp::Xor => left ^ right,
            BinaryOp::Shl => left << count,
            BinaryOp::Shr => left >> count,
            BinaryOp::Sar => (signed_left >> count) as u64,
            BinaryOp::Rol => left << count | left >> opposite_count,
            BinaryOp::Ror => left >> count | left << opposite_count,
            BinaryOp::MulH => ((i128::from(signed_left) * i128::from(signed_right)) >> bits) as u64,
            BinaryOp::MulHU => ((u128::from(left) * u128::from(right)) >> bits) as u64,
            BinaryOp::DivU => left / right,
            BinaryOp::ModU => left % right,
            BinaryOp::Seq => (left == right).into(),
            BinaryOp::Slt => (signed_left < signed_right).into(),
            BinaryOp::SltU => (left < right).into(),
            BinaryOp::Min => signed_left.min(signed_right) as u64,
            BinaryOp::Max => signed_left.max(signed_right) as u64,
            BinaryOp::MinU => left.min(right),
            BinaryOp::MaxU => left.max(right),
        };
        Some(word & width.mask())
    }
}

/// `r = op r`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    Neg,
    Not,
    Abs,
    Clz,
    Ctz,
    Popcnt,
}

impl UnaryOp {
    #[inline]
    pub fn apply(self, width: Width, word: u64) -> u64 {
        let result = match self {
            UnaryOp::Neg => word.wrapping_neg(),
            UnaryOp::Not => !word,
            UnaryOp::Abs => width.signed(word).unsigned_abs(),
            UnaryOp::Clz => (word.leading_zeros() + width.bits() - u64::BITS).into(),
            UnaryOp::Ctz => word.trailing_zeros().min(width.bits()).into(),
            UnaryOp::Popcnt => word.count_ones().into(),
        };
        result & width.mask()
    }
}

/// A test of the accumulator alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    Zero,
    NonZero,
    Negative,
}

impl Condition {
    #[inline]
    pub fn holds(self, width: Width, accumulator: u64) -> bool {
        self.against_zero().holds(width, accumulator, 0)
    }

    /// The same test, as a comparison with 0.
    #[inline]
    pub fn against_zero(self) -> Comparison {
        match self {
            Condition::Zero => Comparison::Eq,
            Condition::NonZero => Comparison::Ne,
            Condition::Negative => Comparison::Lt,
        }
    }
}

/// A test of the accumulator against an operand. It is exact: nothing wraps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    LtU,
    LeU,
    GtU,
    GeU,
}

impl Comparison {
    #[inline]
    pub fn holds(self, width: Width, left: u64, right: u64) -> bool {
        match self {
            Comparison::Eq => left == right,
            Comparison::Ne => left != right,
            Comparison::Lt => width.signed(left) < width.signed(right),
            Comparison::Le => width.signed(left) <= width.signed(right),
            Comparison::Gt => width.signed(left) > width.signed(right),
            Comparison::Ge => width.signed(left) >= width.signed(right),
            Comparison::LtU => left < right,
            Comparison::LeU => left <= right,
            Comparison::GtU => left > right,
            Comparison::GeU => left >= right,
        }
    }

    /// The comparison that holds just if this one does not.
    pub fn opposite(self) -> Comparison {
        use Comparison::*;
        match self {
            Eq => Ne,
            Ne => Eq,
            Lt => Ge,
            Ge => Lt,
            Le => Gt,
            Gt => Le,
            LtU => GeU,
            GeU => LtU,
            LeU => GtU,
            GtU => LeU,
        }
    }

    /// The same comparison, for the operands in the other order.
    pub fn mirrored(self) -> Comparison {
        use Comparison::*;
        match self {
            Eq | Ne => self,
            Lt => Gt,
            Gt => Lt,
            Le => Ge,
            Ge => Le,
            LtU => GtU,
            GtU => LtU,
            LeU => GeU,
            GeU => LeU,
        }
    }

    /// The signs of the comparison, and of its opposite.
    pub fn signs(self) -> [&'static str; 2] {
        match self {
            Comparison::Eq => ["=", "≠"],
            Comparison::Ne => ["≠", "="],
            Comparison::Lt | Comparison::LtU => ["<", "≥"],
            Comparison::Le | Comparison::LeU => ["≤", ">"],
            Comparison::Gt | Comparison::GtU => [">", "≤"],
            Comparison::Ge | Comparison::GeU => ["≥", "<"],
        }
    }
}

/// How a word lies in a byte array: little-endian, in 1, 2, 4 or 8 bytes that are at most W bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Access {
    pub bytes: u8,
    /// Whether a load extends the sign. Otherwise it extends with zeros.
    pub is_signed: bool,
}

impl Access {
    /// The word that a load makes of `bytes`, which come lowest first.
    #[inline]
    pub fn join(self, width: Width, bytes: impl DoubleEndedIterator<Item = u8>) -> u64 {
        let word = bytes.rfold(0, |word, byte| word << 8 | u64::from(byte));
        let spare = 64 - 8 * self.bytes;
        if self.is_signed { ((word << spare) as i64 >> spare) as u64 & width.mask() } else { word }
    }
}
