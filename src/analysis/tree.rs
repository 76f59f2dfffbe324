//! A tree that grows at its leaves, and finds ancestors in O(log n) steps (Myers 1983).

use crate::isa::index_type;

index_type! {
    /// The root is the default.
    Vertex
}

#[derive(Clone, Copy, Default)]
struct Links {
    parent: Vertex,
    /// An ancestor, spaced like the digits of a skew binary number.
    skip: Vertex,
    depth: u32,
}

pub struct Tree(Vec<Links>);

impl Default for Tree {
    fn default() -> Tree {
        Tree(vec![Links::default()])
    }
}

impl Tree {
    #[inline]
    fn links(&self, vertex: Vertex) -> Links {
        self.0[vertex.index()]
    }

    /// Vertices are numbered as they are added.
    pub fn add_under(&mut self, parent: Vertex) -> Vertex {
        let near = self.links(parent);
        let far = self.links(near.skip);
        let is_even = near.depth - far.depth == far.depth - self.links(far.skip).depth;
        let skip = if is_even { far.skip } else { parent };
        self.0.push(Links { parent, skip, depth: near.depth + 1 });
        Vertex(self.0.len() as u32 - 1)
    }

    pub fn parent(&self, vertex: Vertex) -> Vertex {
        self.links(vertex).parent
    }

    /// The first vertex from `vertex` up that was added no later than `latest`.
    #[inline]
    fn climb(&self, mut vertex: Vertex, latest: Vertex) -> Vertex {
        while vertex > latest {
            let Links { parent, skip, .. } = self.links(vertex);
            vertex = if skip >= latest { skip } else { parent };
        }
        vertex
    }

    /// A vertex is its own ancestor.
    #[inline]
    pub fn is_ancestor(&self, ancestor: Vertex, vertex: Vertex) -> bool {
        self.climb(vertex, ancestor) == ancestor
    }

    pub fn common_ancestor(&self, mut left: Vertex, mut right: Vertex) -> Vertex {
        while left != right {
            let (earlier, later) = (left.min(right), left.max(right));
            let (first, second) = (self.links(earlier), self.links(later));
            (left, right) = match first.depth == second.depth && first.skip != second.skip {
                true => (first.skip, second.skip),
                false => (earlier, self.climb(later, earlier)),
            };
        }
        left
    }
}
