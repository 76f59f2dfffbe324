//! The width, the budget, and each variable's address, length and starting values.

use super::Resolver;
use super::expand::DeclaredVariable;
use crate::interface::Shape;
use crate::isa::Address;
use crate::isa::Region;
use crate::limits;
use crate::machine::Width;
use crate::program::origin::ScopeId;
use crate::program::{SymbolKind, Variable};
use crate::syntax::tree::{Expression, Initial};
use crate::syntax::{Code, Diagnostic, Span};
use crate::text::counted;
use std::mem;

pub struct Layout {
    pub width: Width,
    pub max_cost: Option<u64>,
    /// In declaration order. `None` after an error in its length.
    pub variables: Vec<Option<Variable>>,
}

/// Words declared so far.
#[derive(Default)]
struct Totals {
    memory: u32,
    input: u32,
    output: u32,
}

impl Resolver<'_> {
    pub(super) fn lay_out(&mut self) -> Layout {
        let widths = mem::take(&mut self.expansion.widths);
        let parse_width = |bits: i128| Width::from_bits(bits.try_into().ok()?);
        let width = self.setting("width", &widths, parse_width, "the width is 8, 16, 32 or 64");
        // After an error in the width, the widest one adds no errors of its own.
        let width = width.unwrap_or(if widths.is_empty() { Width::default() } else { Width::W64 });

        let budgets = mem::take(&mut self.expansion.budgets);
        self.origins.budget = budgets.first().map(|(budget, _)| budget.span);
        let remedy = "the budget is a number of instructions, from 0 to 2^64 - 1";
        let max_cost = self.setting("budget", &budgets, |cost| cost.try_into().ok(), remedy);

        let mut totals = Totals::default();
        let variables = (0..self.expansion.variables.len())
            .map(|id| self.variable(self.expansion.variables[id], width, &mut totals))
            .collect();
        Layout { width, max_cost, variables }
    }

    /// A setting may be repeated, as by an included file, but only with the same value.
    fn setting<T>(
        &mut self,
        noun: &str,
        all: &[(Expression, ScopeId)],
        parse: impl Fn(i128) -> Option<T>,
        remedy: &str,
    ) -> Option<T> {
        let mut first = None;
        for &(expression, scope) in all {
            let Some(value) = self.constant(expression, scope) else { continue };
            let error = |message| Diagnostic::new(Code::BadSetting, expression.span, message);
            if parse(value).is_none() {
                self.report(scope, error(format!("the {noun} cannot be {value}")).help(remedy));
                continue;
            }
            let &mut (earlier, span) = first.get_or_insert((value, expression.span));
            if earlier != value {
                let error = error(format!("the {noun} is set to both {earlier} and {value}"));
                self.report(scope, error.related(span, "it is first set here").help("remove one"));
            }
        }
        first.and_then(|(value, _)| parse(value))
    }

    fn variable(
        &mut self,
        declared: DeclaredVariable,
        width: Width,
        totals: &mut Totals,
    ) -> Option<Variable> {
        let DeclaredVariable { name, region, declaration, scope } = declared;
        let address = Address(totals.memory);
        let shape = self.shape(declared, totals);
        let initial = declaration.initial.as_ref().map_or(Vec::new(), |initial| {
            self.check_initial(declared, initial, shape.as_ref());
            let word = |&value: &Expression| {
                let number = self.constant(value, scope)?;
                self.word(number, width, value.span, scope)
            };
            initial.values.iter().filter_map(word).collect()
        });
        if let Some(binding) = self.names.globals.get(&name.id) {
            let symbol = &mut self.symbols[binding.symbol as usize];
            if symbol.definition == name.span {
                symbol.kind = SymbolKind::Cell { region, shape: shape.clone(), ty: None };
            }
        }
        Some(Variable {
            name: self.tree.names[name.id].to_owned(),
            region,
            address,
            shape: shape?,
            ty: None,
            initial,
            fill: 0,
        })
    }

    fn shape(&mut self, declared: DeclaredVariable, totals: &mut Totals) -> Option<Shape> {
        let DeclaredVariable { name, region, declaration, scope } = declared;
        let span = declaration.length.map_or(name.span, |length| length.span);
        let words = declaration.length.map_or(Some(1), |length| self.constant(length, scope))?;
        if words < 1 {
            let message = format!("an array cannot have {words} words");
            let error = Diagnostic::new(Code::BadDeclaration, span, message);
            self.report(scope, error.help("give it a length of at least 1"));
            return None;
        }
        let in_region = match region {
            Region::Input => Some((&mut totals.input, limits::INPUT_WORDS, "input")),
            Region::Output => Some((&mut totals.output, limits::OUTPUT_WORDS, "output")),
            Region::Data | Region::Persist => None,
        };
        for (total, limit, noun) in
            in_region.into_iter().chain([(&mut totals.memory, limits::MEMORY_WORDS, "memory")])
        {
            if words > (limit - *total).into() {
                let message = format!("the program has more than {limit} words of {noun}");
                let error = Diagnostic::new(Code::Limit, span, message);
                self.report(scope, error.help("make its arrays shorter"));
                return None;
            }
            *total += words as u32;
        }
        Some(declaration.length.map_or(Shape::SCALAR, |_| Shape::new([words as u32])))
    }

    fn check_initial(
        &mut self,
        declared: DeclaredVariable,
        initial: &Initial,
        shape: Option<&Shape>,
    ) {
        let (name, count) = (&self.tree.names[declared.name.id], initial.values.len());
        let error = |span, message: String| Diagnostic::new(Code::BadDeclaration, span, message);
        let error = match (declared.region, shape.map(Shape::lengths)) {
            (Region::Input, _) => {
                error(initial.span, format!("the input `{name}` cannot have a starting value"))
                    .help("give its value when the program is run, or declare it with `.data`")
            }
            (Region::Output, _) => {
                error(initial.span, format!("the output `{name}` cannot have a starting value"))
                    .help("an output starts at 0: `STORE` the value in it")
            }
            (_, Some([])) if initial.braced => {
                let length = format!("[{}]", count.max(1));
                error(initial.span, format!("`{name}` is one cell, but it is given a list")).guess(
                    format!("make it an array: `{name}{length}`"),
                    declared.declaration.name.span.after(),
                    length,
                )
            }
            (_, Some([_])) if !initial.braced => {
                let list = format!("{{{}}}", self.sources.text(initial.span));
                error(initial.span, format!("`{name}` is an array, but it is given one value"))
                    .guess("put its first values in braces; the others are 0", initial.span, list)
            }
            (_, Some(&[length])) if count > length as usize => {
                let words = counted(length, "word");
                error(
                    initial.values[length as usize].span,
                    format!("`{name}` has {words}, but {count} values"),
                )
                .label("the first one too many")
                .help(format!("remove some, or declare it as `{name}[{count}]`"))
            }
            _ => return,
        };
        self.report(declared.scope, error);
    }

    /// The word for `number`, if it fits.
    pub(super) fn word(
        &mut self,
        number: i128,
        width: Width,
        span: Span,
        scope: ScopeId,
    ) -> Option<u64> {
        let word = width.fit(number);
        if word.is_none() && !self.diagnostics.is_full() {
            let (bits, least, most) = (width.bits(), width.signed(width.sign_bit()), width.mask());
            let wider = if width == Width::W64 { "" } else { "set a larger `.width`, or " };
            let error = Diagnostic::new(
                Code::DoesNotFit,
                span,
                format!("{number} does not fit in {bits} bits"),
            )
            .label(format!("a word holds {least} to {most}"))
            .help(format!("{wider}keep only its low bits with `& {most:#X}`"));
            self.report(scope, error);
        }
        word
    }
}
