//! Gives the errors of importers and of their translations a place that the user knows.

use super::ImportedFile;
use crate::import::{Blame, ImportError};
use crate::limits;
use crate::program::Origins;
use crate::syntax::{Code, Diagnostic, SourceFile, Sources, Span};
use crate::text::shortened;

const SMALLER: &str = "import a smaller file, or split the program into several";

impl ImportedFile {
    /// If a line of the file is to blame, that line is added to `sources`.
    pub(super) fn explain(
        &self,
        ImportError { blame, message, help }: ImportError,
        set_width: Option<Span>,
        origins: &Origins,
        sources: &mut Sources,
    ) -> Diagnostic {
        let (first, quoted) = self.statements[0];
        let about_file = format!("`{}`: {message}", self.path.display());
        let (scope, span, message, label) = match blame {
            Blame::File => (first.scope, quoted, about_file, "imported here"),
            Blame::Line(line) => {
                let span = self.add_line(line, sources);
                let error = Diagnostic { help, ..Diagnostic::new(Code::BadImport, span, message) };
                return error.label("in this line").related(quoted, "the file is imported here");
            }
            Blame::Width => match set_width {
                Some(span) => (span.file, span, about_file, "the width is set here"),
                None => (first.scope, quoted, about_file, "imported here"),
            },
            Blame::Import(import) => {
                let (statement, _) = self.statements[import];
                (statement.scope, statement.span, about_file, "imported here")
            }
            Blame::Call(call) => {
                let (scope, operands) = &self.callers[call];
                (*scope, operands[0].to(operands[operands.len() - 1]), message, "called here")
            }
            Blame::Argument { call, argument } => {
                let (scope, operands) = &self.callers[call];
                (*scope, operands[1 + argument], message, "passed here")
            }
        };
        let is_call = matches!(blame, Blame::Call(_) | Blame::Argument { .. });
        let code = if is_call { Code::BadCall } else { Code::BadImport };
        let error = Diagnostic { help, ..Diagnostic::new(code, span, message) };
        origins.with_uses(scope, error.label(label))
    }

    /// The file may be huge, so the source that stands for it has only this line, in its place.
    fn add_line(&self, line: u32, sources: &mut Sources) -> Span {
        let before = (line.max(1) as usize - 1).min(self.bytes.len());
        let bytes = self.bytes.split(|&byte| byte == b'\n').nth(before).unwrap_or_default();
        let shown = &bytes[..bytes.len().min(4 * limits::LISTING_LINE_CHARACTERS)];
        let text = String::from_utf8_lossy(shown);
        let text = shortened(&text.trim_end().replace('\t', " "), limits::LISTING_LINE_CHARACTERS);
        let (start, end) = (before as u32, (before + text.len()) as u32);
        let file = sources.add(SourceFile::new(self.path.clone(), "\n".repeat(before) + &text));
        Span { file, start, end }
    }

    pub(super) fn too_large(&self) -> Diagnostic {
        let (name, limit) = (self.path.display(), limits::SOURCE_BYTES >> 20);
        let message = format!("`{name}` takes the translated assembly past {limit} MiB");
        Diagnostic::new(Code::Limit, self.statements[0].1, message).help(SMALLER)
    }
}

/// An error of the program with its translations, without any place in those, which nobody can open.
pub fn without_translations(mut error: Diagnostic, sources: &Sources) -> Diagnostic {
    error.related.retain(|related| sources.is_written(related.span.file));
    let Some(span) = error.span.filter(|span| !sources.is_written(span.file)) else { return error };
    let (file, written) = (&sources[span.file], error.related.first().map(|it| it.span));
    let message = format!("in the translation of `{}`, {}", file.name(), error.message);
    if error.code == Code::Limit {
        return Diagnostic::new(Code::Limit, written, message).help(SMALLER);
    }
    let line = shortened(file.line(file.line_of(span.start)).trim(), limits::QUOTED_CHARACTERS);
    Diagnostic::new(Code::Internal, written, format!("{message}, at `{line}`"))
        .label("imported here")
        .help("this is a fault of the importer: please report it, with the file")
}
