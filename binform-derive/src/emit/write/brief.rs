//! Whether one pass on a bare slice writes a type as it would be anywhere, with code that is all
//! inlined.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Type;

use super::holder;
use crate::{
    emit::{inline, reread::Watched},
    expr::{self, Code},
    model::{Container, Data, Extent, Layer, Node, Presence, Reason, Record},
    ty::{self, Kind},
};

/// A constant expression, unless the declaration alone shows that it is not.
pub(super) fn condition(container: &Container) -> Option<TokenStream> {
    let is_plain = container.bit_stream.is_none()
        && container.params.is_empty()
        && container.version.is_none()
        && container.layout.is_none();
    (is_plain && (inline::is_leaf(container) || inline::is_message(container))).then_some(())?;
    let mut terms = Terms(Vec::new());
    if let Data::Enum(data) = &container.data {
        terms.value(&data.tags.as_ref()?.ty);
        terms.record(container, &data.header)?;
    }
    container.records().iter().try_for_each(|record| terms.record(container, record))?;
    let terms = terms.0;
    Some(quote!(true #(&& #terms)*))
}

/// What only the compiler knows.
struct Terms(Vec<TokenStream>);

impl Terms {
    fn record(&mut self, container: &Container, record: &Record) -> Option<()> {
        let plan = &record.plan;
        let is_one_pass = plan.marks.is_empty()
            && plan.autos.iter().all(|auto| !auto.may_grow)
            && record.fields.iter().all(|field| field.checksum.is_none())
            && !record.codes().any(Code::is_positional);
        is_one_pass.then_some(())?;
        for watch in &plan.watches {
            (watch.reason == Reason::Named && watch.members.is_some()).then_some(())?;
            let look = Watched { container, record, watch }.look();
            self.0.push(quote!(__rt::Look::is_never(#look)));
        }
        let mut nodes = record.fields.iter().flat_map(|field| field.nodes());
        nodes.try_for_each(|node| self.node(record, node))
    }

    fn node(&mut self, record: &Record, node: &Node) -> Option<()> {
        let (ty, span) = (&node.ty, expr::located(&node.ty));
        let is_bytes = match ty::kind(ty) {
            Kind::List(item) => ty::is_byte(item),
            kind => matches!(kind, Kind::Text { .. }),
        };
        match &node.layer {
            Layer::Endian(_) | Layer::Magic(_) | Layer::Check(_) | Layer::Hole => {}
            Layer::Bits(_) | Layer::HeldTag | Layer::Skip(_) | Layer::Wire(_) => {}
            Layer::When { .. } | Layer::Optional(Presence::When(_)) => {}
            Layer::Optional(Presence::Prefix(prefix)) | Layer::SizePrefix(prefix) => {
                ty::plain_len(prefix).or(matches!(ty::kind(prefix), Kind::Bool).then_some(1))?;
            }
            Layer::Size { pad: None, .. } if record.is_gauged(node) => {
                let auto = record.plan.solved_by(node).filter(|auto| auto.is_optional)?;
                self.0.push(holder::is_late(record, auto));
            }
            Layer::Size { pad: None, .. } => {}
            Layer::Sequence { extent, encoding: None } if is_bytes => match extent {
                Extent::Prefix(prefix) => self.value(prefix),
                Extent::Count(_) | Extent::Rest => {}
                _ => return None,
            },
            Layer::Fill(Extent::Rest) if is_bytes => {}
            Layer::Fill(Extent::Rest) => {
                self.0.push(quote_spanned!(span=> <#ty as __rt::WriteFill>::IS_BRIEF))
            }
            Layer::Value { args: None, tag: None } => self.value(ty),
            Layer::Value { args: None, tag: Some(_) } => self
                .0
                .push(quote_spanned!(span=> <#ty as __rt::WriteVariant>::__HAS_BRIEF_VARIANTS)),
            _ => return None,
        }
        Some(())
    }

    fn value(&mut self, ty: &Type) {
        let term = || quote_spanned!(expr::located(ty)=> <#ty as __rt::BinWrite>::__IS_BRIEF);
        self.0.extend(ty::plain_len(ty).is_none().then(term));
    }
}
