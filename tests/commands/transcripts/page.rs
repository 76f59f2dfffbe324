//! Finds the commands of a Markdown page.

pub struct Step {
    pub line: usize,
    pub command: String,
    pub expected: Vec<String>,
}

pub fn steps(markdown: &str) -> Result<Vec<Step>, String> {
    let mut steps = Vec::new();
    let mut lines = markdown.lines().zip(1..);
    while let Some((fence, _)) = lines.find(|(text, _)| text.trim() == "```console") {
        let indent = fence.len() - fence.trim_start().len();
        let block = lines.by_ref().take_while(|(text, _)| text.trim() != "```");
        steps.extend(block_steps(
            block.map(|(text, line)| (text.get(indent..).unwrap_or(""), line)),
        )?);
    }
    Ok(steps)
}

fn block_steps<'a>(block: impl Iterator<Item = (&'a str, usize)>) -> Result<Vec<Step>, String> {
    let mut steps = Vec::new();
    for (text, line) in block {
        if let Some(command) = text.strip_prefix("$ ") {
            steps.push(Step { line, command: command.to_owned(), expected: Vec::new() });
            continue;
        }
        let step = steps.last_mut().ok_or(format!("{line}: output before any command"))?;
        let continuation = text.strip_prefix("> ").or((text == ">").then_some(""));
        if step.expected.is_empty() && (continuation.is_some() || step.command.ends_with('\\')) {
            step.command += &format!("\n{}", continuation.unwrap_or(text));
        } else {
            step.expected.push(text.to_owned());
        }
    }
    Ok(steps)
}
