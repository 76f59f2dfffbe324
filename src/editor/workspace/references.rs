//! The files that a source includes, found without parsing it.

use std::path::{Path, PathBuf};

use crate::editor::uri::identity;
use crate::limits;
use crate::syntax::{Directive, Token, tokens};

/// The identities of the files that the source at `path` includes.
pub fn included_by(path: &Path, text: &str) -> Vec<PathBuf> {
    let folder = path.parent().unwrap_or(Path::new(""));
    let quoting_lines = text.split(['\r', '\n']).filter(|line| line.contains('"'));
    let names = quoting_lines.filter_map(|line| {
        let mut words = tokens(line, 0, 0);
        words.find(|&(token, _)| token == Token::Directive(Directive::Include))?;
        let (_, name) = words.next().filter(|&(token, _)| token == Token::Quoted)?;
        Some(line[name.range()].trim_matches('"'))
    });
    names.take(limits::SOURCE_FILES).map(|name| identity(&folder.join(name))).collect()
}
