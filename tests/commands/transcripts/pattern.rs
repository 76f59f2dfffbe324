//! Expected output with `...` in it.

/// `...` alone on a line matches any lines, and inside a line any part of that line. Space at the
/// end of a line, and blank lines at the end, do not count.
pub fn matches(pattern: &str, text: &str) -> bool {
    fn lines(text: &str) -> Vec<&str> {
        text.trim_end().lines().map(str::trim_end).collect()
    }
    let text = lines(text);
    // How many lines of the text the pattern so far can have used, ascending.
    let mut used = vec![0];
    for expected in lines(pattern) {
        let Some(&fewest) = used.first() else { return false };
        let fits = |&at: &usize| text.get(at).is_some_and(|line| line_matches(expected, line));
        used = match expected.trim() {
            "..." => (fewest..=text.len()).collect(),
            _ => used.into_iter().filter(fits).map(|at| at + 1).collect(),
        };
    }
    used.contains(&text.len())
}

fn line_matches(pattern: &str, line: &str) -> bool {
    let Some((head, rest)) = pattern.split_once("...") else { return pattern == line };
    let Some(line) = line.strip_prefix(head) else { return false };
    (0..=line.len()).filter_map(|skipped| line.get(skipped..)).any(|tail| line_matches(rest, tail))
}

#[test]
fn an_ellipsis_matches_anything_and_other_text_only_itself() {
    assert!(matches("a\n...\nd ... f", "a\nb\nc\nd é f\n"));
    assert!(matches("a\n...\nb", "a\nb"));
    assert!(!matches("a...c", "a\nb\nc"));
    assert!(!matches("a\n...\nb", "a\nb\nc"));
}
