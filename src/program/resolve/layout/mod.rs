//! The width, the budget, and each variable's address, shape and type.

mod data_files;
mod floats;
mod initial;
mod patches;
mod places;

use super::evaluate::Evaluator;
use super::expand::Expansion;
use super::table::DeclaredVariable;
use crate::interface::Dimensions;
use crate::isa::{Address, Region};
use crate::limits;
use crate::machine::{Type, Width};
use crate::program::origin::ScopeId;
use crate::program::{FileReader, Finder, SymbolKind, Variable};
use crate::syntax::tree::{Expression, Length, Name, Tree};
use crate::syntax::{Code, Diagnostic, Sources, Span};
use data_files::DataFiles;
use initial::{Start, Target, too_much};
use std::path::PathBuf;

pub struct Layout {
    pub width: Width,
    pub max_cost: Option<u64>,
    /// The variables in declaration order. `None` after an error in one's length.
    pub variables: Vec<Option<Variable>>,
    /// The files that starting values were read from.
    pub data_files: Vec<PathBuf>,
}

impl Layout {
    /// The variable that holds the word at `address`, in a program without errors.
    pub fn variable_at(&self, address: Address) -> &Variable {
        let starts_by = |it: &Option<Variable>| it.as_ref().is_some_and(|it| it.address <= address);
        let variable = &self.variables[self.variables.partition_point(starts_by) - 1];
        variable.as_ref().expect("only an error leaves a variable out")
    }
}

struct Placer<'a, 'p> {
    tree: &'a Tree,
    sources: &'a Sources,
    evaluator: Evaluator<'a, 'p>,
    files: &'p dyn FileReader,
    finder: Finder<'p>,
    data_files: DataFiles,
}

/// Words declared so far.
#[derive(Default)]
struct Totals {
    memory: u32,
    input: u32,
    output: u32,
    is_full: bool,
}

/// `default_width` is that of a program that sets none.
pub fn lay_out<'p>(
    evaluator: Evaluator<'_, 'p>,
    expansion: &Expansion,
    files: &'p dyn FileReader,
    default_width: Width,
) -> Layout {
    let (tree, sources) = (evaluator.table.tree, evaluator.table.sources);
    let (finder, data_files) = (Finder::new(files), DataFiles::default());
    Placer { tree, sources, evaluator, files, finder, data_files }.lay_out(expansion, default_width)
}

impl Placer<'_, '_> {
    fn report(&mut self, scope: ScopeId, diagnostic: Diagnostic) {
        self.evaluator.reporter.report(scope, diagnostic);
    }

    fn lay_out(mut self, expansion: &Expansion, default_width: Width) -> Layout {
        let Expansion { widths, budgets, inits, .. } = expansion;
        let parse_width = |bits: i128| Width::from_bits(bits.try_into().ok()?);
        let width = self.setting("width", widths, parse_width, "the width is 8, 16, 32 or 64");
        // After an error in the width, the widest one adds no errors of its own.
        let width = width.unwrap_or(if widths.is_empty() { default_width } else { Width::W64 });

        self.evaluator.reporter.origins.budget = budgets.first().map(|(budget, _)| budget.span);
        let remedy = "the budget is a number of instructions, from 0 to 2^64 - 1";
        let max_cost = self.setting("budget", budgets, |cost| cost.try_into().ok(), remedy);

        let mut totals = Totals::default();
        let variables: Vec<_> = (0..self.evaluator.table.variables.len())
            .map(|id| self.variable(self.evaluator.table.variables[id], width, &mut totals))
            .collect();
        self.check_type_runs(&variables, Region::Input, "inputs");
        self.check_type_runs(&variables, Region::Output, "outputs");
        let data_files = std::mem::take(&mut self.data_files.paths);
        let mut layout = Layout { width, max_cost, variables, data_files };
        // They apply in order, after the declarations' own values.
        for &(init, scope) in inits {
            self.apply_init(init, scope, &mut layout);
        }
        layout
    }

    /// A key has room for so many changes of type.
    fn check_type_runs(&mut self, variables: &[Option<Variable>], region: Region, noun: &str) {
        let all = variables
            .iter()
            .zip(&self.evaluator.table.variables)
            .filter(|(_, it)| it.region == region);
        let mut runs: Vec<_> = all
            .filter_map(|(variable, declared)| Some((variable.as_ref()?.ty, *declared)))
            .collect();
        runs.dedup_by_key(|(ty, _)| *ty);
        if let Some((_, declared)) = runs.get(limits::TYPE_RUNS) {
            let message =
                format!("the {noun} form more than {} runs of one type", limits::TYPE_RUNS);
            let error = Diagnostic::new(Code::Limit, declared.name.span, message);
            self.report(declared.scope, error.help("declare those of one type next to each other"));
        }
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
            let Some(value) = self.evaluator.constant(expression, scope) else { continue };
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
        let ty = declaration.ty.and_then(|ty| self.cell_type(ty, width, scope));
        let (address, contents) =
            (Address(totals.memory), self.contents(declared, width, ty, totals));
        let shape = contents.as_ref().map(|(shape, _)| shape.clone());
        if let Some(binding) = self.evaluator.table.scopes.globals.get(&name.id) {
            let symbol = &mut self.evaluator.table.symbols[binding.symbol as usize];
            if symbol.definition == name.span {
                symbol.kind = SymbolKind::Cell { region, shape: shape.clone(), ty };
            }
        }
        self.evaluator.table.shapes.push(shape);
        let ((shape, Start { words, fill }), name) =
            (contents?, self.tree.names[name.id].to_owned());
        let is_imported = !self.sources.is_written(declaration.name.span.file);
        Some(Variable { name, is_imported, region, address, shape, ty, initial: words, fill })
    }

