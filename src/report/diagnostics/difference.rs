//! The error for a plan that does not compute what its program says.

use crate::analysis::Difference;
use crate::isa::Region;
use crate::limits;
use crate::program::Program;
use crate::syntax::{Code, Diagnostic};

pub fn difference(program: &Program, difference: &Difference) -> Diagnostic {
    let mut error = Diagnostic::new(Code::Internal, None, Difference::MESSAGE);
    let regions = [
        ("they differ on the input", Region::Input, &difference.input),
        ("with the persistent memory", Region::Persist, &difference.persistent),
    ];
    for (lead, region, words) in regions.into_iter().filter(|(.., words)| !words.is_empty()) {
        error = error.help(format!("{lead} {}", assignments(program, region, words)));
    }
    error
}

/// As `--set` takes them.
fn assignments(program: &Program, region: Region, words: &[u64]) -> String {
    let mut shown = words.iter().take(limits::SHOWN_INPUT_WORDS).copied();
    let assignments = program.variables_in(region).map_while(|variable| {
        let value =
            |word| variable.ty.map_or(program.width.signed(word).into(), |ty| ty.value(word));
        let words = shown.by_ref().take(variable.shape.words() as usize);
        let values = Vec::from_iter(words.map(|word| value(word).to_string()));
        (!values.is_empty()).then(|| format!("{}={}", variable.name, values.join(",")))
    });
    let cut = (words.len() > limits::SHOWN_INPUT_WORDS).then(|| "...".to_owned());
    Vec::from_iter(assignments.chain(cut)).join(" ")
}
