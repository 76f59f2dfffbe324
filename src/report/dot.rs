//! `--emit dot`: the control-flow graph, with each basic block's source text.

use std::ops::Range;

use super::{place, source_line};
use crate::limits;
use crate::program::{Condition, Instruction, Program};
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
    for block in blocks(program) {
        let (name, last) = (format!("b{}", block.start), program.instructions[block.end - 1]);
        let border = if last == Instruction::Halt { " peripheries=2" } else { "" };
        lines.push(format!("  {name} [label={}{border}]", label(program, block.clone())));
        // Only code that cannot be reached may run past the end.
        let exists = |(target, _): &(usize, _)| *target < program.instructions.len();
        for (target, condition) in edges(last, block.end).into_iter().filter(exists) {
            let label = condition.map(|text| format!(" [label=\" {text}\"]")).unwrap_or_default();
            lines.push(format!("  {name} -> b{target}{label}"));
        }
    }
    lines.join("\n") + "\n}\n"
}

fn blocks(program: &Program) -> Vec<Range<usize>> {
    let count = program.instructions.len();
    let mut starts = vec![0, count];
    for (at, instruction) in program.instructions.iter().enumerate() {
        match *instruction {
            Instruction::Jump(target) | Instruction::Branch(_, target) => {
                starts.extend([target as usize, at + 1]);
            }
            Instruction::Halt => starts.push(at + 1),
            _ => {}
        }
    }
    starts.sort_unstable();
    starts.dedup();
    starts.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

fn edges(last: Instruction, next: usize) -> Vec<(usize, Option<&'static str>)> {
    match last {
        Instruction::Halt => Vec::new(),
        Instruction::Jump(target) => vec![(target as usize, None)],
        Instruction::Branch(condition, target) => {
            let (holds, fails) = match condition {
                Condition::Zero => ("r = 0", "r ≠ 0"),
                Condition::Negative => ("r < 0", "r ≥ 0"),
            };
            vec![(next, Some(fails)), (target as usize, Some(holds))]
        }
        _ => vec![(next, None)],
    }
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
