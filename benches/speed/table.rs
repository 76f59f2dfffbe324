//! Figures as Markdown tables.

/// Prints a heading and a table whose columns line up.
pub fn print<const N: usize>(heading: &str, titles: [&str; N], rows: &[[String; N]]) {
    let titles = titles.map(str::to_owned);
    let widths: [usize; N] = std::array::from_fn(|column| {
        rows.iter().chain([&titles]).map(|row| row[column].chars().count()).max().unwrap_or(0)
    });
    println!("\n{heading}\n");
    for row in [&titles, &widths.map(|width| "-".repeat(width))].into_iter().chain(rows) {
        let cells = row.iter().zip(widths).map(|(cell, width)| format!("| {cell:width$} "));
        println!("{}|", cells.collect::<String>());
    }
}

/// Three significant digits, or all before the point.
pub fn number(value: f64) -> String {
    let decimals = [100.0, 10.0].iter().filter(|&&limit| value < limit).count();
    format!("{value:.decimals$}")
}

fn scaled(value: f64, units: [&str; 4]) -> String {
    let thousands = (value.log(1000.0) as usize).min(3);
    format!("{} {}", number(value / 1000_f64.powi(thousands as i32)), units[thousands])
}

pub fn time(seconds: f64) -> String {
    scaled(seconds * 1e9, ["ns", "µs", "ms", "s"])
}

pub fn size(bytes: u64) -> String {
    if bytes < 1000 { format!("{bytes} B") } else { scaled(bytes as f64, ["B", "kB", "MB", "GB"]) }
}

/// Millions a second.
pub fn rate(count: u64, seconds: f64) -> String {
    format!("{:.0}", count as f64 / seconds / 1e6)
}

/// A peak of resident memory, if it could be measured.
pub fn peak(kibibytes: Option<u64>) -> String {
    kibibytes.map_or("needs GNU time".to_owned(), |peak| format!("{:.1} MiB", peak as f64 / 1024.0))
}
