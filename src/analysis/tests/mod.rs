//! What plans compute is tested in `scheme_tests`.

mod facts;
mod heads;
mod passes;
mod savings;
mod timing;
