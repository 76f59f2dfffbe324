//! The error for an instruction with too few or too many operands.

use crate::isa::Mnemonic;
use crate::syntax::tree::{Name, Operand, Tree};
use crate::syntax::{Code, Diagnostic};

pub fn instruction_operand_count(
    name: Name,
    mnemonic: Mnemonic,
    operands: &[Operand],
    tree: &Tree,
) -> Diagnostic {
    let written = &tree.names[name.id];
    let error = |span, message: String| Diagnostic::new(Code::OperandCount, span, message);
    let wanted = mnemonic.operands().len();
    let usage = format!("write it like `{}`", mnemonic.usage(written));
    let Some(first_extra) = operands.get(wanted) else {
        let needed = match mnemonic {
            Mnemonic::Select => "two operands",
            Mnemonic::Gates => "three arrays",
            Mnemonic::Compare(_) => "an operand and a label",
            _ => "an operand",
        };
        let error = error(name.span, format!("`{written}` needs {needed}")).help(usage);
        return match mnemonic {
            Mnemonic::Compare(_) => {
                error.help(format!("to test the accumulator alone, write `{written} #0, label`"))
            }
            _ => error,
        };
    };
    let extra = first_extra.span.to(operands[operands.len() - 1].span);
    let given = operands.len();
    match wanted {
        0 if !matches!(mnemonic, Mnemonic::Transform(_)) => error(
            extra,
            format!("`{written}` takes no operand"),
        )
        .guess("remove it", name.span.after().to(extra), ""),
        0 => error(extra, format!("`{written}` takes no operand"))
            .help(format!("it works on the accumulator: `LOAD x`, `{written}`, `STORE x`")),
        1 => error(extra, format!("`{written}` takes one operand, not {given}"))
            .help("every instruction works on the accumulator: `LOAD a`, `ADD b`, `STORE sum`"),
        3 => error(extra, format!("`{written}` takes three arrays, not {given}")).help(usage),
        _ if mnemonic == Mnemonic::Select => {
            error(extra, format!("`{written}` takes two operands, not {given}"))
                .help(format!("the accumulator is its condition: {usage}"))
        }
        _ => {
            error(extra, format!("`{written}` takes an operand and a label, not {given} operands"))
                .help(format!("it compares the accumulator with its operand: {usage}"))
        }
    }
}
