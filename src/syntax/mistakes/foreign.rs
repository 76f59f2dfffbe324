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
        "ADDU" | "ADDQ" | "ADDL" => Renamed("ADD"),
        "SUBU" | "SUBQ" | "SUBL" => Renamed("SUB"),
        "MPY" | "IMUL" => Renamed("MUL"),
        "SMULH" => Renamed("MULH"),
        "UMULH" => Renamed("MULHU"),
        "IDIV" | "SDIV" => Renamed("DIV"),
        "UDIV" => Renamed("DIVU"),
        "REM" | "SREM" => Renamed("MOD"),
        "REMU" | "UREM" | "UMOD" => Renamed("MODU"),
        "ORR" | "ORA" | "IOR" => Renamed("OR"),
        "EOR" => Renamed("XOR"),
        "LSL" | "SLL" | "SAL" | "ASL" => Renamed("SHL"),
        "LSR" | "SRL" | "LSHR" => Renamed("SHR"),
        "ASR" | "SRA" | "ASHR" => Renamed("SAR"),
        "ROTL" => Renamed("ROL"),
        "ROTR" => Renamed("ROR"),
        "SMIN" => Renamed("MIN"),
        "SMAX" => Renamed("MAX"),
        "UMIN" => Renamed("MINU"),
        "UMAX" => Renamed("MAXU"),
        "COM" | "CPL" | "CMA" | "INV" => Renamed("NOT"),
        "JUMP" | "BRA" | "BR" | "GOTO" => Renamed("JMP"),
        "JZ" | "BRZ" | "BZ" | "JZERO" | "JUMPZ" | "JE" | "BEQ" | "BEQZ" => Renamed("JMPZ"),
        "JNZ" | "BNE" | "BNZ" | "BNEZ" | "JUMPNZ" => Renamed("JMPNZ"),
        "JN" | "BRN" | "JNEG" | "JUMPN" | "JS" | "BMI" | "BLTZ" => Renamed("JMPN"),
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
        "SLLI" => Immediate("SHL"),
        "SRLI" => Immediate("SHR"),
        "SRAI" => Immediate("SAR"),
        "SLTI" => Immediate("SLT"),
        "SLTIU" => Immediate("SLTU"),
        "BRP" | "BPL" | "JNS" | "BGEZ" => {
            Advice("`JGE #0, label` jumps unless the accumulator is negative")
        }
        "JMPP" | "JP" | "JPOS" | "JGTZ" | "BGTZ" => {
            Advice("`JGT #0, label` jumps if the accumulator is positive")
        }
        "BLEZ" => Advice("`JLE #0, label` jumps unless the accumulator is positive"),
        "JL" | "BLT" | "JNGE" => Advice("`JLT x, label` jumps if the accumulator is less than `x`"),
        "JG" | "BGT" | "JNLE" => {
            Advice("`JGT x, label` jumps if the accumulator is greater than `x`")
        }
        "BLE" | "JNG" => Advice("`JLE x, label` jumps if the accumulator is at most `x`"),
        "BGE" | "JNL" => Advice("`JGE x, label` jumps if the accumulator is at least `x`"),
        "JB" | "BLO" | "BLTU" => Advice("`JLTU x, label` jumps if the accumulator is below `x`"),
        "JA" | "BHI" | "BGTU" => Advice("`JGTU x, label` jumps if the accumulator is above `x`"),
        "JBE" | "BLS" | "BLEU" => {
            Advice("`JLEU x, label` jumps unless the accumulator is above `x`")
        }
        "JAE" | "BHS" | "BGEU" => {
            Advice("`JGEU x, label` jumps unless the accumulator is below `x`")
        }
        "ADC" | "ADDC" | "SBB" | "SBC" | "SUBC" | "JC" | "JNC" | "BCC" | "BCS" | "RCL" | "RCR"
        | "CLC" | "SEC" => Advice(
            "there is no carry flag: after `ADD x`, `SLTU x` gives the carry; `SLTU x` in place of `SUB x` gives the borrow",
        ),
        "JO" | "JNO" | "BVS" | "BVC" => {
            Advice("there is no overflow flag: `JLT` and its kin compare without overflow")
        }
        "SNE" => Advice("there is none: `SEQ x`, then `XOR #1`"),
        "SGE" => Advice("there is none: `SLT x`, then `XOR #1`"),
        "SGT" | "SLE" => {
            Advice("there is none: swap the two for `SLT`, whose opposite is `XOR #1` after it")
        }
        "NAND" | "NOR" | "XNOR" => Advice("there is none: `AND`, `OR` or `XOR`, then `NOT`"),
        "LOOP" | "DJNZ" | "DBRA" => Advice("a counted loop runs from `.for i, 0, N` to `.endfor`"),
        "PUSH" | "POP" => {
            Advice("there is no stack: keep one in an array, with a cell as its index")
        }
        "SWAP" | "XCHG" => Advice("there is none: keep one of the two in a `.data` cell meanwhile"),
        "LEA" => Advice("there are no addresses: index an array, like `v[i + 1]`"),
        "INC" => Advice("`ADD #1` adds one to the accumulator"),
        "DEC" => Advice("`SUB #1` takes one from the accumulator"),
        "CLR" | "CLEAR" => Advice("`LOAD #0` clears the accumulator"),
        "CMP" => Advice("there are no flags: compare and jump in one, like `JLT x, label`"),
        "MOV" | "MOVE" | "COPY" => Advice("copy through the accumulator: `LOAD from`, `STORE to`"),
        "JSR" | "JAL" | "BL" | "BSR" => Renamed("CALL"),
        "RTS" | "RETURN" => Renamed("RET"),
        "LZCNT" => Renamed("CLZ"),
        "TZCNT" => Renamed("CTZ"),
        "CPOP" | "POPCOUNT" => Renamed("POPCNT"),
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
        ".byte" => "declare a byte with `.data x: u8 = 5`",
        ".word" | ".long" | ".space" | ".var" => "declare a cell with `.data x = 5`",
        ".end" | ".endmacro" | ".end_macro" | ".mend" => {
            "a macro ends with `.endm`, and the source needs no closing line"
        }
        ".rept" | ".repeat" | ".rep" | ".irp" | ".loop" | ".times" => {
            "a counted loop starts like `.for i, 0, N`"
        }
        ".endr" | ".endrep" | ".endrepeat" | ".endloop" | ".next" => "a `.for` ends with `.endfor`",
        ".while" | ".endw" | ".break" | ".continue" => {
            "there is none: jump to a label, within a `.for` to bound the laps"
        }
        ".ifdef" | ".ifndef" => {
            "there is none: give a `.const` a default, test it with `.if`, and set it with `-D`"
        }
        ".elif" | ".elseif" => "there is none: put an `.if` within the `.else`",
        ".ifeq" | ".ifne" => "compare in the condition, like `.if N == 0`",
        ".fi" | ".endc" => "an `.if` ends with `.endif`",
        ".ascii" | ".asciz" | ".string" | ".stringz" => {
            "declare a text like `.data s[]: u8 = \"text\"`"
        }
        ".incbin" => "read starting values like `.data t[]: u8 = file(\"t.bin\")`",
        ".fill" | ".zero" | ".skip" => "declare an array like `.data v[8] = fill(7)`",
        ".align" | ".p2align" | ".balign" | ".bss" | ".rodata" | ".extern" => NO_SECTIONS,
        _ => return None,
    })
}
