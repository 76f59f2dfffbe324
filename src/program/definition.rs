//! A constant that is set from outside the source.

use crate::syntax::{Token, tokens};
use std::str::FromStr;
use unicode_normalization::UnicodeNormalization;

/// `NAME=VALUE`, which replaces the value of a `.const`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition {
    pub name: String,
    pub value: i128,
}

impl FromStr for Definition {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Definition, &'static str> {
        use Token::{Equals, Minus, Name, Number};
        let (all, spans): (Vec<_>, Vec<_>) = tokens(text, 0, 0).unzip();
        let value = match all[..] {
            [Name, Equals, Number(value)] => i128::from(value),
            [Name, Equals, Minus, Number(value)] => -i128::from(value),
            _ => return Err("write a name and a whole number, like N=16, MASK=0xFF or LOW=-1"),
        };
        Ok(Definition { name: text[spans[0].range()].nfc().collect(), value })
    }
}
