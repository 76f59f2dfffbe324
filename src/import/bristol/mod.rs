//! Boolean circuits in Bristol Fashion, and in the older Bristol format. `docs/circuits.md` is the
//! guide.

mod call;
mod header;
mod inline;
mod lines;
mod order;
mod parse;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use inline::{GatesText, read_gates};
pub use parse::parse;

use self::header::Header;
use self::order::Order;
use super::{Blame, ImportError, Importer, Job, Signature, Translation};
use crate::interface::{Dimensions, Field};
use crate::isa::Netlist;
use crate::machine::{Type, Width};

pub struct Bristol;

impl Importer for Bristol {
    fn noun(&self) -> &'static str {
        "a Bristol circuit"
    }

    fn recognises(&self, bytes: &[u8]) -> bool {
        lines::lines(bytes).next().is_some_and(|line| line.has_only_numbers())
    }

    fn signature(&self, bytes: &[u8]) -> Result<Signature, ImportError> {
        let (header, width) = (Header::read(&mut lines::lines(bytes))?, Width::W64);
        let field = |(name, bits): (String, u32)| {
            let each = call::widest_element(bits, width);
            let (shape, ty) = match bits / each {
                1 => (Dimensions::SCALAR, Type::unsigned(each as u8)),
                words => (Dimensions::new([words]), Type::hex(each as u8)),
            };
            Field { name, shape, ty: Some(ty) }
        };
        let mut inputs = Vec::from_iter(order::values(&header).map(field));
        let outputs = inputs.split_off(header.inputs.len());
        Ok(Signature { width, inputs, outputs })
    }

    fn translate(&self, job: &Job) -> Result<Translation, ImportError> {
        let (header, netlist) = parse(job.bytes)?;
        let netlist = Arc::new(netlist);
        // For each import. Those of one order share a netlist, which is then planned once.
        let mut ordered: Vec<(Order, Arc<Netlist>)> = Vec::new();
        for (number, import) in job.imports.iter().enumerate() {
            let order = Order::parse(import.selector.as_deref(), &header).map_err(|message| {
                ImportError::new(Blame::Import(number), message).help(order::SYNTAX)
            })?;
            let earlier = ordered.iter().find(|it| it.0 == order).map(|it| Arc::clone(&it.1));
            let own = earlier.unwrap_or_else(|| order.apply(&header, &netlist));
            ordered.push((order, own));
        }
        let mut translation = Translation::default();
        translation.line(format_args!(".data {}", call::SAVED));
        for (position, call) in job.calls.iter().enumerate() {
            let circuit = (&header, &ordered[call.import].1);
            translation.enter_part(&job.imports[call.import].name);
            call::write(&mut translation, (position, call), circuit, job.width)?;
        }
        Ok(translation)
    }
}
