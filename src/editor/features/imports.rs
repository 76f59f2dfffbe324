//! What the file of an `.import` offers. It goes by the line's tokens, since a line that is being
//! typed seldom parses.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::editor::workspace::Assembly;
use crate::host::disk::Disk;
use crate::import::{self, Export};
use crate::program::Finder;
use crate::syntax::{Directive, Span, Token, quoting, tokens};

pub struct ImportLine<'a> {
    /// What messages call a file of its format.
    pub noun: &'static str,
    pub exports: Vec<Export>,
    /// The third operand, without its quotes.
    pub selector: Option<&'a str>,
}

/// The `.import` on the line that holds `place`, if its file can be read.
pub fn on_line(assembly: &Assembly, place: Span) -> Option<ImportLine<'_>> {
    let source = &assembly.loaded.sources[place.file];
    let line = source.line(source.line_of(place.start));
    let words = tokens(line, 0, 0).skip_while(|&(it, _)| it != Token::Directive(Directive::Import));
    let mut texts = words.filter(|&(it, _)| it == Token::Quoted).map(|(_, it)| &line[it.range()]);
    let path = Finder::new(&Disk).find(&source.path, texts.next()?);
    let bytes = path.is_absolute().then(|| Disk::read_importable(&path))??;
    let (importer, selector) = (import::importer_of(&bytes)?, texts.next().map(quoting::unquoted));
    Some(ImportLine { noun: importer.noun(), exports: importer.exports(&bytes), selector })
}

/// Whether the file at `path` starts as one that can be imported does.
pub fn is_importable(path: &Path) -> bool {
    const START_BYTES: u64 = 4096;
    let mut start = Vec::new();
    path.is_file()
        && File::open(path).and_then(|file| file.take(START_BYTES).read_to_end(&mut start)).is_ok()
        && import::importer_of(&start).is_some()
}
