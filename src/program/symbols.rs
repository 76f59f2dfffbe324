//! The names of a source: where each is declared, and where it is used.

use crate::interface::Dimensions;
use crate::isa::Region;
use crate::machine::Type;
use crate::syntax::Span;

/// A position in [`Loaded::symbols`](super::Loaded::symbols).
pub type SymbolId = u32;

/// One declaration in the text. A name inside a macro is one symbol, however often the macro is used.
#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: String,
    pub kind: SymbolKind,
    /// The name in its declaration.
    pub definition: Span,
    /// Every other place that names it, once each.
    pub references: Vec<Span>,
    /// The macro outside which it cannot be named.
    pub owner: Option<SymbolId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Label,
    Import,
    /// The shape is `None` after an error in it, and for a macro's own cell.
    Cell {
        region: Region,
        shape: Option<Dimensions>,
        ty: Option<Type>,
    },
    /// The value is `None` after an error in it, and for a macro's own constant.
    Constant {
        value: Option<i128>,
    },
    /// `extent` runs from `.macro` to `.endm`.
    Macro {
        extent: Span,
    },
    /// `extent` runs from `.for` to `.endfor`. It can be named only there, and not in the macros
    /// that are used there.
    Counter {
        extent: Span,
    },
    /// A macro's parameters follow it in the list of symbols, in order.
    Parameter,
}

impl Symbol {
    /// The symbol's definition, then its references.
    pub fn places(&self) -> impl Iterator<Item = Span> {
        [self.definition].into_iter().chain(self.references.iter().copied())
    }
}

impl SymbolKind {
    /// The text of a macro.
    pub fn extent(&self) -> Option<Span> {
        match *self {
            SymbolKind::Macro { extent } => Some(extent),
            _ => None,
        }
    }

    /// Whether the world outside the program knows it by name.
    pub fn is_interface(&self) -> bool {
        matches!(self, SymbolKind::Cell { region, .. } if *region != Region::Data)
    }

    /// What messages call it.
    pub fn noun(&self) -> &'static str {
        match self {
            SymbolKind::Label => "label",
            SymbolKind::Import => "import",
            SymbolKind::Cell { region: Region::Input, .. } => "input",
            SymbolKind::Cell { region: Region::Output, .. } => "output",
            SymbolKind::Cell { shape: Some(shape), .. } if !shape.is_scalar() => "array",
            SymbolKind::Cell { .. } => "cell",
            SymbolKind::Constant { .. } => "constant",
            SymbolKind::Macro { .. } => "macro",
            SymbolKind::Counter { .. } => "counter",
            SymbolKind::Parameter => "parameter",
        }
    }
}
