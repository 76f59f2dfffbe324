//! How much memory this process can count on.

use std::fs;
use std::path::Path;

use crate::limits;

/// The least of the machine's memory, the limits of its control groups, and `ulimit -v`.
pub fn available() -> u64 {
    least_limit(|path| fs::read_to_string(path).ok())
        .unwrap_or(limits::SERVICE_ASSUMED_MEMORY_BYTES)
}

/// A limit that is not set is a word, such as `max`, and is passed over.
fn least_limit(read: impl Fn(&Path) -> Option<String>) -> Option<u64> {
    let after = |path: &Path, start: &str| {
        let text = read(path)?;
        let rest = text.lines().find_map(|line| line.strip_prefix(start))?;
        rest.split_whitespace().next().map(str::to_owned)
    };
    let number = |path: &Path, start| after(path, start)?.parse::<u64>().ok();

    let group = after(Path::new("/proc/self/cgroup"), "0::/").unwrap_or_default();
    let groups = Path::new(&group).ancestors();
    let groups =
        groups.map(|it| number(&Path::new("/sys/fs/cgroup").join(it).join("memory.max"), ""));
    let others = [
        number(Path::new("/proc/meminfo"), "MemTotal:").map(|kibibytes| kibibytes << 10),
        number(Path::new("/proc/self/limits"), "Max address space"),
        number(Path::new("/sys/fs/cgroup/memory/memory.limit_in_bytes"), ""),
    ];
    groups.chain(others).flatten().min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_limit_counts() {
        let files = [
            ("/proc/self/cgroup", "0::/a/b\n"),
            ("/sys/fs/cgroup/a/b/memory.max", "max\n"),
            ("/proc/meminfo", "MemTotal:       8 kB\nMemFree: 1 kB\n"),
            ("/sys/fs/cgroup/a/memory.max", "5000\n"),
            (
                "/proc/self/limits",
                "Max file size  1  1\nMax address space  4000  unlimited  bytes\n",
            ),
        ];
        let with = |count: usize| {
            least_limit(|path| Some(files[..count].iter().find(|it| path == it.0)?.1.to_owned()))
        };
        assert_eq!([2, 3, 4, 5].map(with), [None, Some(8192), Some(5000), Some(4000)]);
    }
}
