//! Ctrl-C and `kill`, while files are being written.

/// From now on, these signals remove the files that are not finished before they end the process.
/// It costs a thread, so only commands that write files ask for it.
#[cfg(unix)]
pub fn remove_unfinished_files_on_signal() {
    use signal_hook::consts::{SIGINT, SIGTERM};
    use signal_hook::iterator::Signals;

    // Without the handler a signal leaves a temporary file behind, and does no other harm.
    let Ok(mut signals) = Signals::new([SIGINT, SIGTERM]) else { return };
    std::thread::spawn(move || {
        if let Some(signal) = signals.forever().next() {
            crate::host::files::remove_unfinished();
            // A shell stops its script only if the command died of the signal.
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
}

#[cfg(not(unix))]
pub fn remove_unfinished_files_on_signal() {}
