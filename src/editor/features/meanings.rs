//! What instructions, directives and symbols mean, in the words of hovers and completions.

use crate::analysis::Method;
use crate::editor::workspace::Assembly;
use crate::isa::Mnemonic;
use crate::isa::Region;
use crate::machine::{Form, Type};
use crate::program::{SymbolId, SymbolKind};
use crate::syntax::{Directive, Function, Span, Token, tokens};
use crate::text::shortened;

/// The effect as a formula, and in words.
pub fn instruction(mnemonic: Mnemonic) -> (&'static str, &'static str) {
    (mnemonic.entry().effect, mnemonic.entry().help)
}

/// An example, and what it does.
pub fn directive(directive: Directive) -> (&'static str, &'static str) {
    match directive {
        Directive::Input => (".input a, v[8]: u8", "Declares inputs. They are read-only."),
        Directive::Output => (".output g, s[8]", "Declares outputs. They start at 0."),
        Directive::Data => {
            (".data t, one = 1, k[4] = {1, 2, 3}", "Declares scratch memory. Missing values are 0.")
        }
        Directive::Persist => (
            ".persist total = 0, db[1024]",
            "Declares memory that the programs of a chain hand on.",
        ),
        Directive::Init => (
            ".init m[16] = {1, 2, 3}",
            "Gives starting values to part of an array, from this element on.",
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
        Directive::Import => (
            ".import name, \"library.wasm\"",
            "Names a WebAssembly export, a TensorFlow Lite model or a Bristol circuit, for `CALL name, arguments`.",
        ),
        Directive::Compact => {
            (".compact", "Makes a response carry each output in its type's bytes, not in a word's.")
        }
        Directive::EndMacro => (".endm", "Ends a macro."),
        Directive::Include => {
            (".include \"file.s\"", "Includes a file, once. Its name is relative to this file.")
        }
    }
}

/// An example of a function, and what it does.
pub fn function(function: Function) -> (&'static str, &'static str) {
    match function {
        Function::Len => ("len(v)", "The length of an array, or of a row of one, as a constant."),
        Function::Fill => (".data v[8] = fill(7)", "Gives every element one starting value."),
        Function::File => (
            ".data w[4][8] = file(\"w.npy\")",
            "Reads starting values in any input format. The name is relative to this file.",
        ),
    }
}

/// What a method does, in the words of the language reference.
pub fn method(method: Method) -> &'static str {
    match method {
        Method::Wiring => "Moves, flips or XORs labels, with no rows.",
        Method::Gates => "A Boolean circuit, with a row for each AND gate.",
        Method::Check => "Leaves for a trap, since a divisor or an index may be bad.",
        Method::Branch => "Opens one of two ways. The object holds both.",
        Method::Merge => "Moves a word that differs between the ways to labels that they share.",
        Method::PackedMerge => "A merge with several bits to a label, which pays for many ways.",
        Method::OneHot => "Loads a constant, for about a row for each bit of the index.",
        Method::Pages => "Loads a constant from a long array, of which a run opens one page.",
        Method::Table => "Loads a variable, from a table with an entry for each element.",
        Method::PackedTable => "A table with several bits to a label.",
        Method::Multiplexers => "Stores with a choice for each element that is still needed.",
        Method::Spread => "Stores by loading the old element, and spreading the change over all.",
        Method::TableDivision => "Divides by a constant, several bits at a time.",
        Method::Lift => "Turns bits into a number, on which sums are free.",
        Method::Sum => "Adds numbers, or multiplies one by a constant, with no rows.",
        Method::Product => "Multiplies a number by the bits of another word.",
        Method::Split => "Turns a number back into bits.",
        Method::Rank => "Counts the constants that are at most a word or a sum, in one step.",
    }
}

pub fn of_type(ty: Type) -> String {
    match ty.form {
        Form::Integer => {}
        Form::Float => return "Holds the bits of a float, and is read and printed as one.".into(),
        Form::Hex => return "Unsigned. An array is read and printed as one number in hex.".into(),
    }
    let least = if ty.signed { -(1i128 << (ty.bits - 1)) } else { 0 };
    let greatest = least + i128::from(ty.mask());
    format!("Holds {least} to {greatest}. A store keeps the low bits that fit.")
}

/// A symbol's declaration, with its length or its value worked out.
pub fn signature(assembly: &Assembly, id: SymbolId) -> String {
    let symbol = assembly.symbol(id);
    let name = &symbol.name;
    match &symbol.kind {
        SymbolKind::Label => format!("{name}:"),
        SymbolKind::Import => {
            let source = &assembly.loaded.sources[symbol.definition.file];
            let rest = Span { end: source.text.len() as u32, ..symbol.definition };
            format!(".import {}", statement_from(assembly, rest))
        }
        SymbolKind::Cell { region, shape, ty } => {
            let directive = match region {
                Region::Input => ".input",
                Region::Output => ".output",
                Region::Data => ".data",
                Region::Persist => ".persist",
            };
            let declared = shape.as_ref().map_or(name.clone(), |shape| shape.declaration(name));
            let ty = ty.map(|ty| format!(": {ty}")).unwrap_or_default();
            format!("{directive} {declared}{ty}")
        }
        SymbolKind::Constant { value: Some(value) } => format!(".const {name} = {value}"),
        SymbolKind::Constant { value: None } => format!(".const {name}"),
        SymbolKind::Macro { .. } => {
            let later = assembly.loaded.symbols[id as usize + 1..].iter();
            let parameters = later.take_while(|it| it.kind == SymbolKind::Parameter);
            let parameters: Vec<_> = parameters.map(|it| it.name.as_str()).collect();
            format!(".macro {name} {}", parameters.join(", ")).trim_end().to_owned()
        }
        SymbolKind::Counter { extent } => statement_from(assembly, *extent),
        SymbolKind::Parameter => name.clone(),
    }
}

/// The first line of `extent`, without its comment.
fn statement_from(assembly: &Assembly, extent: Span) -> String {
    const LONGEST: usize = 120;
    let line = tokens(assembly.text(extent), extent.file, extent.start)
        .take_while(|(token, _)| !matches!(token, Token::Comment | Token::EndOfLine));
    let end = line.last().map_or(extent.start, |(_, span)| span.end);
    shortened(&assembly.text(Span { end, ..extent }).replace('\t', " "), LONGEST)
}

#[test]
fn the_reference_explains_each_method_in_the_same_words() {
    let reference = include_str!("../../../docs/language.md");
    for it in Method::ALL {
        let row = format!("| `{}` | {} |", it.name(), method(it));
        assert!(reference.contains(&row), "{row}");
    }
}
