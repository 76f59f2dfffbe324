//! Writing files so that a crash or a full disk loses nothing, and reading them within bounds.

mod database;
mod destination;
mod lock;
mod output;
mod parking;
mod read;
mod rewrite;
mod staged;

pub use database::{Database, NAMEPLATE_BYTES, Records, keep_store_panics_quiet};
pub use destination::{Destination, STORE_SCHEME, is_store_url, sync_folder_of};
pub use lock::{Access, lock};
pub use output::Output;
pub use parking::Parking;
pub use read::{
    has_extension, input_name, kind_of, read, read_secret, read_start, require_regular,
};
pub use rewrite::rewrite;
pub use staged::{
    Parked, Secrecy, Staged, parked_path, publish_all, remove_unfinished, rename_new,
};
