//! What every file starts with: a magic number and a format version.

use core::fmt;

/// The bytes in a magic number and a version.
pub const PREFIX_BYTES: usize = 10;

/// A kind of file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A garbled program.
    Object,
    /// The outsourcer's secret.
    Key,
    /// The constructor's secret record of a persistent memory.
    Chain,
    /// The evaluator's copy of a persistent memory.
    State,
    /// An encoded input.
    Request,
    /// A result and its proof.
    Response,
}

impl Kind {
    const ALL: [Kind; 6] =
        [Kind::Object, Kind::Key, Kind::Chain, Kind::State, Kind::Request, Kind::Response];

    const fn magic(self) -> &'static [u8; 8] {
        match self {
            Kind::Object => b"\x89VRAMobj",
            Kind::Key => b"\x89VRAMkey",
            Kind::Chain => b"\x89VRAMchn",
            Kind::State => b"\x89VRAMsta",
            Kind::Request => b"\x89VRAMreq",
            Kind::Response => b"\x89VRAMres",
        }
    }

    /// The format version that this release writes.
    pub(crate) const fn version(self) -> u16 {
        1
    }

    /// The kind whose magic number starts `bytes`.
    pub(crate) fn of(bytes: &[u8]) -> Option<Kind> {
        Kind::ALL.into_iter().find(|kind| bytes.starts_with(kind.magic()))
    }

    pub(crate) fn prefix(self) -> [u8; PREFIX_BYTES] {
        let mut prefix = [0; PREFIX_BYTES];
        prefix[..8].copy_from_slice(self.magic());
        prefix[8..].copy_from_slice(&self.version().to_le_bytes());
        prefix
    }

    /// Checks the magic number and the version, and returns what follows them.
    pub(crate) fn strip_prefix(self, bytes: &[u8]) -> Result<&[u8], FormatError> {
        let expected = self;
        match Kind::of(bytes) {
            Some(found) if found != expected => {
                return Err(FormatError::WrongKind { expected, found });
            }
            None if !self.magic().starts_with(bytes) => {
                return Err(FormatError::Foreign { expected });
            }
            _ => {}
        }
        let ([.., low, high], rest) =
            bytes.split_first_chunk::<PREFIX_BYTES>().ok_or(FormatError::Truncated)?;
        match u16::from_le_bytes([*low, *high]) {
            0 => Err(FormatError::Damaged("its format version is 0")),
            version if version > self.version() => Err(FormatError::NewerVersion { version }),
            _ => Ok(rest),
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Kind::Object => "object",
            Kind::Key => "key",
            Kind::Chain => "chain",
            Kind::State => "state",
            Kind::Request => "request",
            Kind::Response => "response",
        })
    }
}

/// Why some bytes are not the file that was wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FormatError {
    /// They have none of our magic numbers.
    #[error("it is not a VRAM {expected}, or its first bytes are damaged")]
    Foreign {
        /// What was wanted.
        expected: Kind,
    },
    /// They are another of our files.
    #[error("it is a VRAM {found}, where a VRAM {expected} is needed")]
    WrongKind {
        /// What was wanted.
        expected: Kind,
        /// What they are.
        found: Kind,
    },
    /// A later release wrote them.
    #[error(
        "it has format version {version}, which is newer than this release reads; upgrade VRAM"
    )]
    NewerVersion {
        /// The version that they name.
        version: u16,
    },
    /// They end too soon.
    #[error("it is damaged: it ends too soon (truncated)")]
    Truncated,
    /// They fail a check.
    #[error("it is damaged: {0}")]
    Damaged(&'static str),
}
