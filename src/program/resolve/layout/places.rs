//! Gives a cell its address, and an element its indices.

use super::Layout;
use crate::isa::{Element, Index, Place, Term};
use crate::program::origin::ScopeId;
use crate::program::resolve::evaluate::Evaluator;
use crate::program::resolve::intervals::Interval;
use crate::program::resolve::value::{Cells, Sum, Value};
use crate::syntax::{Code, Diagnostic, Span};
use std::sync::Arc;

impl Layout {
    pub fn place(
        &self,
        evaluator: &mut Evaluator,
        value: Value,
        span: Span,
        scope: ScopeId,
    ) -> Option<Place> {
        let remedy = match &value {
            Value::Cells(array) if evaluator.table.is_array(array) => {
                "choose an element, like `v[0]` or `m[i][j]`"
            }
            Value::Cells(cell) => {
                evaluator.admit(cell.makeup(), span, scope)?;
                return self.cell(evaluator, cell, span, scope);
            }
            Value::Sum(_) => {
                evaluator.unsupported_index(span, scope);
                return None;
            }
            Value::Label(_) => "a label marks code: declare a cell with `.data`",
            Value::Number(number) if number.constant().is_none() => {
                "only its loop changes a counter: copy it to a `.data` cell"
            }
            _ => "cells have names, not addresses: declare one with `.data`",
        };
        evaluator.wrong_kind((value, span), scope, "a cell", remedy);
        None
    }

    /// It recurses once for each element within an index, which is limited.
    fn cell(
        &self,
        evaluator: &mut Evaluator,
        cell: &Cells,
        span: Span,
        scope: ScopeId,
    ) -> Option<Place> {
        let variable = self.variables[cell.variable.index()].as_ref()?;
        let shape = &variable.shape;
        let dimensions = || cell.indices.iter().zip(shape.lengths()).zip(shape.strides());
        let mut address = Some(variable.address);
        for (number, ((index, &length), stride)) in dimensions().enumerate() {
            self.check_offset(evaluator, index, span, scope)?;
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
                    evaluator
                        .reporter
                        .report(scope, evaluator.table.with_declaration(error, cell.variable));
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
                (index.offset.formula.clone(), self.terms(evaluator, index, span, scope)?);
            Some(Index { length, stride, offset, terms })
        });
        let indices = indices.collect::<Option<_>>()?;
        Some(Place::Element(Arc::new(Element { base: variable.address, ty: variable.ty, indices })))
    }

    fn check_offset(
        &self,
        evaluator: &mut Evaluator,
        index: &Sum,
        span: Span,
        scope: ScopeId,
    ) -> Option<()> {
        let refuse = |_| {
            Diagnostic::new(
                Code::IndexOutOfRange,
                span,
                "this index is out of the range of any array",
            )
            .help("keep it within 64 bits, signed")
        };
        evaluator.on_every_iteration(
            &index.offset,
            span,
            scope,
            |it| Interval::I64.contains(it),
            refuse,
        )
    }

    fn terms(
        &self,
        evaluator: &mut Evaluator,
        index: &Sum,
        span: Span,
        scope: ScopeId,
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
            evaluator.on_every_iteration(
                factor,
                span,
                scope,
                |it| Interval::I32.contains(it),
                refuse,
            )?;
            Some(Term {
                coefficient: factor.formula.clone(),
                source: self.cell(evaluator, cell, span, scope)?,
            })
        });
        terms.collect()
    }
}
