use super::loaded;
use crate::interface::Dimensions;
use crate::isa::Region;
use crate::program::{FileReader, Loaded, SymbolKind, load};
use crate::syntax::Span;
use std::io;
use std::path::Path;

struct Unsaved;

impl FileReader for Unsaved {
    fn read(&self, path: &Path) -> io::Result<String> {
        let main = ".include \"lib.s\"\n.data x[N]\nLOAD #N\nskip x[0]\nskip x[1]\nend: JMP end";
        let library = ".const N = 1 + 1\n.macro skip x\nJMPZ end\nADD x\nend: SUB #N\n.endm";
        Ok(if path.ends_with("lib.s") { library } else { main }.to_owned())
    }
}

fn place(loaded: &Loaded, span: Span) -> (u32, u32) {
    (span.file, loaded.sources[span.file].line_of(span.start))
}

/// For each symbol called `name`: the file and line of its definition, then of its references.
fn places(loaded: &Loaded, name: &str) -> Vec<Vec<(u32, u32)>> {
    let symbols = loaded.symbols.iter().filter(|symbol| symbol.name == name);
    let places = symbols.map(|symbol| {
        let spans = [&symbol.definition].into_iter().chain(&symbol.references);
        let spans = spans.inspect(|&&span| assert_eq!(loaded.sources.text(span), name));
        spans.map(|&span| place(loaded, span)).collect()
    });
    places.collect()
}

#[test]
fn references_cross_includes_and_respect_a_macros_own_names() {
    let loaded = load(Path::new("main.s"), &Unsaved);
    assert_eq!(places(&loaded, "N"), [[(1, 1), (0, 2), (0, 3), (1, 5)]]);
    assert_eq!(places(&loaded, "skip"), [[(1, 2), (0, 4), (0, 5)]]);
    assert_eq!(places(&loaded, "x"), [vec![(1, 2), (1, 4)], vec![(0, 2), (0, 4), (0, 5)]]);
    assert_eq!(places(&loaded, "end"), [[(1, 5), (1, 3)], [(0, 6), (0, 6)]]);
}

#[test]
fn an_instruction_knows_the_use_it_came_from() {
    let loaded = load(Path::new("main.s"), &Unsaved);
    let origin = loaded.origins.instructions[5];
    assert_eq!(loaded.sources.text(origin.span), "ADD x");
    let uses = loaded.origins.uses(origin).map(|used| place(&loaded, used.at.span));
    assert_eq!(uses.collect::<Vec<_>>(), [(0, 5)]);
}

#[test]
fn a_source_with_errors_still_has_symbols() {
    let loaded =
        loaded(".const N = 2 * 3\n.input v[N]\n)\nLAOD v[0]\n.macro spare p\nLOAD v[p]\n.endm");
    assert!(loaded.program.is_none());
    let kind =
        |name| loaded.symbols.iter().find(|symbol| symbol.name == name).unwrap().kind.clone();
    assert_eq!(kind("N"), SymbolKind::Constant { value: Some(6) });
    assert_eq!(
        kind("v"),
        SymbolKind::Cell { region: Region::Input, shape: Some(Dimensions::new([6])), ty: None }
    );
    assert_eq!(places(&loaded, "v"), [[(0, 2), (0, 4), (0, 6)]]);
    assert_eq!(places(&loaded, "p"), [[(0, 5), (0, 6)]]);
}
