//! Names as small numbers.

use std::collections::HashMap;
use std::ops::Index;
use std::rc::Rc;

/// Equal for names that are spelt alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NameId(u32);

#[derive(Default)]
pub struct Names {
    ids: HashMap<Rc<str>, NameId>,
    spellings: Vec<Rc<str>>,
}

impl Names {
    pub fn intern(&mut self, spelling: &str) -> NameId {
        self.find(spelling).unwrap_or_else(|| {
            let id = NameId(self.spellings.len() as u32);
            let spelling = Rc::<str>::from(spelling);
            self.spellings.push(Rc::clone(&spelling));
            self.ids.insert(spelling, id);
            id
        })
    }

    pub fn find(&self, spelling: &str) -> Option<NameId> {
        self.ids.get(spelling).copied()
    }
}

impl Index<NameId> for Names {
    type Output = str;

    fn index(&self, id: NameId) -> &str {
        &self.spellings[id.0 as usize]
    }
}
