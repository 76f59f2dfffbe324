//! Counts and sizes as reports spell them.

use unit_prefix::NumberPrefix;

/// "2,040,000"
pub fn grouped(count: u64) -> String {
    match count {
        ..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

/// "2.04 MB"
pub fn byte_size(bytes: u64) -> String {
    size(NumberPrefix::decimal(bytes as f64))
}

/// "1.95 MiB"
pub fn binary_size(bytes: u64) -> String {
    size(NumberPrefix::binary(bytes as f64))
}

fn size(bytes: NumberPrefix<f64>) -> String {
    match bytes {
        NumberPrefix::Standalone(number) => format!("{number} B"),
        NumberPrefix::Prefixed(prefix, number) => format!("{number:.2} {prefix}B"),
    }
}

/// "12.5%"
pub fn share(part: u64, whole: u64) -> String {
    format!("{:.1}%", 100.0 * part as f64 / whole.max(1) as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_form_changes_at_its_own_threshold() {
        assert_eq!([0, 999, 1000, 2_040_007].map(grouped), ["0", "999", "1,000", "2,040,007"]);
        assert_eq!([999, 1000, 2_040_007].map(byte_size), ["999 B", "1.00 kB", "2.04 MB"]);
        assert_eq!([1023, 1024, 4 << 30].map(binary_size), ["1023 B", "1.00 KiB", "4.00 GiB"]);
    }
}
