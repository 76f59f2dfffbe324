//! The syntax tree. It is flat, so nothing that walks it or drops it needs recursion.

use super::{NameId, Names, Span, Token};
use crate::isa::{Mnemonic, Operator, Region};

/// The statements of all of a program's files.
#[derive(Default)]
pub struct Tree {
    pub statements: Vec<Statement>,
    pub names: Names,
    pub(super) nodes: Vec<ExpressionNode>,
    pub(super) token_count: u32,
    pub(super) broken_count: usize,
}

impl Tree {
    /// The nodes of `expression`, each after its operands.
    pub fn nodes(&self, expression: Expression) -> &[ExpressionNode] {
        &self.nodes[expression.first as usize..=expression.last as usize]
    }

    /// The name that is the whole of `expression`, if one is.
    pub fn lone_name(&self, expression: Expression) -> Option<Name> {
        match *self.nodes(expression) {
            [ExpressionNode { kind: NodeKind::Name(id), span }] => Some(Name { id, span }),
            _ => None,
        }
    }

    /// Every name that `statement` refers to in an expression.
    pub fn names_used(&self, statement: &Statement) -> impl Iterator<Item = Name> {
        let nodes = statement.expressions().flat_map(|expression| self.nodes(expression));
        nodes.filter_map(|node| match node.kind {
            NodeKind::Name(id) | NodeKind::Array(id) => Some(Name { id, span: node.span }),
            _ => None,
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Name {
    pub id: NameId,
    pub span: Span,
}

pub struct Statement {
    pub span: Span,
    pub kind: StatementKind,
}

pub enum StatementKind {
    Label(Name),
    /// An instruction or, without a mnemonic, the use of a macro.
    Operation {
        name: Name,
        mnemonic: Option<Mnemonic>,
        operands: Box<[Operand]>,
    },
    Cells(Region, Box<[CellDeclaration]>),
    Constants(Box<[ConstantDeclaration]>),
    Width(Expression),
    MaxCost(Expression),
    /// The `.macro` line, with the macro's name and parameters.
    Macro(Name, Box<[Name]>),
    EndMacro,
    /// The file's name, quotes included.
    Include(Span),
    Broken(Box<SyntaxError>),
}

impl Statement {
    pub fn expressions(&self) -> impl Iterator<Item = Expression> {
        let (mut operands, mut cells, mut constants) = (&[][..], &[][..], &[][..]);
        let mut setting = None;
        match &self.kind {
            StatementKind::Operation { operands: all, .. } => operands = all,
            StatementKind::Cells(_, all) => cells = all,
            StatementKind::Constants(all) => constants = all,
            StatementKind::Width(value) | StatementKind::MaxCost(value) => setting = Some(*value),
            _ => {}
        }
        (operands.iter().map(|operand| operand.expression))
            .chain(cells.iter().flat_map(CellDeclaration::expressions))
            .chain(constants.iter().map(|constant| constant.value))
            .chain(setting)
    }
}

/// Where a line stopped making sense.
pub struct SyntaxError {
    /// The token that the statement starts with.
    pub first: Token,
    pub found: Token,
    pub at: Span,
    /// The grammar's names for the tokens that could have stood there.
    pub expected: Vec<String>,
}

pub struct Operand {
    pub span: Span,
    /// Whether it starts with `#`.
    pub immediate: bool,
    pub expression: Expression,
}

pub struct CellDeclaration {
    pub name: Name,
    pub length: Option<Expression>,
    pub initial: Option<Initial>,
}

impl CellDeclaration {
    fn expressions(&self) -> impl Iterator<Item = Expression> {
        let values = self.initial.iter().flat_map(|initial| initial.values.iter().copied());
        self.length.into_iter().chain(values)
    }
}

/// What follows the `=` of a cell's declaration.
pub struct Initial {
    pub span: Span,
    pub braced: bool,
    pub values: Box<[Expression]>,
}

pub struct ConstantDeclaration {
    pub name: Name,
    pub value: Expression,
}

/// A run of nodes in postfix order, which is the order in which the parser makes them.
#[derive(Clone, Copy, Debug)]
pub struct Expression {
    pub span: Span,
    pub(super) first: u32,
    pub(super) last: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct ExpressionNode {
    /// Covers the node's operands too.
    pub span: Span,
    pub kind: NodeKind,
}

#[derive(Clone, Copy, Debug)]
pub enum NodeKind {
    Number(u64),
    Name(NameId),
    /// A name that is followed by `[`.
    Array(NameId),
    /// Its operands are an array and an index.
    Element,
    Negate,
    Complement,
    Binary(Operator),
}
