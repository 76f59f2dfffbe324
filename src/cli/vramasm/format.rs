//! `vramasm --fmt`

use std::fs;
use std::path::Path;

use crate::cli::failure::Failure;
use crate::cli::{interrupt, output, terminal};
use crate::host::files;
use crate::{formatter, limits};

/// Rewrites the source, unless it is to go to `destination` or is only to be checked.
pub fn run(path: &Path, destination: Option<&Path>, only_check: bool) -> Result<(), Failure> {
    let refusal = |cause: &str| Failure::in_file(path, cause);
    let bytes = files::read(path, limits::SOURCE_BYTES)?;
    // Any other encoding is read by a guess, and a wrong one would garble comments for good.
    let old = (str::from_utf8(&bytes).ok().filter(|text| !text.contains('\0')))
        .ok_or_else(|| refusal("it is not UTF-8 text; save it as that, and format it again"))?;
    let (mark, text) = old.split_at(if old.starts_with('\u{feff}') { 3 } else { 0 });
    let formatted = formatter::format(text)
        .map_err(|error| refusal(&format!("{error}; `vramasm --check` says how to mend it")))?;
    let new = mark.to_owned() + &formatted;
    if only_check {
        let cause = "it is not formatted; `vramasm --fmt` without `--check` rewrites it";
        return if new == old { Ok(()) } else { Err(refusal(cause)) };
    }
    let own_file = fs::metadata(path).ok().filter(|it| it.is_file() && path != "-");
    match (destination, own_file) {
        (Some(destination), _) if destination != "-" => {
            Ok(output::create(destination, &[path])?.finish_with(new.as_bytes())?)
        }
        (Some(_), _) | (None, None) => terminal::print(&new),
        (None, Some(_)) if new == old => Ok(()),
        (None, Some(file)) if file.permissions().readonly() => {
            Err(refusal("it is read-only; allow writing, or name another file with `-o`"))
        }
        (None, Some(_)) => {
            interrupt::remove_unfinished_files_on_signal();
            Ok(files::rewrite(path, new.as_bytes())?)
        }
    }
}
