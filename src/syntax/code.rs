//! The stable code of each kind of diagnostic. `docs/diagnostics.md` explains them to users.

use std::fmt;

/// A code keeps its number for ever. Those above 100 are warnings, and are shown from `W001`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Code {
    UnreadableFile = 1,
    StrayCharacter = 2,
    MalformedNumber = 3,
    Syntax = 4,
    UnknownInstruction = 5,
    UnknownDirective = 6,
    ForeignHabit = 7,
    MissingColon = 8,
    OperandCount = 9,
    Undeclared = 10,
    Duplicate = 11,
    BareNumber = 12,
    WrongKind = 13,
    StoreToInput = 14,
    IndexOutOfRange = 15,
    UnsupportedIndex = 16,
    DoesNotFit = 17,
    Arithmetic = 18,
    CyclicConstant = 19,
    BadDeclaration = 20,
    BadSetting = 21,
    BadMacro = 22,
    RecursiveMacro = 23,
    RunsPastEnd = 24,
    Limit = 25,
    ObjectTooLarge = 26,
    TooMuchUnrolling = 27,
    OpenLoopInChain = 28,
    Trap = 29,
    BadBlock = 30,
    OutsideLoop = 31,
    BadStep = 32,
    BadImport = 33,
    BadCall = 34,

    Internal = 99,

    Unreachable = 101,
    Unused = 102,
    OutputNeverWritten = 103,
    AccumulatorUnset = 104,
    EndlessLoop = 105,
    NoBudget = 106,
    NeverHalts = 107,
    IndexTooNarrow = 108,
    ComparisonWraps = 109,
    IncludeDropped = 110,
    NoLaps = 111,
    LooseAccents = 112,
    WidePointer = 113,
}

const WARNINGS_FROM: u8 = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

impl Code {
    pub fn severity(self) -> Severity {
        if self as u8 > WARNINGS_FROM { Severity::Warning } else { Severity::Error }
    }

    /// What is written under the span of a diagnostic that has no label of its own.
    pub fn label(self) -> &'static str {
        match self {
            Code::UnreadableFile => "cannot be read",
            Code::StrayCharacter | Code::Syntax => "not expected here",
            Code::MalformedNumber => "not a number",
            Code::UnknownInstruction | Code::UnknownDirective => "unknown",
            Code::ForeignHabit => "written differently in VRAM",
            Code::MissingColon => "a colon belongs after this",
            Code::OperandCount => "wrong number of operands",
            Code::Undeclared => "not found in the program",
            Code::BareNumber => "a number needs `#`",
            Code::StoreToInput => "written here",
            Code::IndexOutOfRange | Code::DoesNotFit => "out of range",
            Code::Arithmetic => "has no value",
            Code::RecursiveMacro => "used while it is being expanded",
            Code::Limit => "the limit is passed here",
            Code::BadImport => "imported here",
            Code::Unused => "declared here",
            _ => "not allowed here",
        }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.severity() {
            Severity::Error => write!(formatter, "E{:03}", *self as u8),
            Severity::Warning => write!(formatter, "W{:03}", *self as u8 - WARNINGS_FROM),
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
        })
    }
}
