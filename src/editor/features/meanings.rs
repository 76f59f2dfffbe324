//! What instructions, directives and symbols mean, in the words of hovers and completions.

use crate::editor::workspace::Assembly;
use crate::isa::Mnemonic;
use crate::isa::Region;
use crate::program::{SymbolId, SymbolKind};
use crate::syntax::Directive;

/// The effect as a formula, and in words.
pub fn instruction(mnemonic: Mnemonic) -> (&'static str, &'static str) {
    (mnemonic.entry().effect, mnemonic.entry().help)
}

/// An example, and what it does.
pub fn directive(directive: Directive) -> (&'static str, &'static str) {
    match directive {
        Directive::Input => (".input a, v[8]", "Declares inputs. They are read-only."),
        Directive::Output => (".output g, s[8]", "Declares outputs. They start at 0."),
        Directive::Data => {
            (".data t, one = 1, k[4] = {1, 2, 3}", "Declares scratch memory. Missing values are 0.")
        }
        Directive::Persist => (
            ".persist total = 0, db[1024]",
            "Declares memory that the programs of a chain hand on.",
        ),
        Directive::Const => (".const N = 4 * 4", "Names a constant, which is used as `#N`."),
        Directive::Width => (".width 32", "Sets the bits in a word: 8, 16, 32 (default) or 64."),
        Directive::MaxCost => (
            ".maxcost 600",
            "Sets the budget: the most instructions a run may execute. The object grows with it.",
        ),
        Directive::Macro => (
            ".macro name a, b",
            "Starts a macro, which is used as `name x, #3`. Its labels are local to each use.",
        ),
        Directive::For => (
            ".for i, 0, N",
            "Repeats its body for each `i` from 0 to `N - 1`. A fourth value is the step.",
        ),
        Directive::EndFor => (".endfor", "Ends the body of a `.for`."),
        Directive::If => (".if N > 4", "Assembles what follows only if the constant is not 0."),
        Directive::Else => (".else", "Starts what is assembled if the condition is 0."),
        Directive::EndIf => (".endif", "Ends an `.if`."),
        Directive::EndMacro => (".endm", "Ends a macro."),
        Directive::Include => {
            (".include \"file.s\"", "Includes a file, once. Its name is relative to this file.")
        }
    }
}

/// A symbol's declaration, with its length or its value worked out.
pub fn signature(assembly: &Assembly, id: SymbolId) -> String {
    let symbol = assembly.symbol(id);
    let name = &symbol.name;
    match &symbol.kind {
        SymbolKind::Label => format!("{name}:"),
        SymbolKind::Cell { region, shape, .. } => {
            let directive = match region {
                Region::Input => ".input",
                Region::Output => ".output",
                Region::Data => ".data",
                Region::Persist => ".persist",
            };
            match shape {
                Some(shape) => format!("{directive} {}", shape.declaration(name)),
                _ => format!("{directive} {name}"),
            }
        }
        SymbolKind::Constant { value: Some(value) } => format!(".const {name} = {value}"),
        SymbolKind::Constant { value: None } => format!(".const {name}"),
        SymbolKind::Macro { .. } => {
            let later = assembly.loaded.symbols[id as usize + 1..].iter();
            let parameters = later.take_while(|it| it.kind == SymbolKind::Parameter);
            let parameters: Vec<_> = parameters.map(|it| it.name.as_str()).collect();
            format!(".macro {name} {}", parameters.join(", ")).trim_end().to_owned()
        }
        SymbolKind::Counter { .. } => format!(".for {name}"),
        SymbolKind::Parameter => name.clone(),
    }
}
