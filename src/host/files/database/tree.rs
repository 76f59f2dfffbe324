//! Checks each page against its parent, as redb reads it.
//!
//! A page's own checksum does not show that it belongs with the others: the file may have been
//! copied during a commit, or changed and the checksum mended. redb may then abort the process. Its
//! trees hold a hash of each child, but it checks those only by reading the whole file. This checks
//! just the pages that are read. The layouts are those of redb's file format 3.

use std::collections::HashMap;

use twox_hash::XxHash3_128;

const LEAF: u8 = 1;
const BRANCH: u8 = 2;

/// The header's flags: which commit is current, and whether that was made in two phases.
const FLAGS_OFFSET: usize = 9;
const PRIMARY: u8 = 1;
const TWO_PHASES: u8 = 4;

const HASH_BYTES: usize = 16;
const NUMBER_BYTES: usize = 8;

#[derive(Debug, Default)]
pub struct Trees {
    /// Bytes in a page, in a region's header, and in a whole region.
    page_bytes: u64,
    region_header_bytes: u64,
    region_bytes: u64,
    /// By their offsets: the pages that a checked one names, and that redb has not written since.
    expected: HashMap<u64, (u128, Tree)>,
}

#[derive(Clone, Copy, Debug)]
struct Tree {
    /// Its values describe other trees.
    lists_tables: bool,
    /// `None` where they vary, and a page lists where each ends.
    key_bytes: Option<usize>,
    value_bytes: Option<usize>,
}

impl Trees {
    /// Starts from the file's first page. redb checks the hash of the commit that is there.
    pub fn new(header: &[u8]) -> Option<Trees> {
        let flags = *header.get(FLAGS_OFFSET)?;
        // redb does not trust any other commit, and checks all its pages itself.
        if flags & TWO_PHASES == 0 {
            return Some(Trees::default());
        }
        let [page, region_header, region] = [12, 16, 20].map(|at| number_at::<4>(header, at));
        let mut trees = Trees {
            page_bytes: page?,
            region_header_bytes: page? * region_header?,
            region_bytes: page?.checked_mul(region_header? + region?)?,
            expected: HashMap::new(),
        };
        let commit = header.get(64 + 128 * usize::from(flags & PRIMARY)..)?;
        let tables = Tree { lists_tables: true, key_bytes: None, value_bytes: None };
        // The user's tables, and redb's own.
        for (has_root, root) in [(1, 8), (2, 40)] {
            if *commit.get(has_root)? != 0 {
                trees.expect(commit, root, root + NUMBER_BYTES, tables)?;
            }
        }
        Some(trees)
    }

    /// `None` unless the `page` that was read at `offset` is the one that its parent names.
    pub fn check(&mut self, offset: u64, page: &[u8]) -> Option<()> {
        let Some(&(hash, tree)) = self.expected.get(&offset) else { return Some(()) };
        let (kind, count) = (*page.first()?, number_at::<2>(page, 2)? as usize);
        let last = count.checked_sub(1)?;
        let end_at = |position| Some(number_at::<4>(page, position)? as usize);
        let ends_bytes = |width: Option<usize>| if width.is_some() { 0 } else { 4 * count };

        // A leaf lists the ends of its keys and values, and a branch first its children.
        let children = if kind == BRANCH { count + 1 } else { 0 };
        let key_ends = if kind == BRANCH { 8 + (HASH_BYTES + NUMBER_BYTES) * children } else { 4 };
        let value_ends = key_ends + ends_bytes(tree.key_bytes);
        let keys = value_ends + if kind == LEAF { ends_bytes(tree.value_bytes) } else { 0 };
        let values = match tree.key_bytes {
            Some(bytes) => keys.checked_add(bytes.checked_mul(count)?)?,
            None => end_at(key_ends + 4 * last)?,
        };
        let value_end = |index: usize| match tree.value_bytes {
            Some(bytes) => values.checked_add(bytes.checked_mul(index + 1)?),
            None => end_at(value_ends + 4 * index),
        };
        let end = if kind == LEAF { value_end(last)? } else { values };
        (XxHash3_128::oneshot(page.get(..end)?) == hash).then_some(())?;

        for child in 0..children {
            let number = 8 + HASH_BYTES * children + NUMBER_BYTES * child;
            self.expect(page, number, 8 + HASH_BYTES * child, tree)?;
        }
        if kind == LEAF && tree.lists_tables {
            for index in 0..count {
                let start = index.checked_sub(1).map_or(Some(values), value_end)?;
                self.expect_table(page.get(start..value_end(index)?)?)?;
            }
        }
        Some(())
    }

    /// redb has put a page of its own at `offset`.
    pub fn forget(&mut self, offset: u64) {
        self.expected.remove(&offset);
    }

    /// After a table's kind and length come its root and its two widths, each behind a flag.
    fn expect_table(&mut self, table: &[u8]) -> Option<()> {
        let width = |flag: usize| {
            let bytes = number_at::<4>(table, flag + 1)? as usize;
            Some((table[flag] != 0).then_some(bytes))
        };
        let tree = Tree { lists_tables: false, key_bytes: width(42)?, value_bytes: width(47)? };
        if table[9] == 0 { Some(()) } else { self.expect(table, 10, 10 + NUMBER_BYTES, tree) }
    }

    /// Notes the page whose `number` and `hash` stand at these positions of its `parent`.
    fn expect(&mut self, parent: &[u8], number: usize, hash: usize, tree: Tree) -> Option<()> {
        const FIELD: u64 = (1 << 20) - 1;
        let number = number_at::<NUMBER_BYTES>(parent, number)?;
        let (order, region) = (number >> 59, number >> 20 & FIELD);
        let pages_before = 1 + ((number & FIELD >> order) << order);
        let offset = (self.region_bytes.checked_mul(region)?)
            .checked_add(self.region_header_bytes)?
            .checked_add(pages_before * self.page_bytes)?;
        let hash = u128::from_le_bytes(*parent.get(hash..)?.first_chunk()?);
        self.expected.insert(offset, (hash, tree));
        Some(())
    }
}

fn number_at<const BYTES: usize>(bytes: &[u8], position: usize) -> Option<u64> {
    let bytes: &[u8; BYTES] = bytes.get(position..)?.first_chunk()?;
    Some(bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte)))
}
