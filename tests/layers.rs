//! Imports run one way: down the layers, and never in a circle between neighbouring files.
//!
//! An import counts for the module that defines the item, through any re-exports. Tests are left
//! out, and so is `lib.rs`, which only puts the public paths together.

#![cfg(feature = "std")]

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use petgraph::algo::tarjan_scc;
use petgraph::graph::DiGraph;
use syn::visit::{self, Visit};
use syn::{Attribute, Expr, ExprLit, ItemMod, ItemUse, Lit, UseTree};

/// As in `docs/architecture.md`. A module may import those of earlier layers, and none of its own.
const LAYERS: &[&[&str]] = &[
    &["limits"],
    &["machine", "text"],
    &["isa"],
    &["crypto"],
    &["interface"],
    &["values"],
    &["syntax", "import"],
    &["circuit"],
    &["format"],
    &["error", "formatter"],
    &["program"],
    &["perform"],
    &["analysis"],
    &["outsourcer"],
    &["constructor", "evaluator"],
    &["report"],
    &["playground"],
    &["host"],
    &["editor", "fixtures"],
    &["cli"],
    &["internals"],
];

/// What the layers below `host` do without.
const OPERATING_SYSTEM: [&str; 6] = ["env", "fs", "net", "process", "thread", "time"];

type Segments = Vec<String>;

#[derive(Default)]
struct Module {
    /// Each path that it names, as written.
    paths: Vec<Segments>,
    /// What each name stands for that a `use` brings in.
    aliases: BTreeMap<String, Segments>,
}

/// Reads the crate, module by module.
#[derive(Default)]
struct Crate {
    modules: BTreeMap<Segments, Module>,
    inline: BTreeSet<Segments>,
    current: Segments,
}

static CRATE: LazyLock<Crate> = LazyLock::new(|| {
    let mut all = Crate::default();
    all.read_file(&source_folder().join("lib.rs"));
    all
});

impl Crate {
    fn read_file(&mut self, path: &Path) {
        self.module();
        self.visit_file(&syn::parse_file(&fs::read_to_string(path).unwrap()).unwrap());
    }

    fn module(&mut self) -> &mut Module {
        self.modules.entry(self.current.clone()).or_default()
    }

    fn add_use(&mut self, mut path: Segments, tree: &UseTree) {
        let (name, alias) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.add_use(path, &step.tree);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.add_use(path.clone(), tree));
            }
            UseTree::Glob(_) => return self.module().paths.push(path),
            UseTree::Name(leaf) => (&leaf.ident, None),
            UseTree::Rename(leaf) => (&leaf.ident, Some(leaf.rename.to_string())),
        };
        path.extend((name != "self").then(|| name.to_string()));
        let alias = alias.unwrap_or_else(|| path.last().unwrap().clone());
        self.module().aliases.insert(alias, path.clone());
        self.module().paths.push(path);
    }

    /// The module that defines what `path` means in the module `from`.
    fn resolve(&self, from: &[String], path: &[String]) -> Segments {
        let Some((first, rest)) = path.split_first() else { return from.to_vec() };
        let child = [from, &path[..1]].concat();
        match (first.as_str(), self.modules[from].aliases.get(first)) {
            ("crate", _) => self.resolve(&[], rest),
            ("self", _) => self.resolve(from, rest),
            ("super", _) => self.resolve(&from[..from.len() - 1], rest),
            _ if self.modules.contains_key(&child) => self.resolve(&child, rest),
            (_, Some(alias)) if alias[0] != *first => self.resolve(from, &[alias, rest].concat()),
            _ => from.to_vec(),
        }
    }

    /// Each pair of modules of which the first imports from the second.
    fn imports(&self) -> BTreeSet<(Segments, Segments)> {
        let is_in_lib =
            |name: &Segments| name.is_empty() || name.len() == 1 && self.inline.contains(name);
        let mut imports = BTreeSet::new();
        for (from, module) in self.modules.iter().filter(|(name, _)| !is_in_lib(name)) {
            let targets = module.paths.iter().map(|path| self.resolve(from, path));
            imports.extend(targets.filter(|to| !to.is_empty()).map(|to| (from.clone(), to)));
        }
        assert!(imports.len() > 500, "only {} imports were found", imports.len());
        imports
    }
}

fn is_for_tests(attributes: &[Attribute]) -> bool {
    let conditions = attributes.iter().filter_map(|attribute| attribute.meta.require_list().ok());
    conditions.filter(|list| list.path.is_ident("cfg")).any(|list| {
        let condition = list.tokens.to_string();
        condition == "test" || condition.starts_with("all (test")
    })
}

