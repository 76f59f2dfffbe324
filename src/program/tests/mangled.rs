//! Whatever is done to a source, its diagnostics can be shown and its program, if any, can be run.

use super::loaded;
use crate::program::Interpreter;
use crate::report::diagnostics::{Form, render};
use crate::syntax::tokens;
use fastrand::Rng;

const SOURCE: &str = "\
.width 8\n.const N = 2 * (1 + 1)\n.input a, v[N]\n.output y\n.data i, k[2] = {1,\n-2}
.macro step x, to\n.data t\n.const M = N\nhere: ADD x\nJMPN here\nSTORE t\nJMPZ to\n.endm
.macro mark name\nname: step #1, name\n.endm
LOAD v[i+1]\nstep k[a], end\nmark loop\nSTORE y\nJMPN loop\nend: HALT\n";

const STRAYS: &str =
    "\n # /* * \" ' é：\u{1b} { } [ ] = : .macro .endm .include .x WORD DAT EQU LOADI 0x ~ 9";

#[test]
fn a_mangled_source_never_panics() {
    let words: Vec<_> = tokens(SOURCE, 0, 0).map(|(_, span)| &SOURCE[span.range()]).collect();
    let pool: Vec<_> = words.iter().copied().chain(STRAYS.split(' ')).collect();
    let mut random = Rng::with_seed(1);
    let mut programs = 0;
    for _ in 0..4000 {
        let mut mangled = words.clone();
        for _ in 0..random.usize(1..6) {
            let at = random.usize(..mangled.len());
            let replacement = (0..random.usize(..3)).map(|_| pool[random.usize(..pool.len())]);
            mangled.splice(at..at + at % 2, replacement.collect::<Vec<_>>());
        }
        let text = mangled.join(if random.u8(..8) == 0 { "" } else { " " });
        let loaded = loaded(&text);
        let has_errors = loaded.diagnostics.iter().any(|diagnostic| diagnostic.is_error());
        assert_eq!(loaded.program.is_none(), has_errors, "{text}");
        for form in [Form::Human, Form::Short, Form::Json] {
            let shown = render(&loaded.diagnostics, &loaded.sources, form, false);
            assert!(shown.chars().all(|c| c == '\n' || !c.is_control()), "{text}");
        }
        for suggestion in loaded.diagnostics.iter().flat_map(|it| &it.suggestions) {
            assert!(text.get(suggestion.span.range()).is_some(), "{text}");
        }
        if let Some(program) = loaded.program {
            let words = program.interface().inputs.iter().map(|it| it.shape.words()).sum::<u32>();
            let input = vec![0; words as usize];
            assert!(Interpreter::new(&program, &input).run(Some(100)).cost <= 100);
            programs += 1;
        }
    }
    assert!(programs > 20, "only {programs} sources were left whole");
}
