//! The start of a `.npy` file: a magic string, a version, and a Python dictionary with its size.
//!
//! The crates for this format allocate whatever size a file claims, and then parse any Python
//! literal by recursion. A plain array's dictionary is JSON but for its punctuation.

use super::dtype::Dtype;
use crate::limits;
use crate::values::element::little_endian;
use crate::values::error::ValueError;
use crate::values::input_format::NPY_MAGIC;

pub struct Header {
    pub dtype: Dtype,
    pub fortran_order: bool,
    pub shape: Vec<usize>,
}

#[derive(serde::Deserialize)]
struct Dictionary {
    /// A list, for an array of records.
    descr: serde_json::Value,
    fortran_order: bool,
    shape: Vec<u64>,
}

impl Header {
    /// The header, and the data that follows it.
    pub fn parse(bytes: &[u8]) -> Result<(Header, &[u8]), ValueError> {
        let refusal =
            |cause: &str| ValueError(format!("{cause}; write one array with `numpy.save`"));
        let damaged = || refusal("its header is damaged");
        let (size_bytes, rest) = match bytes.strip_prefix(NPY_MAGIC) {
            Some([1, _, rest @ ..]) => (2, rest),
            Some([2 | 3, _, rest @ ..]) => (4, rest),
            Some([_, _, ..]) => return Err(refusal("its version of the NumPy format is unknown")),
            None if bytes.starts_with(b"PK") => return Err(refusal("it is an archive of arrays")),
            _ => return Err(refusal("it is not a NumPy array")),
        };
        let (size, rest) = rest.split_at_checked(size_bytes).ok_or_else(damaged)?;
        let size = little_endian(size.iter()) as usize;
        if size > limits::NPY_HEADER_BYTES {
            let limit = limits::NPY_HEADER_BYTES;
            return Err(refusal(&format!("its header takes {size} bytes, more than {limit}")));
        }
        let (text, data) = rest.split_at_checked(size).ok_or_else(damaged)?;
        let Dictionary { descr, fortran_order, shape } =
            serde_json::from_str(&as_json(text)).map_err(|_| damaged())?;
        if shape.len() > limits::NPY_DIMENSIONS {
            return Err(damaged());
        }
        let dtype = Dtype::parse(descr.as_str().ok_or_else(|| refusal("it holds records"))?)?;
        let shape = shape.into_iter().map(|it| it.try_into().unwrap_or(usize::MAX)).collect();
        Ok((Header { dtype, fortran_order, shape }, data))
    }
}

fn as_json(python: &[u8]) -> String {
    const RESPELLINGS: [(&str, &str); 9] = [
        ("'", "\""),
        ("(", "["),
        (")", "]"),
        ("True", "true"),
        ("False", "false"),
        // Python 2 marked long integers.
        ("L,", ","),
        ("L]", "]"),
        (",]", "]"),
        (",}", "}"),
    ];
    let text: String = String::from_utf8_lossy(python).split_whitespace().collect();
    RESPELLINGS.into_iter().fold(text, |text, (from, to)| text.replace(from, to))
}
