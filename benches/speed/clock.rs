//! Processor time, which other work on the machine disturbs far less than it does elapsed time.

#![allow(unsafe_code)]

/// What all threads of this process have used, and the children that it has waited for, in user
/// code and in the system.
pub fn processor_seconds() -> f64 {
    // SAFETY: both types are plain numbers, and each call writes only to the one that it is given.
    let (own, children) = unsafe {
        let (mut own, mut children) = std::mem::zeroed::<(libc::timespec, libc::rusage)>();
        assert_eq!(libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut own), 0);
        assert_eq!(libc::getrusage(libc::RUSAGE_CHILDREN, &mut children), 0);
        (own, [children.ru_utime, children.ru_stime])
    };
    let children = children.iter().map(|time| time.tv_sec as f64 + time.tv_usec as f64 / 1e6);
    own.tv_sec as f64 + own.tv_nsec as f64 / 1e9 + children.sum::<f64>()
}
