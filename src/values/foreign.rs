//! Files that are given for values and hold something else, known by their first bytes.

use super::error::ValueError;

const PIXELS: &str = "decode it, and save its pixels with `numpy.save`";
const SAMPLES: &str = "decode it, and save its samples with `numpy.save`";
const SHEET: &str = "save one sheet as CSV";
const UNPACK: &str = "unpack it, and name the file that is in it";
const EXPORT: &str = "load it, and save one array with `numpy.save`";

/// Stands for any byte in a magic number.
const ANY: u8 = b'?';

/// Each kind's magic number, its name, and the way to its values.
const KINDS: [(&[u8], &str, &str); 23] = [
    (b"\x89PNG\r\n", "a PNG image", PIXELS),
    (b"\xff\xd8\xff", "a JPEG image", PIXELS),
    (b"GIF8?a", "a GIF image", PIXELS),
    (b"BM????\0\0\0\0?\x04\0\0", "a BMP image", PIXELS),
    (b"BM????\0\0\0\x006\0\0\0", "a BMP image", PIXELS),
    (b"II*\0", "a TIFF image", PIXELS),
    (b"MM\0*", "a TIFF image", PIXELS),
    (b"RIFF????WEBP", "a WebP image", PIXELS),
    (b"RIFF????WAVE", "a WAV recording", SAMPLES),
    (b"fLaC", "a FLAC recording", SAMPLES),
    (b"OggS", "an Ogg recording", SAMPLES),
    (b"ID3?\0", "an MP3 recording", SAMPLES),
    (b"\xd0\xcf\x11\xe0", "an Office file, such as .xls", SHEET),
    (b"%PDF-", "a PDF document", "export its table as CSV"),
    (b"\x1f\x8b\x08", "compressed with gzip", UNPACK),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd", UNPACK),
    (b"\xfd7zXZ\0", "compressed with xz", UNPACK),
    (b"BZh?1AY", "compressed with bzip2", UNPACK),
    (b"PAR1\x15", "a Parquet table", EXPORT),
    (b"\x89HDF\r\n", "an HDF5 file", EXPORT),
    (b"MATLAB ?.? MAT", "a MATLAB file", EXPORT),
    (b"\x80?\x95????\0\0\0\0", "a Python pickle", EXPORT),
    (b"SQLite format 3\0", "an SQLite database", "export one table as CSV"),
];

/// ZIP archives, by a name that stands near their start.
const ARCHIVES: [(&[u8], &str, &str); 6] = [
    (b".npy", "an archive of arrays", "write one array with `numpy.save`"),
    (b"xl/", "an Excel workbook", SHEET),
    (b"[Content_Types]", "an Office file, such as .xlsx", SHEET),
    (b"docProps/", "an Office file, such as .xlsx", SHEET),
    (b"opendocument.spreadsheet", "an OpenDocument spreadsheet", SHEET),
    (b"data.pkl", "a PyTorch file", EXPORT),
];

/// How far into a file the signs of its kind are looked for.
const START_BYTES: usize = 1024;

/// Why `bytes` hold no values, if they are of a well-known kind that no reader takes.
pub fn explain(bytes: &[u8]) -> Option<ValueError> {
    let start = &bytes[..bytes.len().min(START_BYTES)];
    let (kind, remedy) = if start.starts_with(b"PK\x03\x04") {
        let names = |name: &[u8]| start.windows(name.len()).any(|window| window == name);
        let known = ARCHIVES.into_iter().find(|(name, ..)| names(name));
        known.map_or(("an archive (ZIP)", UNPACK), |(_, kind, remedy)| (kind, remedy))
    } else {
        let has = |magic: &[u8]| {
            let fits = |(&wanted, &found): (&u8, &u8)| wanted == ANY || wanted == found;
            magic.len() <= start.len() && magic.iter().zip(start).all(fits)
        };
        let (_, kind, remedy) = KINDS.into_iter().find(|(magic, ..)| has(magic))?;
        (kind, remedy)
    };
    Some(ValueError(format!("it is {kind}; {remedy}")))
}

/// Fails for what a checkout or a download leaves where a large file should be. The raw format
/// would take that text for values.
pub fn refuse_placeholder(bytes: &[u8]) -> Result<(), ValueError> {
    let text = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let cause = if text.starts_with(b"version https://git-lfs.github.com/spec/") {
        "it is Git LFS's pointer to the file, and not the file; run `git lfs pull`"
    } else if text.starts_with(b"/annex/objects/") {
        "it is git-annex's pointer to the file, and not the file; run `git annex get`"
    } else {
        return Ok(());
    };
    Err(ValueError(cause.to_owned()))
}
