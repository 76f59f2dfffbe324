//! The source that runs a model or a circuit by itself.

use crate::import::Signature;
use crate::interface::Field;
use crate::text::printable;
use std::path::Path;

/// It declares the inputs and the outputs of the file at `path`, and calls it once.
pub fn source(
    path: &Path,
    selector: Option<&str>,
    Signature { width, inputs, outputs }: &Signature,
) -> String {
    let fields = || inputs.iter().chain(outputs);
    let mut name = "main".to_owned();
    while fields().any(|field| field.name == name) {
        name.push('_');
    }
    let declaration = |directive: &str, Field { name, shape, ty }: &Field| {
        let ty = ty.map(|ty| format!(": {ty}")).unwrap_or_default();
        format!("{directive:8}{}{ty}\n", shape.declaration(name))
    };
    let mut text = format!(".width  {}\n", width.bits());
    text.extend(inputs.iter().map(|field| declaration(".input", field)));
    text.extend(outputs.iter().map(|field| declaration(".output", field)));
    // The name is only for those who read a listing: the file has been read already.
    let file = path.file_name().unwrap_or_default().to_string_lossy();
    let file = printable(&file).replace(['"', '\\'], "_");
    let arguments = String::from_iter(fields().map(|field| format!(", {}", field.name)));
    let selector = selector.map(|it| format!(", \"{it}\"")).unwrap_or_default();
    text + &format!(
        ".import {name}, \"{file}\"{selector}\n        CALL {name}{arguments}\n        HALT\n"
    )
}
