//! The starting values of a variable: a value, a list, a text, `fill` or `file`.

use super::Placer;
use crate::interface::Dimensions;
use crate::isa::Region;
use crate::limits;
use crate::machine::{Type, Width};
use crate::program::resolve::table::DeclaredVariable;
use crate::program::resolve::value::Quantity;
use crate::syntax::tree::{Expression, Initial};
use crate::syntax::{Code, Diagnostic, Function, Span, quoting};
use crate::text::counted;
use unicode_normalization::{UnicodeNormalization, is_nfc};

/// A variable whose starting values are wanted.
#[derive(Clone, Copy)]
pub struct Target<'a, 'b> {
    pub declared: DeclaredVariable<'a>,
    pub width: Width,
    pub ty: Option<Type>,
    /// The variable's dimensions or, if the values give its first length, those of one row.
    pub shape: &'b Dimensions,
    pub is_open: bool,
}

#[derive(Default)]
pub struct Start {
    pub words: Vec<u64>,
    pub fill: u64,
}

impl Target<'_, '_> {
    fn dimensions(&self) -> usize {
        self.declared.declaration.lengths.len()
    }

    /// The words of an array of its last so many dimensions.
    fn words_of(&self, dimensions: usize) -> usize {
        let lengths = self.shape.lengths();
        match lengths.len().checked_sub(dimensions) {
            Some(outer) => lengths[outer..].iter().product::<u32>() as usize,
            None => limits::MEMORY_WORDS as usize,
        }
    }
}

impl Placer<'_, '_> {
    /// The values that `initial` gives. `None` after an error that leaves their number in doubt.
    pub(super) fn start_of(&mut self, target: Target, initial: &Initial) -> Option<Start> {
        let (DeclaredVariable { name, region, declaration, scope }, span) =
            (target.declared, initial.span());
        let (name, is_array) = (&self.tree.names[name.id], target.dimensions() > 0);
        let error = |message: String| Diagnostic::new(Code::BadDeclaration, span, message);
        let filling = match initial {
            Initial::Value(value) => {
                self.tree.call(*value).filter(|(it, _)| Function::parse(it) == Some(Function::Fill))
            }
            _ => None,
        };
        let error = match (region, initial, filling) {
            (Region::Input, ..) => {
                error(format!("the input `{name}` cannot have a starting value"))
                    .help("give its value when the program is run, or declare it with `.data`")
            }
            (Region::Output, ..) => {
                error(format!("the output `{name}` cannot have a starting value"))
                    .help("an output starts at 0: `STORE` the value in it")
            }
            (_, _, Some(_)) if target.is_open => error(format!("`fill` gives `{name}` no length"))
                .help("write the array's length between the brackets, like `k[3]`"),
            (_, _, Some((_, value))) => {
                return Some(Start { words: Vec::new(), fill: self.starting_word(target, value) });
            }
            (_, &Initial::File { function, path, .. }, _) => {
                let function = &self.tree.names[function];
                if Function::parse(function) == Some(Function::File) {
                    return Some(Start { words: self.read_data_file(target, path)?, fill: 0 });
                }
                error(format!("`{function}` does not take a text"))
                    .help("a file is read like `file(\"t.csv\")`")
            }
            (_, Initial::Value(_) | Initial::Fraction(_), _) if is_array => {
                let value = self.sources.text(span);
                error(format!("`{name}` is an array, but it is given one value"))
                    .guess(
                        "put its first values in braces; the others are 0",
                        span,
                        format!("{{{value}}}"),
                    )
                    .guess(
                        "give every element that value with `fill`",
                        span,
                        format!("fill({value})"),
                    )
            }
            (_, Initial::List(..) | Initial::Text(_), _) if !is_array => {
                let (given, length) = match initial {
                    Initial::List(_, items) => ("list", format!("[{}]", items.len().max(1))),
                    _ => ("text", "[]".to_owned()),
                };
                let remedy = format!("make it an array: `{name}{length}`");
                error(format!("`{name}` is one cell, but it is given a {given}")).guess(
                    remedy,
                    declaration.name.span.after(),
                    length,
                )
            }
            (_, Initial::Value(value), _) => {
                return Some(Start { words: vec![self.starting_word(target, *value)], fill: 0 });
            }
            (_, Initial::Fraction(_), _) => {
                return Some(Start { words: vec![self.fraction(target, span)], fill: 0 });
            }
            (_, Initial::List(..) | Initial::Text(_), _) => {
                let mut words = Vec::new();
                self.append_array(target, initial, target.dimensions(), &mut words)?;
                return Some(Start { words, fill: 0 });
            }
        };
        self.report(scope, error);
        None
    }

