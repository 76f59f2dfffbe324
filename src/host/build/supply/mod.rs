//! Building objects for keys that outlive one build.

pub mod file;
mod order;
mod shelf;

use std::ops::Range;
use std::path::{Path, PathBuf};

use self::order::Order;
use self::shelf::{Shelf, Stock};
use super::batch::on_threads;
use super::meter::{Meter, Progress};
use super::{BuildError, invalid};
use crate::analysis::Plan;
use crate::constructor::{Build, NewKey, SuppliedPlan, meaning};
use crate::error::{Error, Result};
use crate::format::key::KeyParts;
use crate::format::supply::{Bookmark, Supply};
use crate::limits;

/// Which objects of a supply a [`top_up`](Build::top_up) is for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wanted {
    /// So many after those that it has built. Only this changes the supply's file.
    Next(u32),
    /// Those with these numbers.
    Range(Range<u32>),
    /// So many after the last that a service has answered with.
    Ahead(u32),
}

/// What a [`top_up`](Build::top_up) did for one supply.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Supplied {
    /// The supply's file.
    pub supply: PathBuf,
    /// For the outsourcer, if the supply is new.
    pub key: Option<PathBuf>,
    /// The numbers of the objects that are there now. It is short of what was wanted only at the end of
    /// the key.
    pub objects: Range<u32>,
    /// How many of them were missing.
    pub built: u32,
}

/// A top-up that is checked and planned.
pub(crate) struct TopUp<'a> {
    build: Build<'a>,
    wanted: Wanted,
    orders: Vec<Order>,
    shelf: Shelf,
    pub plan: Plan,
}

impl Wanted {
    pub(crate) fn count(&self) -> u32 {
        match self {
            Wanted::Next(count) | Wanted::Ahead(count) => *count,
            Wanted::Range(range) => range.len() as u32,
        }
    }
}

impl<'a> Build<'a> {
    /// Builds those of the `wanted` objects of each supply that are missing from `objects`: a name to
    /// number them after, a folder, or `s3://bucket/prefix/`. Each appears as soon as it is whole.
    ///
    /// A supply that does not exist is made, and writes its [`key`](Build::key) that one time. For
    /// several supplies, name a folder as the key.
    ///
    /// ```no_run
    /// # use vram::constructor::{Build, Wanted};
    /// # fn example(program: &vram::Program) -> Result<(), vram::Error> {
    /// Build::new(program).key("dev.key").top_up(&["dev.supply"], Wanted::Next(1000), "ev/p.vram")?;
    /// Build::new(program).top_up(&["dev.supply"], Wanted::Ahead(1000), "ev/p.vram")?;
    /// # Ok(()) }
    /// ```
    pub fn top_up(
        self,
        supplies: &[impl AsRef<Path>],
        wanted: Wanted,
        objects: impl AsRef<Path>,
    ) -> Result<Vec<Supplied>> {
        let mut done = Vec::new();
        let top_up = self.prepare_top_up(supplies, wanted, objects.as_ref())?;
        top_up.write(&|_| {}, |supplied| done.push(supplied)).map(|()| done)
    }

    pub(crate) fn prepare_top_up(
        mut self,
        supplies: &[impl AsRef<Path>],
        wanted: Wanted,
        objects: &Path,
    ) -> Result<TopUp<'a>, BuildError> {
        if self.is_batch_or_chain() {
            return Err(invalid("a supply is neither a batch nor part of a chain").into());
        }
        let end = if let Wanted::Range(range) = &wanted { range.end } else { wanted.count() };
        if end > limits::BATCH_OBJECTS {
            let last = limits::BATCH_OBJECTS - 1;
            return Err(invalid(&format!("a supply has the objects 0 to {last}")).into());
        }
        let orders = Order::all(&mut self, supplies)?;
        let shelf = Shelf::open(&self, objects, supplies.len())?;
        let plan = self.plan_in(None)?;
        let needed = NewKey::draw_for_supply(self.program, &plan)?;
        let is_unfit =
            |it: &&Order| it.supply.as_ref().is_some_and(|it| !needed.has_layout_of(&it.key));
        if let Some(order) = orders.iter().find(is_unfit) {
            let message = "this release needs another kind of key for its program; build with the \
                           release that made it, or make a new supply";
            return Err(Error::invalid(&order.path, message).into());
        }
        Ok(TopUp { build: self, wanted, orders, shelf, plan })
    }
}

