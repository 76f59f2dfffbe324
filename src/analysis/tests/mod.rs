//! What plans compute is tested in `scheme_tests`.

mod facts;
mod heads;
mod savings;
mod timing;