    /// Appends the list or the text for an array of the target's last so many `dimensions`.
    fn append_array(
        &mut self,
        target: Target,
        array: &Initial,
        dimensions: usize,
        words: &mut Vec<u64>,
    ) -> Option<()> {
        let (start, room) = (words.len(), target.words_of(dimensions));
        let items = match array {
            Initial::List(_, items) => &items[..],
            text => std::slice::from_ref(text),
        };
        let mut first_excess = None;
        for item in items {
            match item {
                Initial::Value(value) => words.push(self.starting_word(target, *value)),
                Initial::Fraction(span) => words.push(self.fraction(target, *span)),
                Initial::Text(text) if dimensions == 1 || std::ptr::eq(item, array) => {
                    self.append_text(target, *text, words)?
                }
                row => {
                    let row_words = target.words_of(dimensions - 1);
                    if dimensions == 1 || !(words.len() - start).is_multiple_of(row_words) {
                        let error = Diagnostic::new(
                            Code::BadDeclaration,
                            row.span(),
                            "no row of the array starts here",
                        )
                        .help("give each row its own braces, or list all the values in one pair");
                        self.report(target.declared.scope, error);
                        return None;
                    }
                    // A row is padded with zeros, so it must be known to fit first.
                    if words.len() - start + row_words > room {
                        return self.too_many(target, row.span(), dimensions, None);
                    }
                    let end = words.len() + row_words;
                    self.append_array(target, row, dimensions - 1, words)?;
                    words.resize(end, 0);
                }
            }
            first_excess = first_excess.or((words.len() - start > room).then_some(item.span()));
        }
        first_excess.map_or(Some(()), |span| {
            self.too_many(target, span, dimensions, Some(words.len() - start))
        })
    }

    fn too_many(
        &mut self,
        target: Target,
        span: Span,
        dimensions: usize,
        count: Option<usize>,
    ) -> Option<()> {
        let name = &self.tree.names[target.declared.name.id];
        let is_whole = dimensions == target.dimensions();
        let error = if is_whole && target.is_open {
            too_much("memory", limits::MEMORY_WORDS, span)
        } else {
            let what = if is_whole { format!("`{name}`") } else { format!("a row of `{name}`") };
            let (words, values) = (
                counted(target.words_of(dimensions), "word"),
                count.map_or("more".to_owned(), |it| it.to_string()),
            );
            let remedy = match count {
                Some(count) if target.dimensions() == 1 => {
                    format!("remove some, or declare it as `{name}[{count}]` or `{name}[]`")
                }
                _ => "remove some, or make the array larger".to_owned(),
            };
            Diagnostic::new(
                Code::BadDeclaration,
                span,
                format!("{what} has {words}, but {values} values"),
            )
            .label("the first one too many")
            .help(remedy)
        };
        self.report(target.declared.scope, error);
        None
    }

    pub(super) fn append_text(
        &mut self,
        target: Target,
        text: Span,
        words: &mut Vec<u64>,
    ) -> Option<()> {
        let scope = target.declared.scope;
        let bytes = quoting::text_bytes(self.sources.text(text)).map_err(|place| {
            let span = Span {
                start: text.start + place.start as u32,
                end: text.start + place.end as u32,
                ..text
            };
            let message = format!("`{}` is no escape", self.sources.text(span));
            self.report(scope, Diagnostic::new(Code::Syntax, span, message).help(quoting::ESCAPES));
        });
        let written = self.sources.text(text);
        if !is_nfc(written) {
            let message = "an accent in this text is stored apart from its letter";
            let warning = Diagnostic::new(Code::LooseAccents, text, message)
                .label("its bytes are not those of the same text as it is typed")
                .guess("compose it", text, String::from_iter(written.nfc()))
                .help("to keep these bytes, write them as escapes, like `\\xCC\\x81`");
            self.evaluator.reporter.warn(scope, warning);
        }
        for byte in bytes.ok()? {
            let byte = Quantity::exactly(byte.into());
            words.push(self.evaluator.word(&byte, target.width, target.ty, text, scope)?);
        }
        Some(())
    }

    /// The word that `value` gives, or 0 after an error.
    pub(super) fn starting_word(&mut self, target: Target, value: Expression) -> u64 {
        let scope = target.declared.scope;
        let number = self.evaluator.fixed_quantity(value, scope);
        if let Some(bits) = number.as_ref().and_then(|it| self.whole_float(target, it, value.span))
        {
            return bits;
        }
        number
            .and_then(|it| self.evaluator.word(&it, target.width, target.ty, value.span, scope))
            .unwrap_or(0)
    }
}

pub fn too_much(noun: &str, limit: u32, span: Span) -> Diagnostic {
    let message = format!("the program has more than {limit} words of {noun}");
    Diagnostic::new(Code::Limit, span, message).help("make its arrays shorter")
}
