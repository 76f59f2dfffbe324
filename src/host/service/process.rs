//! What the service needs of its process, and the standard library does not offer.

/// How many files and sockets may be open at once.
pub fn descriptor_limit() -> Option<u64> {
    #[cfg(unix)]
    return soft_limit(libc::RLIMIT_NOFILE as _);
    #[cfg(not(unix))]
    None
}

/// glibc gives each thread a heap of its own, which takes 64 MiB of addresses at once. Under
/// `ulimit -v` those would use up what the runs have reserved, so then all threads share one heap.
/// Call it before there are any.
#[allow(unsafe_code)]
pub fn fit_heap_to_address_space() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if soft_limit(libc::RLIMIT_AS as _).is_some() {
        // SAFETY: it takes two integers, and no other thread is in the allocator.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, 1) };
    }
}

/// glibc keeps freed memory for the thread that had it, while the next run may be on another.
#[allow(unsafe_code)]
pub fn release_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it takes an integer, locks each heap, and touches only memory that is free.
    unsafe {
        libc::malloc_trim(0);
    }
}

#[cfg(unix)]
#[allow(unsafe_code, clippy::unnecessary_cast, reason = "the types differ between systems")]
fn soft_limit(resource: libc::c_int) -> Option<u64> {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: the call only fills in `limit`.
    let is_known = unsafe { libc::getrlimit(resource as _, &mut limit) } == 0;
    (is_known && limit.rlim_cur != libc::RLIM_INFINITY).then_some(limit.rlim_cur as u64)
}
