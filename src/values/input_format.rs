//! Which reader a file is for.

use std::path::Path;

/// What a NumPy file starts with.
pub const NPY_MAGIC: &[u8] = b"\x93NUMPY";

/// The form of a file of values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "std", derive(clap::ValueEnum))]
pub enum InputFormat {
    /// An object of numbers and arrays
    Json,
    /// A list of integers, or a table with a header row
    #[cfg_attr(feature = "std", value(alias = "csv", alias = "tsv", alias = "txt"))]
    Text,
    /// A NumPy array
    Npy,
    /// Little-endian words
    #[cfg_attr(feature = "std", value(alias = "bin"))]
    Raw,
}

impl InputFormat {
    pub const EXTENSIONS: [(&str, InputFormat); 6] = [
        ("json", InputFormat::Json),
        ("txt", InputFormat::Text),
        ("csv", InputFormat::Text),
        ("tsv", InputFormat::Text),
        ("npy", InputFormat::Npy),
        ("bin", InputFormat::Raw),
    ];

    /// The extensions, as messages list them.
    pub const ENDINGS: &str = ".json, .txt, .csv, .tsv, .npy or .bin";

    /// The format that a file's extension stands for, in any letter case.
    pub fn of(path: &Path) -> Option<InputFormat> {
        let extension = path.extension()?;
        let mut all = InputFormat::EXTENSIONS.into_iter();
        all.find(|(known, _)| extension.eq_ignore_ascii_case(known)).map(|(_, format)| format)
    }

    /// The format that a file's first bytes name.
    pub fn marked(bytes: &[u8]) -> Option<InputFormat> {
        // An archive of arrays names the first near its start. That reader says what to do.
        let is_archive =
            bytes.starts_with(b"PK\x03\x04") && bytes.windows(4).take(300).any(|it| it == b".npy");
        (bytes.starts_with(NPY_MAGIC) || is_archive).then_some(InputFormat::Npy)
    }
}
