//! Generates the parser from `grammar/`.

fn main() {
    println!("cargo::rerun-if-changed=grammar");
    #[cfg(feature = "engine")]
    lalrpop::Configuration::new()
        .set_in_dir("grammar")
        .process()
        .expect("the grammar has no conflicts");
}
