//! The protocol between real processes, through real files and loopback sockets.

#![cfg(unix)]

mod batches;
mod builders;
mod chain_batches;
mod chain_builds;
mod chains;
mod client;
mod damage;
mod fixtures;
mod interruptions;
mod keys;
mod ledger;
mod outputs;
mod replacing;
mod responses;
mod sealing;
mod secrets;
mod service;
mod supplies;
mod support;
