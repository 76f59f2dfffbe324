//! The files that a source includes, found without parsing it.

use std::path::{Path, PathBuf};

use crate::editor::uri::identity;
use crate::host::disk::Disk;
use crate::limits;
use crate::program::Finder;
use crate::syntax::{Directive, Token, tokens};

/// The identities of the files that the source at `path` includes.
pub fn included_by(path: &Path, text: &str) -> Vec<PathBuf> {
    let mut finder = Finder::new(&Disk);
    let quoting_lines = text.split(['\r', '\n']).filter(|line| line.contains('"'));
    let names = quoting_lines.filter_map(|line| {
        let mut words = tokens(line, 0, 0);
        words.find(|&(token, _)| token == Token::Directive(Directive::Include))?;
        let (_, name) = words.next().filter(|&(token, _)| token == Token::Quoted)?;
        Some(&line[name.range()])
    });
    names.take(limits::SOURCE_FILES).map(|name| identity(&finder.find(path, name))).collect()
}