fn path_attribute(attributes: &[Attribute]) -> Option<String> {
    let attribute = attributes.iter().find(|attribute| attribute.path().is_ident("path"))?;
    match &attribute.meta.require_name_value().ok()?.value {
        Expr::Lit(ExprLit { lit: Lit::Str(path), .. }) => Some(path.value()),
        _ => None,
    }
}

/// Visits each of these kinds of node unless it is compiled for tests only.
macro_rules! skip_tests {
    ($($method:ident: $node:ident),*) => {$(
        fn $method(&mut self, node: &syn::$node) {
            if !is_for_tests(&node.attrs) {
                visit::$method(self, node);
            }
        }
    )*};
}

impl Visit<'_> for Crate {
    skip_tests!(
        visit_item_fn: ItemFn, visit_item_impl: ItemImpl, visit_impl_item_fn: ImplItemFn,
        visit_expr_call: ExprCall, visit_expr_if: ExprIf, visit_local: Local
    );

    fn visit_item_mod(&mut self, item: &ItemMod) {
        if is_for_tests(&item.attrs) {
            return;
        }
        self.current.push(item.ident.to_string());
        if item.content.is_some() {
            self.module();
            self.inline.insert(self.current.clone());
            visit::visit_item_mod(self, item);
        } else {
            let stem = source_folder().join(self.current.join("/"));
            let file = stem.with_extension("rs");
            let file = match path_attribute(&item.attrs) {
                Some(path) => stem.with_file_name(path),
                None if file.exists() => file,
                None => stem.join("mod.rs"),
            };
            self.read_file(&file);
        }
        self.current.pop();
    }

    fn visit_item_use(&mut self, item: &ItemUse) {
        if !is_for_tests(&item.attrs) {
            self.add_use(Vec::new(), &item.tree);
        }
    }

    /// `pub(crate)` and `pub(super)` import nothing.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        // A single name is a local one, or has come through a `use`.
        if path.segments.len() > 1 {
            let segments = path.segments.iter().map(|segment| segment.ident.to_string());
            self.module().paths.push(segments.collect());
        }
        visit::visit_path(self, path);
    }
}

fn source_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn layer(module: &str) -> usize {
    let found = LAYERS.iter().position(|layer| layer.contains(&module));
    found.unwrap_or_else(|| panic!("give `{module}` its place in LAYERS"))
}

#[track_caller]
fn assert_none(faults: impl Iterator<Item = (Segments, Segments)>) {
    let shown =
        |(from, to): (Segments, Segments)| format!("{} -> {}", from.join("::"), to.join("::"));
    let faults: Vec<String> = faults.map(shown).collect();
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn imports_run_down_the_layers() {
    let between = CRATE.imports().into_iter().filter(|(from, to)| from[0] != to[0]);
    assert_none(between.filter(|(from, to)| layer(&from[0]) <= layer(&to[0])));
}

#[test]
fn the_evaluator_names_no_secret() {
    let has_secrets =
        |module: &Segments| *module == ["crypto", "secret"] || module[0] == "outsourcer";
    let imports = CRATE.imports().into_iter();
    assert_none(imports.filter(|(from, to)| from[0] == "evaluator" && has_secrets(to)));
}

#[test]
fn only_the_host_uses_the_operating_system() {
    let modules = CRATE.modules.iter().filter(|(name, _)| !name.is_empty());
    let paths = modules.flat_map(|(name, module)| {
        module.paths.iter().map(move |path| (name.clone(), path.clone()))
    });
    let (core, host): (Vec<_>, Vec<_>) = paths
        .filter(|(_, path)| {
            path.len() > 1 && path[0] == "std" && OPERATING_SYSTEM.contains(&&*path[1])
        })
        .partition(|(name, _)| layer(&name[0]) < layer("host"));
    assert!(!host.is_empty());
    assert_none(core.into_iter());
}

/// A folder counts as one among its neighbours. A `mod.rs` and its own files may share items.
#[test]
fn no_neighbours_import_each_other() {
    let (mut graph, mut nodes) = (DiGraph::<String, ()>::new(), BTreeMap::new());
    for (from, to) in CRATE.imports() {
        let Some(depth) = from.iter().zip(&to).position(|(from, to)| from != to) else { continue };
        let [from, to] = [from, to].map(|module| {
            let name = module[..=depth].join("::");
            *nodes.entry(name.clone()).or_insert_with(|| graph.add_node(name))
        });
        graph.update_edge(from, to, ());
    }
    let circles = tarjan_scc(&graph).into_iter().filter(|group| group.len() > 1);
    let circles: Vec<Vec<&String>> =
        circles.map(|group| group.into_iter().map(|node| &graph[node]).collect()).collect();
    assert!(circles.is_empty(), "{circles:#?}");
}
