//! Gives a cell its address, and an element its indices.

use super::Resolver;
use super::intervals::Interval;
use super::layout::Layout;
use super::value::{Cells, Sum, Value};
use crate::isa::{Element, Index, Place, Term};
use crate::program::origin::ScopeId;
use crate::syntax::{Code, Diagnostic, Span};

use std::sync::Arc;

impl Resolver<'_> {
    pub(super) fn place(
        &mut self,
        value: Value,
        span: Span,
        scope: ScopeId,
        layout: &Layout,
    ) -> Option<Place> {
        let remedy = match &value {
            Value::Cells(array) if self.is_array(array) => {
                "choose an element, like `v[0]` or `m[i][j]`"
            }
            Value::Cells(cell) => {
                self.admit(cell.makeup(), span, scope)?;
                return self.cell(cell, span, scope, layout);
            }
            Value::Sum(_) => {
                self.unsupported_index(span, scope);
                return None;
            }
            Value::Label(_) => "a label marks code: declare a cell with `.data`",
            Value::Number(number) if number.constant().is_none() => {
                "only its loop changes a counter: copy it to a `.data` cell"
            }
            _ => "cells have names, not addresses: declare one with `.data`",
        };
        self.wrong_kind((value, span), scope, "a cell", remedy);
        None
    }

    /// It recurses once for each element within an index, which is limited.
    fn cell(&mut self, cell: &Cells, span: Span, scope: ScopeId, layout: &Layout) -> Option<Place> {
        let variable = layout.variables[cell.variable.index()].as_ref()?;
        let shape = &variable.shape;
        let dimensions = || cell.indices.iter().zip(shape.lengths()).zip(shape.strides());
        let mut address = Some(variable.address);
        for (number, ((index, &length), stride)) in dimensions().enumerate() {
            self.check_offset(index, span, scope)?;
            address = match index.constant() {
                Some(position) if (0..length.into()).contains(&position) => {
                    address.map(|it| it + position as u32 * stride)
                }
                Some(position) => {
                    let name = &variable.name;
                    let message =
                        format!("index {position} is out of range: {}", shape.extent(name, number));
                    let (first, last) =
                        (shape.element(name, 0), shape.element(name, shape.words() - 1));
                    let error = Diagnostic::new(Code::IndexOutOfRange, span, message)
                        .help(format!("its elements are `{first}` to `{last}`"));
                    self.report(scope, self.with_declaration(error, cell.variable));
                    return None;
                }
                None => None,
            };
        }
        if let Some(address) = address {
            return Some(Place::Cell(address, variable.ty));
        }
        let indices = dimensions().map(|((index, &length), stride)| {
            let (offset, terms) =
                (index.offset.formula.clone(), self.terms(index, span, scope, layout)?);
            Some(Index { length, stride, offset, terms })
        });
        let indices = indices.collect::<Option<_>>()?;
        Some(Place::Element(Arc::new(Element { base: variable.address, ty: variable.ty, indices })))
    }

    fn check_offset(&mut self, index: &Sum, span: Span, scope: ScopeId) -> Option<()> {
        let refuse = |_| {
            Diagnostic::new(
                Code::IndexOutOfRange,
                span,
                "this index is out of the range of any array",
            )
            .help("keep it within 64 bits, signed")
        };
        self.on_every_iteration(&index.offset, span, scope, |it| Interval::I64.contains(it), refuse)
    }

    fn terms(
        &mut self,
        index: &Sum,
        span: Span,
        scope: ScopeId,
        layout: &Layout,
    ) -> Option<Box<[Term]>> {
        let terms = index.terms.iter().map(|(factor, cell)| {
            let refuse = |factor| {
                Diagnostic::new(
                    Code::IndexOutOfRange,
                    span,
                    format!("an index cannot multiply a cell by {factor}"),
                )
                .help("keep the factor within 32 bits, signed")
            };
            self.on_every_iteration(factor, span, scope, |it| Interval::I32.contains(it), refuse)?;
            Some(Term {
                coefficient: factor.formula.clone(),
                source: self.cell(cell, span, scope, layout)?,
            })
        });
        terms.collect()
    }
}
