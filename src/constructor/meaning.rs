//! What a program means, as far as it can be told without translating or planning it.
//!
//! A supply keeps this digest for years, so its bytes are part of that format. It must differ for two
//! programs with different answers. It may differ for two with the same, as when a label is renamed.

use std::collections::BTreeMap;
use std::io::{BufWriter, Write};

use crate::program::Program;
use crate::syntax::{Token, tokens};

/// Covers the user's statements, `-D`, starting values and imported files, but no comment, spacing or
/// name of a source, and nothing that an importer wrote.
pub fn digest(program: &Program) -> blake3::Hash {
    let mut hasher = blake3::Hasher::new_derive_key("vram program meaning");
    let mut buffer = BufWriter::new(&mut hasher);
    let mut add = |kind: u8, bytes: &[u8]| {
        let parts = [&[kind][..], &(bytes.len() as u64).to_le_bytes(), bytes];
        parts.iter().for_each(|part| buffer.write_all(part).expect("a hasher takes any bytes"));
    };
    add(b'w', &[program.width.bits() as u8]);
    for file in program.written_files() {
        add(b'f', &[]);
        let mut starts_line = true;
        for (token, span) in tokens(&file.text, 0, 0).filter(|&(it, _)| it != Token::Comment) {
            if token != Token::EndOfLine {
                add(if starts_line { b'l' } else { b't' }, file.text[span.range()].as_bytes());
            }
            starts_line = token == Token::EndOfLine;
        }
    }
    // Of two for one name, the later counts.
    let definitions =
        BTreeMap::from_iter(program.definitions.iter().map(|it| (&it.name, it.value)));
    for (name, value) in definitions {
        add(b'd', &[&value.to_le_bytes(), name.as_bytes()].concat());
    }
    // The values and not their files, which a later release may read otherwise.
    for variable in program.declared_variables() {
        add(b'v', &Vec::from_iter(variable.shape.lengths().iter().flat_map(|it| it.to_le_bytes())));
        for (offset, word) in (0u32..).zip(variable.nonzero_start()).filter(|&(_, it)| it != 0) {
            add(b'i', &(u128::from(offset) << 64 | u128::from(word)).to_le_bytes());
        }
    }
    program.imported.iter().for_each(|file| add(b'm', file.as_bytes()));
    // Two paths may lead to one file, and a link may be moved.
    program.named_files.iter().for_each(|&file| add(b'n', &(file as u32).to_le_bytes()));
    drop(buffer);
    hasher.finalize()
}
