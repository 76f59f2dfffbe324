//! `--emit dot`: the control-flow graph, with each basic block's source text.

use std::ops::Range;

use super::{instruction, place, place_of, source_line};
use crate::isa::{Instruction, InstructionIndex, LoopPart};
use crate::limits;
use crate::program::Program;
use crate::text::printable;

pub fn dot(program: &Program) -> String {
    let mut lines = vec![
        "digraph program {".to_owned(),
        format!("  label={} labelloc=t fontname=Helvetica", string(&printable(&program.files[0]))),
        "  node [shape=box fontname=Courier fontsize=11]".to_owned(),
        "  edge [fontname=Helvetica fontsize=10]".to_owned(),
        "  entry [shape=point]".to_owned(),
        "  entry -> b0".to_owned(),
    ];
    for block in program.basic_blocks() {
        let (name, last) = (format!("b{}", block.start.0), InstructionIndex(block.end.0 - 1));
        let ends_run = matches!(program[last], Instruction::Halt | Instruction::Trap);
        let border = if ends_run { " peripheries=2" } else { "" };
        let text = label(program, block.start.index()..block.end.index());
        lines.push(format!("  {name} [label={text}{border}]"));
        let mut conditions = conditions(&program[last]).into_iter().flatten();
        for target in program[last].successors(last) {
            let label =
                conditions.next().map(|it| format!(" [label=\" {it}\"]")).unwrap_or_default();
            // Only code that cannot be reached may run past the end.
            if target.index() < program.instructions.len() {
                lines.push(format!("  {name} -> b{}{label}", target.0));
            }
        }
    }
    lines.join("\n") + "\n}\n"
}

/// When an instruction with two successors goes to each.
fn conditions(instruction: &Instruction) -> Option<[String; 2]> {
    let ([holds, fails], operand) = match instruction {
        Instruction::Branch(condition, _) => (condition.against_zero().signs(), "0"),
        Instruction::Compare(comparison, ..) => (comparison.signs(), "operand"),
        Instruction::Loop(LoopPart::Test { .. }, _) => return Some(["lap".into(), "done".into()]),
        Instruction::Call(_) => return Some(["returned".into(), "call".into()]),
        _ => return None,
    };
    Some([fails, holds].map(|sign| format!("r {sign} {operand}")))
}

/// Graphviz limits the length of a string, so each line is one of its own.
fn label(program: &Program, block: Range<usize>) -> String {
    let half = limits::DOT_BLOCK_LINES / 2;
    let left_out = block.start + half..block.end.saturating_sub(half);
    let (mut texts, mut file) = (Vec::new(), 0);
    for at in block {
        let line = program.lines[at];
        if left_out.contains(&at) {
            texts.extend((at == left_out.start).then(|| format!("     … {} more", left_out.len())));
            continue;
        }
        let at = InstructionIndex(at as u32);
        if program.origins.imported(at).is_some() {
            texts.extend(texts.is_empty().then(|| place_of(program, at)));
            texts.push(format!("     {}", instruction(program, at, limits::DOT_LINE_CHARACTERS)));
            continue;
        }
        if std::mem::replace(&mut file, line.file) != line.file {
            texts.push(place(program, line));
        }
        let text = source_line(program, line, limits::DOT_LINE_CHARACTERS);
        texts.push(format!("{:>3}  {text}", line.line));
    }
    let left_aligned = |text: &String| format!("\"{}\\l\"", escaped(text));
    texts.iter().map(left_aligned).collect::<Vec<_>>().join("\n    + ")
}

fn string(text: &str) -> String {
    format!("\"{}\"", escaped(text))
}

/// Graphviz reads backslash codes and HTML entities even in a plain string.
fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
