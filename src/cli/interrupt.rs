//! Ctrl-C, `kill` and a closed terminal, while files are being written.

#[cfg(unix)]
use std::ffi::c_int;

/// From now on, a signal that ends the process first removes the files that are not finished.
/// It costs a thread, so only commands that write files ask for it.
#[cfg(unix)]
pub fn remove_unfinished_files_on_signal() {
    use signal_hook::consts::signal::*;
    use signal_hook::iterator::Signals;

    // Under `nohup`, a hang-up must go on being ignored.
    let others = [SIGHUP, SIGQUIT, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU];
    let others = others.into_iter().filter(|&signal| !is_ignored(signal));
    // Without the handler a signal leaves hidden files, which the next build removes.
    let Ok(mut signals) = Signals::new(others.chain([SIGINT, SIGTERM])) else { return };
    std::thread::spawn(move || {
        if let Some(signal) = signals.forever().next() {
            crate::host::files::remove_unfinished();
            // A shell stops its script only if the command died of the signal.
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
}

#[cfg(unix)]
#[allow(unsafe_code)]
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: zeros are a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut current: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut current) == 0
            && current.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(not(unix))]
pub fn remove_unfinished_files_on_signal() {}