    fn cell_type(&mut self, name: Name, width: Width, scope: ScopeId) -> Option<Type> {
        let (written, most) = (&self.tree.names[name.id], width.bits());
        let (message, remedy) = match Type::parse(written) {
            Some(ty) if u32::from(ty.bits) <= most => return Some(ty),
            Some(Type { bits, .. }) => (
                format!("`{written}` is wider than a word of {most} bits"),
                format!("set `.width {}`, or choose a narrower type", bits.next_power_of_two()),
            ),
            None => (
                format!("there is no type `{written}`"),
                format!(
                    "the types are `u1` to `u{most}`, the signed `i1` to `i{most}`, `f32`, `f64`, and `hex1` to `hex{most}`"
                ),
            ),
        };
        self.report(scope, Diagnostic::new(Code::BadDeclaration, name.span, message).help(remedy));
        None
    }

    /// A variable's dimensions and starting values. `None` after an error in its dimensions.
    fn contents(
        &mut self,
        declared: DeclaredVariable,
        width: Width,
        ty: Option<Type>,
        totals: &mut Totals,
    ) -> Option<(Dimensions, Start)> {
        let (lengths, initial) =
            (&declared.declaration.lengths, declared.declaration.initial.as_ref());
        let is_open =
            lengths.first().is_some_and(|first| first.value.is_none()) && initial.is_some();
        let span = lengths
            .first()
            .map_or(declared.name.span, |first| first.value.map_or(first.span, |it| it.span));
        let written = self.written_shape(&lengths[usize::from(is_open)..], declared.scope)?;
        let target = Target { declared, width, ty, shape: &written, is_open };
        if !is_open {
            self.reserve(declared, written.words().into(), span, totals)?;
            let start = initial.and_then(|initial| self.start_of(target, initial));
            return Some((written, start.unwrap_or_default()));
        }
        // Once memory has run out, no further list is worth padding, and no file worth reading.
        let start = self.start_of(target, initial.filter(|_| !totals.is_full)?)?;
        let rows = start.words.len().div_ceil(written.words() as usize) as u32;
        self.length(rows.into(), span, declared.scope)?;
        self.reserve(declared, u64::from(rows) * u64::from(written.words()), span, totals)?;
        Some((Dimensions::new([&[rows], written.lengths()].concat()), start))
    }

    fn written_shape(&mut self, written: &[Length], scope: ScopeId) -> Option<Dimensions> {
        let (mut lengths, mut words) = (Vec::new(), 1);
        for &Length { span, value } in written {
            let error = match value {
                _ if lengths.len() == limits::DIMENSIONS => {
                    let message = format!("an array has more than {} dimensions", limits::DIMENSIONS);
                    Diagnostic::new(Code::Limit, span, message).help("join some of them into one")
                }
                None => Diagnostic::new(Code::BadDeclaration, span, "nothing gives this length")
                    .help("write the array's length between the brackets; only the first may follow from starting values"),
                Some(value) => {
                    let length = self.evaluator.constant(value, scope)?;
                    words = self.length(length, value.span, scope)?.saturating_mul(words);
                    if words <= limits::MEMORY_WORDS.into() {
                        lengths.push(length as u32);
                        continue;
                    }
                    too_much("memory", limits::MEMORY_WORDS, value.span)
                }
            };
            self.report(scope, error);
            return None;
        }
        Some(Dimensions::new(lengths))
    }

    fn length(&mut self, length: i128, span: Span, scope: ScopeId) -> Option<i128> {
        if length < 1 {
            let error = Diagnostic::new(
                Code::BadDeclaration,
                span,
                format!("an array cannot have {length} words"),
            );
            self.report(scope, error.help("give it a length of at least 1"));
        }
        (length >= 1).then_some(length)
    }

    fn reserve(
        &mut self,
        declared: DeclaredVariable,
        words: u64,
        span: Span,
        totals: &mut Totals,
    ) -> Option<()> {
        let in_region = match declared.region {
            Region::Input => Some((&mut totals.input, limits::INPUT_WORDS, "input")),
            Region::Output => Some((&mut totals.output, limits::OUTPUT_WORDS, "output")),
            Region::Data | Region::Persist => None,
        };
        for (total, limit, noun) in
            in_region.into_iter().chain([(&mut totals.memory, limits::MEMORY_WORDS, "memory")])
        {
            if words > (limit - *total).into() {
                self.report(declared.scope, too_much(noun, limit, span));
                totals.is_full = true;
                return None;
            }
            *total += words as u32;
        }
        Some(())
    }
}
