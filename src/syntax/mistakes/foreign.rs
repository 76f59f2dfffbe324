//! The words of other assemblers, and what they are here.

/// What to write for another assembler's mnemonic.
#[derive(Clone, Copy)]
pub enum Equivalent {
    Renamed(&'static str),
    /// This instruction, with `#` before its operand.
    Immediate(&'static str),
    /// No one instruction does it.
    Advice(&'static str),
}

pub fn mnemonic(word: &str) -> Option<Equivalent> {
    use Equivalent::{Advice, Immediate, Renamed};
    Some(match word.to_ascii_uppercase().as_str() {
        "LDA" | "LD" | "LOD" | "LDR" | "LW" => Renamed("LOAD"),
        "STA" | "STO" | "ST" | "STR" | "SW" => Renamed("STORE"),
        "SUBT" => Renamed("SUB"),
        "MPY" | "IMUL" => Renamed("MUL"),
        "IDIV" => Renamed("DIV"),
        "REM" => Renamed("MOD"),
        "EOR" => Renamed("XOR"),
        "LSL" | "SLL" => Renamed("SHL"),
        "LSR" | "SRL" => Renamed("SHR"),
        "JUMP" | "BRA" | "BR" | "GOTO" => Renamed("JMP"),
        "JZ" | "BRZ" | "BZ" | "JZERO" | "JUMPZ" | "JEQ" | "JE" | "BEQ" => Renamed("JMPZ"),
        "JN" | "BRN" | "JNEG" | "JUMPN" | "JS" | "JLT" | "BMI" => Renamed("JMPN"),
        "HLT" | "STOP" | "STP" | "COB" | "EXIT" => Renamed("HALT"),
        "LOADI" | "LDI" | "LI" | "LDC" | "LOADC" => Immediate("LOAD"),
        "ADDI" => Immediate("ADD"),
        "SUBI" => Immediate("SUB"),
        "MULI" | "MULTI" => Immediate("MUL"),
        "DIVI" => Immediate("DIV"),
        "MODI" => Immediate("MOD"),
        "ANDI" => Immediate("AND"),
        "ORI" => Immediate("OR"),
        "XORI" => Immediate("XOR"),
        "INP" | "IN" | "INPUT" | "READ" => {
            Advice("inputs are cells: declare one with `.input x`, and read it with `LOAD x`")
        }
        "OUT" | "OUTPUT" | "WRITE" | "PRINT" => {
            Advice("outputs are cells: declare one with `.output y`, and write it with `STORE y`")
        }
        "JNZ" | "BNE" | "BNZ" => Renamed("JMPNZ"),
        "BRP" | "BPL" => Advice("`JGE #0, label` jumps unless the accumulator is negative"),
        "JMPP" | "JP" | "JPOS" | "JGTZ" => {
            Advice("`JGT #0, label` jumps if the accumulator is positive")
        }
        "INC" => Advice("`ADD #1` adds one to the accumulator"),
        "DEC" => Advice("`SUB #1` takes one from the accumulator"),
        "NEG" => Advice("`MUL #-1` negates the accumulator"),
        "NOT" => Advice("`XOR #-1` inverts the accumulator"),
        "CLR" | "CLEAR" => Advice("`LOAD #0` clears the accumulator"),
        "CMP" => Advice("compare with `SUB`, then `JMPZ` or `JMPN`"),
        "MOV" | "MOVE" | "COPY" => Advice("copy through the accumulator: `LOAD from`, `STORE to`"),
        "CALL" | "RET" | "JSR" => Advice("there is no stack: share code with `.macro`"),
        "NOP" => Advice("remove it: a label may stand alone"),
        "END" => Advice("a run ends at `HALT`, and the source needs no closing line"),
        "ORG" | "SECTION" => Advice(NO_SECTIONS),
        _ => return None,
    })
}

pub fn takes_no_operand(word: &str) -> bool {
    matches!(mnemonic(word), Some(Equivalent::Renamed("HALT")))
        || ["END", "OUT", "RET"].iter().any(|known| known.eq_ignore_ascii_case(word))
}

pub const NO_SECTIONS: &str =
    "remove it: there are no sections or addresses, and a run starts at the first instruction";

/// What another assembler's declaring word sets aside.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Declares {
    /// Cells with the values that follow.
    Values,
    /// As many cells as the number that follows.
    Space,
    Constant,
}

pub fn declaring_word(word: &str) -> Option<Declares> {
    Some(match word.trim_start_matches('.').to_ascii_uppercase().as_str() {
        "WORD" | "DAT" | "DATA" | "CONST" | "DW" | "DD" | "DB" | "DC" | "BYTE" | "LONG" | "INT"
        | "FILL" | "VAR" => Declares::Values,
        "SPACE" | "RESW" | "DS" | "BLOCK" | "BLKW" => Declares::Space,
        "EQU" | "=" => Declares::Constant,
        _ => return None,
    })
}

pub fn directive_advice(directive: &str) -> Option<&'static str> {
    Some(match directive.to_ascii_lowercase().as_str() {
        ".text" | ".code" | ".section" | ".org" | ".orig" | ".global" | ".globl" => NO_SECTIONS,
        ".equ" | ".set" | ".define" => "name a constant with `.const N = 5`",
        ".word" | ".byte" | ".long" | ".space" | ".var" => "declare a cell with `.data x = 5`",
        ".end" | ".endmacro" | ".end_macro" | ".mend" => {
            "a macro ends with `.endm`, and the source needs no closing line"
        }
        ".rept" | ".repeat" => "write a counted loop: it is unrolled, and its counter is free",
        _ => return None,
    })
}
