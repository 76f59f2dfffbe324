//! `vramls`, over the real protocol.

mod client;
mod completion;
mod diagnostics;
mod hover;
mod includes;
mod lifecycle;
mod navigation;
mod planning;
mod positions;
mod rename;
