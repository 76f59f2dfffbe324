//! Memory as one way sees it: a persistent trie. Ways share what they have not written, so the work
//! of a branch or a merge goes by the words written, not by the size of memory.

use std::rc::Rc;

use super::cell::{Cell, Source};
use crate::isa::Region;
use crate::program::Program;

pub type Address = u32;

const LEAF_BITS: u32 = 3;
const INNER_BITS: u32 = 4;

/// Memory as every run finds it.
pub struct Start<'a> {
    program: &'a Program,
    /// For each variable, its first word's number among the inputs or in the chain, if it has one.
    firsts: Vec<Option<u32>>,
    /// Inner nodes between the root and a cell.
    height: u32,
}

impl<'a> Start<'a> {
    /// Without `chain_addresses`, persistent words are plain data.
    pub fn new(program: &'a Program, chain_addresses: Option<&[u32]>) -> Start<'a> {
        let (mut inputs, mut persistent) = (0, chain_addresses.unwrap_or_default().iter().copied());
        let firsts = program.variables.iter().map(|variable| match variable.region {
            Region::Input => {
                inputs += variable.shape.words();
                Some(inputs - variable.shape.words())
            }
            Region::Persist => persistent.next(),
            Region::Output | Region::Data => None,
        });
        let address_bits = program.memory_words().next_power_of_two().ilog2();
        let height = address_bits.saturating_sub(LEAF_BITS).div_ceil(INNER_BITS);
        Start { program, firsts: firsts.collect(), height }
    }

    pub fn cell(&self, address: Address) -> Cell {
        let variables = &self.program.variables;
        // A leaf may reach past the last variable. What it holds there is never read.
        let number = variables.partition_point(|variable| variable.address.0 <= address) - 1;
        let (variable, width) = (&variables[number], self.program.width);
        let offset = address - variable.address.0;
        match (variable.region, self.firsts[number]) {
            (Region::Input, Some(first)) => Cell::opaque(Source::Input(first + offset), width),
            (_, Some(first)) => Cell::opaque(Source::Persistent(first + offset), width),
            (_, None) => Cell::constant(variable.initial_value(offset)),
        }
    }

    fn leaf(&self, first: Address) -> [Cell; 1 << LEAF_BITS] {
        std::array::from_fn(|offset| self.cell(first + offset as u32))
    }
}

#[derive(Clone)]
enum Node {
    Leaf([Cell; 1 << LEAF_BITS]),
    Inner([Subtree; 1 << INNER_BITS]),
}

/// `None` is as it was at the start.
type Subtree = Option<Rc<Node>>;

#[derive(Clone, Default)]
pub struct Memory(Subtree);

/// The bits of an address that lie below a node's choice of child.
fn child_bits(height: u32) -> u32 {
    LEAF_BITS + (height - 1) * INNER_BITS
}

fn child(address: Address, height: u32) -> usize {
    (address >> child_bits(height)) as usize % (1 << INNER_BITS)
}

impl Memory {
    #[inline]
    pub fn read(&self, start: &Start<'_>, address: Address) -> Cell {
        let (mut subtree, mut height) = (&self.0, start.height);
        loop {
            match subtree.as_deref() {
                None => return start.cell(address),
                Some(Node::Leaf(cells)) => return cells[address as usize % cells.len()],
                Some(Node::Inner(children)) => subtree = &children[child(address, height)],
            }
            height -= 1;
        }
    }

    /// Returns the number of nodes that it had to make.
    #[inline]
    pub fn write(&mut self, start: &Start<'_>, address: Address, cell: Cell) -> u64 {
        let (mut subtree, mut height, mut made) = (&mut self.0, start.height, 0);
        loop {
            made += u64::from(subtree.as_ref().is_none_or(|node| Rc::strong_count(node) > 1));
            let node = subtree.get_or_insert_with(|| match height {
                0 => Rc::new(Node::Leaf(start.leaf(address >> LEAF_BITS << LEAF_BITS))),
                _ => Rc::new(Node::Inner(Default::default())),
            });
            match Rc::make_mut(node) {
                Node::Leaf(cells) => {
                    cells[address as usize % cells.len()] = cell;
                    return made;
                }
                Node::Inner(children) => subtree = &mut children[child(address, height)],
            }
            height -= 1;
        }
    }

    /// The addresses at which the two differ, ascending, and the number of nodes that it compared.
    pub fn differences(&self, other: &Memory, start: &Start<'_>) -> (Vec<Address>, u64) {
        let mut comparison = Comparison { start, differing: Vec::new(), nodes: 0 };
        comparison.compare([&self.0, &other.0], start.height, 0);
        (comparison.differing, comparison.nodes)
    }
}

struct Comparison<'a> {
    start: &'a Start<'a>,
    differing: Vec<Address>,
    nodes: u64,
}

impl Comparison<'_> {
    fn compare(&mut self, subtrees: [&Subtree; 2], height: u32, first: Address) {
        if subtrees[0].as_ref().map(Rc::as_ptr) == subtrees[1].as_ref().map(Rc::as_ptr) {
            return;
        }
        self.nodes += 1;
        if height == 0 {
            let [left, right] = subtrees.map(|subtree| match subtree.as_deref() {
                Some(Node::Leaf(cells)) => *cells,
                _ => self.start.leaf(first),
            });
            let pairs = (first..).zip(left.iter().zip(&right));
            let differing = pairs.filter(|(_, (left, right))| left != right);
            return self.differing.extend(differing.map(|(address, _)| address));
        }
        for number in 0..1 << INNER_BITS {
            let children = subtrees.map(|subtree| match subtree.as_deref() {
                Some(Node::Inner(children)) => &children[number as usize],
                _ => &None,
            });
            self.compare(children, height - 1, first + (number << child_bits(height)));
        }
    }
}
