//! The toolchain as a WebAssembly module. `web/work/module.ts` is the other side of its imports.

// It links only as WebAssembly, but any machine can lint it.
#![cfg(any(target_arch = "wasm32", clippy))]

use vram::playground::{self, Page};

mod page {
    // Each pair of a pointer and a length is a slice, which the page uses during the call alone.
    #[link(wasm_import_module = "page")]
    unsafe extern "C" {
        /// Offers the file of this name to `take`. Returns its length, or -1 if there is none.
        pub fn offer(name: *const u8, name_length: usize) -> isize;
        /// Copies what is on offer: at first, the job.
        pub fn take(buffer: *mut u8, length: usize);
        pub fn write(name: *const u8, name_length: usize, bytes: *const u8, length: usize);
        pub fn say(json: *const u8, length: usize);
        /// Fills the buffer from the browser's `crypto.getRandomValues`, or throws.
        pub fn random(buffer: *mut u8, length: usize);
        pub safe fn now() -> f64;
        /// Throws, which ends the job.
        pub fn panicked(message: *const u8, length: usize);
    }
}

struct Browser;

impl Page for Browser {
    fn read(&self, name: &str) -> Option<Vec<u8>> {
        // SAFETY: the page only reads the slice.
        let length = unsafe { page::offer(name.as_ptr(), name.len()) };
        Some(take(length.try_into().ok()?))
    }

    fn write(&self, name: &str, bytes: &[u8]) {
        // SAFETY: the page only reads the slices.
        unsafe { page::write(name.as_ptr(), name.len(), bytes.as_ptr(), bytes.len()) }
    }

    fn say(&self, json: &str) {
        // SAFETY: the page only reads the slice.
        unsafe { page::say(json.as_ptr(), json.len()) }
    }

    fn now(&self) -> f64 {
        page::now()
    }
}

fn take(length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    // SAFETY: the page writes within the slice, which nothing else borrows.
    unsafe { page::take(bytes.as_mut_ptr(), length) };
    bytes
}

/// Does the job that is on offer.
#[unsafe(no_mangle)]
extern "C" fn perform(job_length: usize) {
    std::panic::set_hook(Box::new(|panic| {
        let message = panic.to_string();
        // SAFETY: the page only reads the slice, and drops the instance after it has thrown.
        unsafe { page::panicked(message.as_ptr(), message.len()) }
    }));
    playground::perform(&take(job_length), &Browser);
}

/// The source of every key's seed, under the name by which `getrandom` looks for it.
#[unsafe(no_mangle)]
unsafe fn __getrandom_v03_custom(buffer: *mut u8, length: usize) -> Result<(), getrandom::Error> {
    // SAFETY: `getrandom` passes a slice that may be written, and the page fills all of it.
    unsafe { page::random(buffer, length) };
    Ok(())
}
