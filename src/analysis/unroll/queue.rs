//! The paths that wait at the nodes of the unrolled graph.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use smallvec::{SmallVec, smallvec};

use super::memory::Constraints;
use super::node::{Nest, Node};
use super::path::PathState;

/// So many paths that wait at one place merge at once, which bounds the memory that they hold.
const CROWD: usize = 4096;

pub type Paths = SmallVec<[PathState; 1]>;

/// The paths that wait at one place, in the order of their arrival.
#[derive(Default)]
pub struct Waiting {
    pub paths: Paths,
    /// This many at the front are what earlier crowds have merged into.
    merged: usize,
}

impl Waiting {
    pub fn is_crowded(&self) -> bool {
        self.paths.len() - self.merged >= CROWD
    }

    /// So many paths share hardly any constraint, and to compare theirs would be much of the work.
    pub fn take_crowd(&mut self) -> Paths {
        let forgetting = |path| PathState { constraints: Constraints::Unwritten, ..path };
        self.paths.drain(self.merged..).map(forgetting).collect()
    }

    /// Takes back what a crowd has merged into.
    pub fn settle(&mut self, merged: Paths) {
        self.paths.extend(merged);
        self.merged = self.paths.len();
    }
}

#[derive(Default)]
pub struct Queue {
    /// Its node is less than all of `rest`. A path that is alone, as in straight code, stays here.
    front: Option<(Node, PathState)>,
    rest: BTreeMap<Node, Waiting>,
}

impl Queue {
    /// Returns the node if it is now crowded.
    #[inline]
    pub fn push(&mut self, node: Node, path: PathState) -> Option<Node> {
        if let Some((front, path)) = self.front.take() {
            self.rest.insert(front, Waiting { paths: smallvec![path], merged: 0 });
        }
        if self.rest.first_key_value().is_none_or(|(least, _)| node < *least) {
            self.front = Some((node, path));
            return None;
        }
        match self.rest.entry(node) {
            Entry::Vacant(vacant) => {
                vacant.insert(Waiting { paths: smallvec![path], merged: 0 });
                None
            }
            Entry::Occupied(mut waiting) => {
                waiting.get_mut().paths.push(path);
                waiting.get().is_crowded().then(|| waiting.key().clone())
            }
        }
    }

    pub fn crowded(&mut self, node: &Node) -> &mut Waiting {
        self.rest.get_mut(node).expect("a crowd waits there")
    }

    #[inline]
    pub fn pop(&mut self) -> Option<(Node, Paths)> {
        match self.front.take() {
            Some((node, path)) => Some((node, smallvec![path])),
            None => self.rest.pop_first().map(|(node, waiting)| (node, waiting.paths)),
        }
    }

    #[inline]
    pub fn least(&self) -> Option<&Node> {
        self.front.as_ref().map(|(node, _)| node).or_else(|| self.rest.keys().next())
    }

    /// Whether two paths or more are in `nest`, which holds the least node.
    pub fn is_forked_in(&self, nest: &Nest) -> bool {
        let inside = self.rest.iter().take(2).take_while(|(node, _)| node.is_in(nest));
        let waiting = inside.map(|(_, waiting)| waiting.paths.len()).sum::<usize>();
        usize::from(self.front.is_some()) + waiting > 1
    }
}
