//! Counts, sizes and times on the command line.

use std::time::Duration;

/// A budget: at least 1, with optional `_`.
pub fn parse_budget(text: &str) -> Result<u64, String> {
    let budget = text.replace('_', "").parse().ok().filter(|&budget| budget > 0);
    budget.ok_or_else(|| "write a whole number of instructions, at least 1".to_owned())
}

/// Units of planning work, with optional `_`.
pub fn parse_work(text: &str) -> Result<u64, String> {
    let most = crate::limits::MOST_PLANNING_WORK;
    let work = text.replace('_', "").parse().ok().filter(|work| (1..=most).contains(work));
    work.ok_or_else(|| format!("write a whole number of units, from 1 to {most}"))
}

/// `4096`, `500MB`, `1.5GiB` or `8G`. As in `du`, a letter alone is a power of 1,024.
pub fn parse_bytes(text: &str) -> Result<u64, String> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let bytes = || {
        let number = number.trim().replace('_', "");
        let (whole, fraction) = number.split_once('.').unwrap_or((&number, ""));
        let scaled: u128 = format!("{whole}{fraction}").parse().ok()?;
        let scale = 10u128.checked_pow(fraction.len().try_into().ok()?)?;
        u64::try_from(scaled.checked_mul(unit_bytes(unit)?)? / scale).ok()
    };
    bytes().ok_or_else(|| "write a size such as 4096, 500MB or 8GiB".to_owned())
}

/// `90s`, `15min`, `24h` or `7days`. A number alone is seconds, as for curl.
pub fn parse_time(text: &str) -> Result<Duration, String> {
    let time = match text.parse() {
        Ok(seconds) => Duration::try_from_secs_f64(seconds).ok(),
        Err(_) => humantime::parse_duration(text).ok(),
    };
    time.filter(|time| !time.is_zero())
        .ok_or_else(|| "write a time such as 30s, 15min or 24h".into())
}

fn unit_bytes(unit: &str) -> Option<u128> {
    let unit = unit.to_ascii_lowercase();
    if matches!(unit.as_str(), "" | "b") {
        return Some(1);
    }
    let (prefix, suffix) = unit.split_at_checked(1)?;
    let base: u128 = match suffix {
        "" | "i" | "ib" => 1024,
        "b" => 1000,
        _ => return None,
    };
    Some(base.pow("kmgt".find(prefix)? as u32 + 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_take_a_unit_or_are_seconds() {
        for (text, milliseconds) in
            [("2", 2000), ("0.5", 500), ("250ms", 250), ("1h 1min", 3_660_000)]
        {
            assert_eq!(parse_time(text), Ok(Duration::from_millis(milliseconds)));
        }
        for text in ["", "0", "0s", "-1", "nan", "inf", "soon"] {
            assert!(parse_time(text).is_err(), "{text}");
        }
    }

    #[test]
    fn sizes_take_decimal_and_binary_units() {
        for (text, bytes) in [
            ("4_096", 4096),
            ("12B", 12),
            ("500MB", 500_000_000),
            ("1.5 GiB", 3 << 29),
            ("8g", 8 << 30),
            ("2kb", 2000),
        ] {
            assert_eq!(parse_bytes(text), Ok(bytes));
        }
        for text in ["", "GiB", "-1", "1,000", "1XB", "1.2.3k", "99999999999T", "1é"] {
            assert!(parse_bytes(text).is_err(), "{text}");
        }
    }
}
