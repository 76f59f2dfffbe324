//! Names as small numbers.

use std::collections::HashMap;
use std::ops::Index;
use std::rc::Rc;
use unicode_normalization::{UnicodeNormalization, is_nfc};

/// Names of one namespace that are spelt alike have one id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NameId(u32);

type Namespace = HashMap<Rc<str>, NameId>;

#[derive(Default)]
pub struct Names {
    ids: Namespace,
    /// The first that each was given.
    spellings: Vec<Rc<str>>,
    is_composing: bool,
}

impl Names {
    /// Names among which `é` is the same as `e` and an accent.
    pub fn composing() -> Names {
        Names { is_composing: true, ..Names::default() }
    }

    /// Whether it could matter if they were [composing](Self::composing).
    pub fn has_loose_accents(&self) -> bool {
        self.spellings.iter().any(|spelling| !spelling.is_ascii() && !is_nfc(spelling))
    }

    /// Until [`close_private`](Self::close_private) gets the result back, every spelling is a name
    /// that differs from all before and after.
    pub fn open_private(&mut self) -> Namespace {
        std::mem::take(&mut self.ids)
    }

    pub fn close_private(&mut self, shared: Namespace) {
        self.ids = shared;
    }

    pub fn intern(&mut self, spelling: &str) -> NameId {
        self.find(spelling).unwrap_or_else(|| {
            let id = NameId(self.spellings.len() as u32);
            let spelling = Rc::<str>::from(spelling);
            let key = self.key(&spelling).map_or_else(|| Rc::clone(&spelling), Rc::from);
            self.spellings.push(spelling);
            self.ids.insert(key, id);
            id
        })
    }

    pub fn find(&self, spelling: &str) -> Option<NameId> {
        self.ids.get(self.key(spelling).as_deref().unwrap_or(spelling)).copied()
    }

    /// The form by which `spelling` is looked up. `None` if that is the spelling itself.
    fn key(&self, spelling: &str) -> Option<String> {
        (self.is_composing && !spelling.is_ascii()).then(|| spelling.nfc().collect())
    }
}

impl Index<NameId> for Names {
    type Output = str;

    fn index(&self, id: NameId) -> &str {
        &self.spellings[id.0 as usize]
    }
}
