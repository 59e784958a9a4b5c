//! The code for a field of which some members are known only later: a header or a table.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Owner, layer::Writing};
use crate::{
    emit::{
        Direction,
        common::{self, local},
        size,
    },
    expr::{Step, field_local},
    model::{Auto, Layer, Reason, Record},
    ty::{self, Kind},
};

/// The length of the holder, or with `of_item` of each item in it, if that is fixed. Else zero.
fn stride(record: &Record, index: usize, of_item: bool) -> TokenStream {
    let root = &record.fields[index].node;
    let is_table =
        |var: &&crate::expr::Var| var.field != index || var.path.first() == Some(&Step::Items);
    let is_opaque =
        |layer: &Layer| matches!(layer, Layer::Transform(_) | Layer::Codec(_) | Layer::Wire(_));
    let shape = match root.outer().last() {
        _ if !of_item => size::node_shape(root, Direction::Write),
        _ if record.fields[index].has(is_opaque) => size::node_shape(root, Direction::Write),
        Some(list) if record.vars.iter().all(|var| is_table(&var)) => {
            match (&list.inner[..], ty::kind(&list.ty)) {
                ([item], _) => size::node_shape(item, Direction::Write),
                (_, Kind::List(item) | Kind::Array(item)) => {
                    Some(size::own_shape(item, Direction::Write))
                }
                _ => None,
            }
        }
        Some(content) => size::node_shape(content, Direction::Write),
        None => None,
    };
    shape.map_or(quote!(0), |shape| quote!(__rt::stride(#shape)))
}

/// A constant that says whether the variable waits for what it describes.
pub(super) fn is_late(record: &Record, auto: &Auto) -> TokenStream {
    if !auto.is_optional {
        let is_late = auto.filled_after.is_some();
        return quote!(#is_late);
    }
    let stride = stride(record, auto.field, true);
    quote!((const { #stride != 0 }))
}

/// Runs `code` if the variable is late, or with `is_late` false if it is early.
pub(super) fn only_if(
    record: &Record,
    auto: &Auto,
    late: bool,
    code: Option<TokenStream>,
) -> Option<TokenStream> {
    let (code, is_late) = (code?, is_late(record, auto));
    match auto.is_optional {
        true => Some(quote!(if #is_late == #late { #code })),
        false => (auto.filled_after.is_some() == late).then_some(code),
    }
}

/// A closure that writes the field from its cell.
fn body(owner @ (_, record): Owner<'_>, index: usize) -> TokenStream {
    let (writing, held) = (Writing::new(owner, index), field_local(index));
    let (site, content) = (&writing.field.site, writing.layer(&writing.field.node).value());
    let watched = writing.watched(&record.fields[index].node, Reason::Named);
    let watched = watched.filter(|watched| !watched.watch.is_readable);
    let begin = watched.map(|watched| watched.begin());
    let end = watched.and_then(|watched| watched.end_blind()).map(|end| quote!(#end?;));
    quote!(#[inline] |__w, __e| __rt::write_field(__w, #site,
        #[inline] |__w| { let __v = &*#held; #begin #content; #end __rt::Ok(()) }))
}

/// Writes the field, or leaves room for it.
pub(super) fn begin(owner @ (_, record): Owner<'_>, index: usize) -> TokenStream {
    let (room, site, body) = (local("h", index), &record.fields[index].site, body(owner, index));
    if record.plan.filled_after(index).is_none() {
        let write = common::run(&quote!(__rt::write_now(__w, __e, #body)));
        let watched = Writing::new(owner, index).watched(&record.fields[index].node, Reason::Named);
        let Some(watched) = watched.filter(|watched| watched.watch.is_readable) else {
            return write;
        };
        let (begin, cell) = (watched.begin(), field_local(index));
        let read = watched.read_back(&quote!(__watch.0.view(__w, __room, __rt::None)));
        return quote! {
            #begin
            #write
            if __watch.0.end(__w) {
                let __room = &mut <__rt::Room as __rt::Default>::default();
                if let __rt::Some(__x) = __rt::in_field(#site, __watch.0.start(), #read)? {
                    #cell.value = __x;
                }
            }
        };
    }
    let (waits, len) = waiting(record, index);
    let reserved = common::tried(
        &quote!(__rt::reserve_holder(__w, __e, #site, #waits, const { #len }, #body)),
    );
    quote!(let #room = #reserved;)
}

/// Whether the field waits for a member, and the room that it then leaves, or zero.
fn waiting(record: &Record, index: usize) -> (TokenStream, TokenStream) {
    let autos = record.plan.autos.iter().filter(|auto| auto.field == index);
    let waits = autos.map(|auto| is_late(record, auto));
    // A field that notes its own position must run at its turn.
    let len =
        if record.plan.marks.contains(&index) { quote!(0) } else { stride(record, index, false) };
    (quote!((false #(|| #waits)*)), len)
}

/// The statements that write a record, so that they can be skipped inside another's holder.
pub(super) fn owning(record: &Record, code: TokenStream) -> TokenStream {
    let holders = (0..record.fields.len()).filter(|&index| {
        record.is_holder(index)
            && record.fields[index].derivation().is_none()
            && record.plan.filled_after(index).is_some()
    });
    let (waits, lens): (Vec<_>, Vec<_>) = holders.map(|index| waiting(record, index)).unzip();
    if waits.is_empty() {
        return code;
    }
    let rewrites = quote!(const { false #(|| #waits && const { #lens } == 0)* });
    // The branches are on constants, so that a record which only leaves room has none of this.
    quote!({
        let mut __owning = __rt::Owning::NEW;
        let __is_due = if #rewrites { __owning.begin(__w)? } else { true };
        if __is_due {
            #code
            if #rewrites {
                __owning.end(__w)?;
            }
        }
    })
}

/// Writes the field in the room that was left.
pub(super) fn fill(owner @ (_, record): Owner<'_>, index: usize) -> TokenStream {
    let (room, site, body) = (local("h", index), &record.fields[index].site, body(owner, index));
    common::run(&quote!(__rt::fill_holder(__w, #room, #site, #body)))
}
