//! A progress bar that appears only on a terminal, and only if a build takes a while.

use std::sync::OnceLock;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::terminal;

const PATIENCE: Duration = Duration::from_millis(300);
const TEMPLATE: &str = "garbling [{wide_bar}] {decimal_bytes} of {decimal_total_bytes}, {eta} left";

/// Runs `build`, which reports how many of `total_bytes` it has written.
pub fn while_building<T>(total_bytes: u64, build: impl FnOnce(&(dyn Fn(u64) + Sync)) -> T) -> T {
    if !terminal::is_watched() {
        return build(&|_| {});
    }
    let (start, bar) = (Instant::now(), OnceLock::new());
    build(&|bytes| {
        if start.elapsed() > PATIENCE {
            bar.get_or_init(|| new_bar(total_bytes, bytes)).set_position(bytes);
        }
    })
}

fn new_bar(total_bytes: u64, bytes: u64) -> ProgressBar {
    let style = ProgressStyle::with_template(TEMPLATE).expect("the template is valid");
    let bar = ProgressBar::new(total_bytes).with_style(style.progress_chars("=> "));
    let bar = bar.with_position(bytes).with_finish(ProgressFinish::AndClear);
    bar.reset_eta();
    bar
}
