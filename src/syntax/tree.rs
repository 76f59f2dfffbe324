//! The syntax tree. It is flat but for lists in lists, whose depth is limited, so nothing that walks
//! it or drops it recurses far.

use super::{Directive, NameId, Names, Span, Token};
use crate::isa::{Mnemonic, Operator, Region};
use smallvec::SmallVec;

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

    /// The function and the argument, if the whole of `expression` is a call.
    pub fn call(&self, expression: Expression) -> Option<(&str, Expression)> {
        let [.., argument, ExpressionNode { kind: NodeKind::Call(function), .. }] =
            *self.nodes(expression)
        else {
            return None;
        };
        let argument = Expression { span: argument.span, last: expression.last - 1, ..expression };
        Some((&self.names[function], argument))
    }

    /// Every name that `statement` refers to in an expression.
    pub fn names_used(&self, statement: &Statement) -> impl Iterator<Item = Name> {
        let nodes =
            statement.expressions().into_iter().flat_map(|expression| self.nodes(expression));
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
    Init(Box<Init>),
    Constants(Box<[ConstantDeclaration]>),
    Width(Expression),
    MaxCost(Expression),
    /// The `.macro` line, with the macro's name and parameters.
    Macro(Name, Box<[Name]>),
    EndMacro,
    /// The file's name, quotes included.
    Include(Span),
    Import(Box<Import>),
    Compact,
    For(Box<ForHeader>),
    EndFor,
    If(Expression),
    Else,
    EndIf,
    Broken(Box<SyntaxError>),
}

impl Statement {
    pub fn expressions(&self) -> SmallVec<[Expression; 2]> {
        use StatementKind::*;
        let mut all = SmallVec::new();
        match &self.kind {
            Operation { operands, .. } => all.extend(operands.iter().map(|it| it.expression)),
            Cells(_, cells) => {
                for cell in cells {
                    all.extend(cell.lengths.iter().filter_map(|length| length.value));
                    cell.initial.iter().for_each(|initial| initial.add_expressions(&mut all));
                }
            }
            Init(init) => {
                all.push(init.first);
                init.values.add_expressions(&mut all);
            }
            Constants(constants) => all.extend(constants.iter().map(|constant| constant.value)),
            Width(value) | MaxCost(value) | If(value) => all.push(*value),
            For(header) => all.extend([header.from, header.to].into_iter().chain(header.step)),
            Import(_) | Compact => {}
            Label(_) | Macro(..) | EndMacro | Include(_) | EndFor | Else | EndIf | Broken(_) => {}
        }
        all
    }

    /// The directive by which it shapes the source, even if the rest of its line is broken.
    pub fn structure(&self) -> Option<Directive> {
        Some(match &self.kind {
            StatementKind::Macro(..) => Directive::Macro,
            StatementKind::EndMacro => Directive::EndMacro,
            StatementKind::Include(_) => Directive::Include,
            StatementKind::Import(_) => Directive::Import,
            StatementKind::For(_) => Directive::For,
            StatementKind::EndFor => Directive::EndFor,
            StatementKind::If(_) => Directive::If,
            StatementKind::Else => Directive::Else,
            StatementKind::EndIf => Directive::EndIf,
            StatementKind::Broken(error) => match error.first {
                Token::Directive(directive) => directive,
                _ => return None,
            },
            _ => return None,
        })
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

/// `.import name, path, selector`. The spans include their quotes.
pub struct Import {
    pub name: Name,
    pub path: Span,
    pub selector: Option<Span>,
}

pub struct ForHeader {
    pub counter: Name,
    pub from: Expression,
    pub to: Expression,
    pub step: Option<Expression>,
}

pub struct CellDeclaration {
    pub name: Name,
    pub lengths: Box<[Length]>,
    pub ty: Option<Name>,
    pub initial: Option<Initial>,
}

/// `.init first = values`.
pub struct Init {
    pub first: Expression,
    pub values: Initial,
}

/// `[8]`, or `[]`.
pub struct Length {
    pub span: Span,
    pub value: Option<Expression>,
}

/// What follows the `=` of a cell's declaration. Spans of texts include their quotes.
pub enum Initial {
    Value(Expression),
    /// `1.5` or `-2e3`.
    Fraction(Span),
    Text(Span),
    /// A list, which holds no file.
    List(Span, Box<[Initial]>),
    /// Any function of a text, though only `file` is one.
    File {
        span: Span,
        function: NameId,
        path: Span,
    },
}

impl Initial {
    pub fn span(&self) -> Span {
        match *self {
            Initial::Value(Expression { span, .. })
            | Initial::Fraction(span)
            | Initial::Text(span)
            | Initial::List(span, _)
            | Initial::File { span, .. } => span,
        }
    }

    fn add_expressions(&self, all: &mut impl Extend<Expression>) {
        match self {
            Initial::Value(value) => all.extend([*value]),
            Initial::List(_, items) => items.iter().for_each(|item| item.add_expressions(all)),
            Initial::Fraction(_) | Initial::Text(_) | Initial::File { .. } => {}
        }
    }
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
    /// An element, whose operands are an array and an index.
    Element,
    Negate,
    Complement,
    Not,
    /// A function, whose argument is its operand.
    Call(NameId),
    /// It follows the left side of `&&` or `||`. If that decides, so many nodes are skipped.
    Guard {
        operator: Operator,
        skipped: u32,
    },
    Binary(Operator),
}
