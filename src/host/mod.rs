//! All that needs an operating system: files, threads, chains, states, the service and the client.

mod answer;
pub mod build;
pub mod client;
pub mod disk;
pub mod files;
mod http;
pub mod inspect;
pub mod key_file;
pub mod sealing;
pub mod service;
pub mod state;
pub mod store;
pub mod threads;
