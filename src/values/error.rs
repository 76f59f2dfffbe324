//! The one error of all readers.

/// What is wrong with some values, and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ValueError(pub(super) String);

impl ValueError {
    pub(super) fn on_line(self, line: usize) -> ValueError {
        ValueError(format!("line {line}: {self}"))
    }

    /// With a further clause, if there is one.
    pub(super) fn hinting(self, hint: Option<impl AsRef<str>>) -> ValueError {
        match hint {
            Some(hint) => ValueError(format!("{self}; {}", hint.as_ref())),
            None => self,
        }
    }
}
