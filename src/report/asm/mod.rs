//! `--emit asm`: the program as one source, with its macros expanded and its imports translated.
//!
//! It assembles to the same instructions, but for those that no path reaches.

mod circuits;
mod data;
mod names;
mod operands;

use crate::isa::{Instruction, InstructionIndex, LoopPart, Mnemonic};
use crate::program::{Imported, Program, reachable};
use crate::text::printable;
use names::Names;
use operands::Operands;

const INDENT: &str = "        ";

pub fn asm(program: &Program) -> String {
    let kept = kept_instructions(program);
    let names = Names::of(program, &kept);
    let mut text = format!(".width  {}\n", program.width.bits());
    text.extend(program.max_cost.map(|budget| format!(".maxcost {budget}\n")));
    text.extend(program.compact.then_some(".compact\n"));
    for (variable, name) in program.variables.iter().zip(&names.variables) {
        text.extend(name.as_ref().map(|name| data::declaration(program.width, variable, name)));
    }
    text += &names.circuits.declarations();
    text.push('\n');

    let (spell, mut previous) = (Operands { program, names: &names }, None::<Imported>);
    for at in kept {
        let imported = program.origins.imported(at);
        if let Some(now) = imported
            && previous
                .is_none_or(|it| (it.file, it.part, it.line) != (now.file, now.part, now.line))
        {
            text += &format!("; {}\n", printable(&now.to_string()));
        }
        previous = imported;
        text.extend(names.label(at).map(|label| label + ":\n"));
        let Some(statement) = statement(spell, &program[at]) else { continue };
        let reason = imported.and_then(|it| it.reason).map(|it| format!("  ; {}", printable(it)));
        text.extend([statement, reason.unwrap_or_default(), "\n".to_owned()]);
    }
    text
}

/// The instructions that a path reaches, and the end of each loop that one enters.
fn kept_instructions(program: &Program) -> Vec<InstructionIndex> {
    let is_reached = reachable(&program.instructions);
    let is_kept = |&at: &InstructionIndex| match program[at] {
        Instruction::Loop(LoopPart::Next { head }, _) => is_reached[head.index()],
        _ => is_reached[at.index()],
    };
    (0..is_reached.len() as u32).map(InstructionIndex).filter(is_kept).collect()
}

/// The line for an instruction. The test of a loop has none besides its `.for`.
fn statement(spell: Operands, instruction: &Instruction) -> Option<String> {
    let mnemonic = match *instruction {
        Instruction::Loop(LoopPart::Enter, ref bounds) => return Some(spell.header(bounds)),
        Instruction::Loop(LoopPart::Test { .. }, _) => return None,
        Instruction::Loop(LoopPart::Next { .. }, _) => return Some(".endfor".to_owned()),
        Instruction::Load(_) => Mnemonic::Load,
        Instruction::Store(_) => Mnemonic::Store,
        Instruction::Compute(operation, _) => Mnemonic::Compute(operation),
        Instruction::Transform(operation) => Mnemonic::Transform(operation),
        Instruction::Jump(_) => Mnemonic::Jump,
        Instruction::Branch(condition, _) => Mnemonic::Branch(condition),
        Instruction::Compare(comparison, ..) => Mnemonic::Compare(comparison),
        Instruction::Halt => Mnemonic::Halt,
        Instruction::Call(_) => Mnemonic::Call,
        Instruction::Return => Mnemonic::Return,
        Instruction::Trap => Mnemonic::Trap,
        Instruction::Select(_) => Mnemonic::Select,
        Instruction::LoadBytes(access, _) => Mnemonic::LoadBytes(access),
        Instruction::StoreBytes(access, _) => Mnemonic::StoreBytes(access),
        Instruction::Rank { .. } => Mnemonic::Rank,
        Instruction::Gates(_) => Mnemonic::Gates,
    };
    let mut operands: Vec<_> = match instruction {
        Instruction::Rank { first, .. } => vec![spell.row(first)],
        Instruction::Gates(call) => {
            let [inputs, outputs] = call.arrays.each_ref().map(|first| spell.row(first));
            vec![spell.names.circuits.name(&call.list), inputs, outputs]
        }
        _ if instruction.sources().is_empty() => {
            instruction.places().map(|place| spell.place(place)).collect()
        }
        _ => instruction.sources().iter().map(|source| spell.operand(source)).collect(),
    };
    operands.extend(instruction.target().and_then(|target| spell.names.label(target)));
    let line = format!("{INDENT}{} {}", mnemonic.entry().spelling, operands.join(", "));
    Some(line.trim_end().to_owned())
}