impl TopUp<'_> {
    /// What is there already counts as written.
    pub fn total_bytes(&self) -> u64 {
        self.plan.bytes.saturating_mul(u64::from(self.wanted.count()) * self.orders.len() as u64)
    }

    /// Tells `done` of each supply as it is finished.
    pub fn write(&self, progress: Progress<'_>, mut done: impl FnMut(Supplied)) -> Result<()> {
        let (plan, meter) = (SuppliedPlan::new(&self.plan), Meter::new(progress));
        for order in &self.orders {
            done(match &order.supply {
                Some(supply) => self.fill(order, supply, &plan, &meter)?,
                None => self.fill(order, &self.create(order)?, &plan, &meter)?,
            });
        }
        Ok(())
    }

    fn create(&self, order: &Order) -> Result<Supply> {
        let (program, budget) = (self.build.program, self.build.budget());
        let key = NewKey::draw_for_supply(program, &self.plan)?;
        let (bookmark, meaning) = (Bookmark::default(), meaning::digest(program));
        let supply = Supply {
            bookmark,
            meaning,
            budget,
            key: KeyParts::parse(&key.bytes).expect("a new key can be read").body,
        };
        let place = order.key.as_ref().expect("a new supply has a place for its key");
        file::create(&order.path, &supply, &key, place).map(|()| supply)
    }

    fn fill(
        &self,
        order: &Order,
        supply: &Supply,
        plan: &SuppliedPlan<'_>,
        meter: &Meter<'_>,
    ) -> Result<Supplied> {
        let (path, secrets) = (&order.path, &supply.key.secrets);
        order.key.iter().try_for_each(|key| key.reveal(secrets.build))?;
        let stock = self.shelf.stock(secrets.build)?;
        let first = self.first(path, supply, &stock)?;
        let objects = first..supply.key.objects.min(first + self.wanted.count());

        let added = on_threads(objects.len(), self.shelf.threads_per_core(), |offset| {
            let index = first + offset as u32;
            if stock.has(index) {
                meter.count(self.plan.bytes);
                return Ok(0);
            }
            let sized = (self.plan.bytes, meter);
            stock.add(index, sized, |sink| plan.garble(secrets.object(index), sink)).map(|()| 1)
        })?;

        let is_next = matches!(self.wanted, Wanted::Next(_));
        if is_next || order.key.is_some() {
            file::update(path, secrets.build, |bookmark| {
                bookmark.key_reported |= order.key.is_some();
                if is_next && bookmark.next <= objects.end {
                    (bookmark.next, bookmark.under_way) = (objects.end, false);
                }
            })?;
        }
        let key = order.key.as_ref().map(|key| key.shown.clone());
        Ok(Supplied { supply: path.clone(), key, objects, built: added.into_iter().sum() })
    }

    /// The number of the first object that is wanted.
    fn first(&self, path: &Path, supply: &Supply, stock: &Stock<'_>) -> Result<u32> {
        let (build, end) = (supply.key.secrets.build, supply.key.objects);
        let unanswered = || self.shelf.first_unanswered(build).map(|first| first.min(end));
        match &self.wanted {
            Wanted::Range(range) => Ok(range.start.min(end)),
            Wanted::Ahead(_) => unanswered(),
            Wanted::Next(_) => {
                // The shelf knows of builds that the file does not: those of other copies, or by range.
                let least = supply.bookmark.next.max(unanswered()?);
                let mut first = (least..end).find(|&index| !stock.has(index)).unwrap_or(end);
                file::update(path, build, |bookmark| {
                    if !std::mem::replace(&mut bookmark.under_way, true) {
                        bookmark.next = bookmark.next.max(first);
                    }
                    first = bookmark.next.min(end);
                })?;
                Ok(first)
            }
        }
    }
}
