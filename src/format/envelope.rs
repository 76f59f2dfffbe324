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
    /// The constructor's secret, from which it builds any object of one key.
    Supply,
    /// What a device shares with whoever seals its keys.
    DeviceSecret,
    /// A key that only one device can open.
    SealedKey,
}

/// A format version. Each kind of file counts its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Version {
    V1 = 1,
    V2 = 2,
    V3 = 3,
}

const TAKEN_FOR_TEXT: FormatError = FormatError::Damaged(
    "something treated it as text, as `curl -d` does; copy it as binary, or send it with \
     `curl --data-binary`",
);

/// Text may also end at its first zero byte, which is the last of the version.
const CUT_AS_TEXT: FormatError = FormatError::Damaged(
    "it is truncated at its first zero byte, as by `curl -d`; copy it as binary, or send it with \
     `curl --data-binary`",
);

impl Kind {
    const ALL: [Kind; 9] = [
        Kind::Object,
        Kind::Key,
        Kind::Chain,
        Kind::State,
        Kind::Request,
        Kind::Response,
        Kind::Supply,
        Kind::DeviceSecret,
        Kind::SealedKey,
    ];

    const fn magic(self) -> &'static [u8; 8] {
        match self {
            Kind::Object => b"\x89VRAMobj",
            Kind::Key => b"\x89VRAMkey",
            Kind::Chain => b"\x89VRAMchn",
            Kind::State => b"\x89VRAMsta",
            Kind::Request => b"\x89VRAMreq",
            Kind::Response => b"\x89VRAMres",
            Kind::Supply => b"\x89VRAMsup",
            Kind::DeviceSecret => b"\x89VRAMdev",
            Kind::SealedKey => b"\x89VRAMsld",
        }
    }

    /// The newest format version that this release writes.
    pub(crate) const fn version(self) -> Version {
        match self {
            Kind::Object | Kind::Key => Version::V3,
            Kind::Request => Version::V2,
            Kind::Chain | Kind::State | Kind::Response => Version::V1,
            Kind::Supply | Kind::DeviceSecret | Kind::SealedKey => Version::V1,
        }
    }

    /// The kind whose magic number starts `bytes`.
    pub(crate) fn of(bytes: &[u8]) -> Option<Kind> {
        Kind::ALL.into_iter().find(|kind| bytes.starts_with(kind.magic()))
    }

    pub(crate) fn prefix(self) -> [u8; PREFIX_BYTES] {
        self.prefix_of(self.version())
    }

    pub(crate) fn prefix_of(self, version: Version) -> [u8; PREFIX_BYTES] {
        let mut prefix = [0; PREFIX_BYTES];
        prefix[..8].copy_from_slice(self.magic());
        prefix[8..].copy_from_slice(&(version as u16).to_le_bytes());
        prefix
    }

    /// Checks the magic number and the version, and returns what follows them.
    pub(crate) fn strip_prefix(self, bytes: &[u8]) -> Result<&[u8], FormatError> {
        self.open(bytes).map(|(_, rest)| rest)
    }

    /// As [`strip_prefix`](Self::strip_prefix), with the version.
    pub(crate) fn open(self, bytes: &[u8]) -> Result<(Version, &[u8]), FormatError> {
        if bytes.first_chunk() != Some(self.magic()) {
            return Err(self.mismatch(bytes));
        }
        if bytes.len() == PREFIX_BYTES - 1 {
            return Err(CUT_AS_TEXT);
        }
        let ([.., low, high], rest) =
            bytes.split_first_chunk::<PREFIX_BYTES>().ok_or(FormatError::Truncated)?;
        match (*low, *high) {
            // No version is this high. Text loses its zero bytes, or has them replaced.
            (_, 1..) => Err(TAKEN_FOR_TEXT),
            (0, _) => Err(FormatError::Damaged("its format version is 0")),
            (1, _) => Ok((Version::V1, rest)),
            (2, _) if self.version() >= Version::V2 => Ok((Version::V2, rest)),
            (3, _) if self.version() >= Version::V3 => Ok((Version::V3, rest)),
            (version, _) => Err(FormatError::NewerVersion { version: version.into() }),
        }
    }

    /// What `bytes` are, which do not start with this kind's magic number.
    fn mismatch(self, bytes: &[u8]) -> FormatError {
        match Kind::of(bytes) {
            Some(found) => FormatError::WrongKind { expected: self, found },
            None if self.is_transcoded(bytes) => TAKEN_FOR_TEXT,
            None if self.magic().starts_with(bytes) => FormatError::Truncated,
            None => FormatError::Foreign { expected: self },
        }
    }

    /// Whether the magic number's first byte, which is not ASCII, was dropped or replaced by up to
    /// three others.
    fn is_transcoded(self, bytes: &[u8]) -> bool {
        bytes.windows(7).take(4).any(|part| part == &self.magic()[1..])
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
            Kind::Supply => "supply",
            Kind::DeviceSecret => "device secret",
            Kind::SealedKey => "sealed key",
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
