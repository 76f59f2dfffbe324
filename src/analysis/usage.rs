//! What an instruction or a segment costs, and by which methods.

use std::fmt;
use std::ops::BitOrAssign;

use crate::crypto::label::LABEL_BYTES;
use crate::format::object::Step;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Usage {
    pub unrolled: u64,
    /// The T circuits of a merge count for the instruction after it, and an exit's for its `HALT`.
    pub cost: Cost,
    pub methods: Methods,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cost {
    /// Steps that compute.
    pub circuits: u64,
    /// Their rows. The offsets of T circuits are not among them.
    pub rows: u64,
    /// T circuits, at merges and exits.
    pub fast_forwards: u64,
    /// Entries in the tables of indexed loads. Each is a T circuit, and a run opens one to a table.
    pub table_entries: u64,
    pub bytes: u64,
}

impl Cost {
    /// `bytes` are those of its head and its `payload`.
    #[inline]
    pub(super) fn add<Target>(&mut self, step: &Step<Target>, bytes: usize, payload: usize) {
        self.bytes += bytes as u64;
        match step {
            Step::Compute(..) | Step::Load { .. } => {
                self.circuits += 1;
                self.rows += (payload / LABEL_BYTES) as u64;
            }
            Step::Move { .. } | Step::Output { .. } | Step::Persist { .. } => {
                self.fast_forwards += 1
            }
            Step::Lookup(_, lookup) => {
                self.table_entries += u64::from(lookup.entries().count);
                self.bytes += lookup.table_bytes();
            }
            Step::Mark(_) | Step::Exit(_) | Step::Continue(_) | Step::Branch { .. } => {}
            Step::Goto(_) | Step::End => {}
        }
    }
}

/// `docs/language.md` says what each is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Wiring,
    Gates,
    Check,
    Branch,
    Merge,
    PackedMerge,
    OneHot,
    Pages,
    Table,
    PackedTable,
    Multiplexers,
    Spread,
    TableDivision,
    Lift,
    Sum,
    Product,
    Split,
    Rank,
}

impl Method {
    pub const ALL: [Method; 18] = {
        use Method::*;
        [
            Merge,
            PackedMerge,
            Check,
            OneHot,
            Pages,
            Table,
            PackedTable,
            Multiplexers,
            Spread,
            Wiring,
            Gates,
            TableDivision,
            Lift,
            Sum,
            Product,
            Split,
            Rank,
            Branch,
        ]
    };

    pub const fn name(self) -> &'static str {
        match self {
            Method::Wiring => "wiring",
            Method::Gates => "gates",
            Method::Check => "check",
            Method::Branch => "branch",
            Method::Merge => "merge",
            Method::PackedMerge => "packed-merge",
            Method::OneHot => "one-hot",
            Method::Pages => "pages",
            Method::Table => "table",
            Method::PackedTable => "packed-table",
            Method::Multiplexers => "multiplexers",
            Method::Spread => "spread",
            Method::TableDivision => "table-division",
            Method::Lift => "lift",
            Method::Sum => "sum",
            Method::Product => "product",
            Method::Split => "split",
            Method::Rank => "rank",
        }
    }
}

/// A set of methods: each iteration of a loop may get another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Methods(u32);

impl Methods {
    #[inline]
    pub fn insert(&mut self, method: Method) {
        self.0 |= 1 << method as u32;
    }

    /// Roughly in the order in which they work.
    pub fn iter(self) -> impl Iterator<Item = Method> {
        Method::ALL.into_iter().filter(move |&method| self.0 >> method as u32 & 1 == 1)
    }
}

impl BitOrAssign for Methods {
    fn bitor_assign(&mut self, other: Methods) {
        self.0 |= other.0;
    }
}

impl fmt::Display for Methods {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&Vec::from_iter(self.iter().map(Method::name)).join(" "))
    }
}

impl serde::Serialize for Methods {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter().map(Method::name))
    }
}
