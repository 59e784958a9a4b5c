//! Writing the fields of a struct or variant.

use std::ops::Range;

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::{Owner, checksum::checksum, layer::Writing, solve};
use crate::{
    emit::common::{self, local},
    expr::{self, field_local},
    model::{Group, Layer, Node, Reason, Record},
};

/// Statements that write the record, whose fields are bound to their locals.
pub(super) fn write(owner @ (_, record): Owner<'_>, version: Option<&TokenStream>) -> TokenStream {
    let (order, magics) =
        (common::switch_order(record, 0), record.magic.iter().map(super::layer::magic));
    let mut code = solve::early(owner);
    for group in &record.plan.groups {
        let range = group.fields();
        if common::starts_hold(record, &range) {
            code.extend(quote!(__rt::hold_output(__w);));
        }
        let marks = common::marks(record, &range);
        let starts = range
            .clone()
            .filter(|&index| record.plan.deferred[index].is_some())
            .map(|index| local("s", index));
        code.extend(quote!(#(let mut #marks = __w.position()..__w.position();)* #(let #starts = __w.position();)*));
        code.extend(match group {
            Group::Run(_, lens) => run(record, &range, lens),
            Group::Bits(_, len) => bits(owner, &range, *len),
            Group::Single(index) => single(owner, *index),
        });
        for index in range {
            code.extend([common::switch_order(record, index + 1), catch_up(owner, index)]);
        }
    }
    code.extend(record.plan.digests.iter().filter_map(|digest| checksum(owner, digest)));
    if !record.plan.digests.is_empty() {
        code.extend(quote!(__rt::release_output(__w);));
    }
    if !record.checks.is_empty() {
        let checks = common::own(record, common::checks(&record.checks));
        code.extend(quote!(if __rt::verifies(__w) { #checks }));
    }
    let cells = record.plan.autos.iter().map(|auto| field_local(auto.field));
    let skips = record.fields.iter().any(|field| matches!(field.node.layer, Layer::Skip(_)));
    if skips || !record.plan.autos.is_empty() {
        code.extend(quote!(__rt::note_stale(__w, #(#cells.is_stale |)* #skips);));
    }
    if record.plan.autos.iter().any(|auto| auto.may_grow) {
        let nodes: Vec<_> = record.fields.iter().flat_map(|field| field.nodes()).collect();
        let may_vary = super::can_repeat(owner.0, &nodes);
        code = match may_vary {
            true => {
                quote!(__rt::with_widths(__w, true, #[inline] |__w, __widths| { #code __rt::Ok(()) })?;)
            }
            false => quote!(let __widths = &mut [0; 2]; #code),
        };
    }
    let plaintexts = crate::emit::digest::plaintexts(record);
    quote!(#order #(#magics)* #version #plaintexts #code)
}

/// Where the guess at the width of a size field is kept. Beyond two, fields share one.
pub(super) fn width(record: &Record, index: usize) -> TokenStream {
    let growing = record.plan.autos.iter().filter(|auto| auto.may_grow);
    let place = growing.filter(|auto| auto.field < index).count().min(1);
    quote!(__widths[#place])
}

fn run(record: &Record, range: &Range<usize>, lens: &[usize]) -> TokenStream {
    let (table, len) =
        (common::run_table(&record.fields[range.clone()], lens), lens.iter().sum::<usize>());
    let (fields, offsets) = (range.clone().map(field_local), common::offsets(lens));
    quote! {
        match __rt::write_run(__w, #len, #table) {
            __rt::Ok(__rt::Some(__b)) => { #(__rt::Plain::set(&*#fields, __b, #offsets, __e);)* }
            __rt::Ok(__rt::None) => {}
            __rt::Err(__x) => return __rt::Err(__x),
        }
    }
}

/// The field after which a run of bit fields is known, if that is later than its own turn.
fn bits_filled_after(record: &Record, range: &Range<usize>) -> Option<usize> {
    range.clone().filter_map(|index| record.plan.filled_after(index)).max()
}

fn bits(owner @ (_, record): Owner<'_>, range: &Range<usize>, len: usize) -> TokenStream {
    let around = |index: usize, pick: fn(&crate::model::Bits) -> Option<&Node>| {
        let (writing, field) = (Writing::new(owner, index), &record.fields[index]);
        let (site, step) = (
            &field.site,
            field.bits.iter().filter_map(pick).map(|node| writing.layer(node).result()),
        );
        quote!(#(__rt::write_field(__w, #site, #[inline] |__w| { let __v = &(); #step })?;)*)
    };
    let (before, after) = (
        around(range.start, |bits| bits.before.as_ref()),
        around(range.end - 1, |bits| bits.after.as_ref()),
    );
    let (hole, site) = (local("h", range.start), &record.fields[range.start].site);
    let run = match bits_filled_after(record, range) {
        Some(_) => quote! {
            let mut #hole = __rt::None;
            __rt::write_field(__w, #site,
                #[inline] |__w| __rt::Ok(#hole = __rt::open_hole::<[__rt::u8;
                #len]>(__w, __e)?))?;
        },
        None => {
            let run = bit_run(owner, range, len);
            quote!({ #run }?;)
        }
    };
    let (marks, len64) = (common::marks(record, range), len as u64);
    quote!(#before #run #(#marks = __w.position() - #len64..__w.position();)* #after)
}

/// Statements that end in the result of writing the run.
fn bit_run(owner @ (_, record): Owner<'_>, range: &Range<usize>, len: usize) -> TokenStream {
    let fields = common::bit_places(record, range).into_iter().map(|(index, field, _, place)| {
        let (site, held, step) = (
            &field.site,
            field_local(index),
            Writing::new(owner, index).layer(&field.node).result(),
        );
        let bits = if matches!(field.node.layer, Layer::Bits(_)) {
            step
        } else {
            quote!(__rt::scope(#[inline] || #step))
        };
        quote!(__b.set(__w, #site, #place, { let __v = &*#held; #bits })?;)
    });
    let first = &record.fields[range.start].site;
    quote!(let mut __b = __rt::BitRun::<#len>::new(__w); #(#fields)* __b.write(__w, #first))
}

fn single(owner @ (_, record): Owner<'_>, index: usize) -> TokenStream {
    let (field, held) = (&record.fields[index], field_local(index));
    let (site, ty, stand_in) = (&field.site, &field.node.ty, solve::stand_in(record, index));
    let has_hole = field.checksum.is_some() || record.plan.filled_after(index).is_some();
    let hole = has_hole.then(|| local("h", index)).into_iter();
    let write = match field.node.layer {
        Layer::Skip(_) | Layer::HeldTag => TokenStream::new(),
        _ if field.node.is_plain() => common::run(
            &quote_spanned!(expr::located(ty)=> __rt::write_plain::<#ty>(#held, __w, #site, __e)),
        ),
        _ => {
            let result = Writing::new(owner, index).layer(&field.node).result();
            common::run(&quote!(__rt::write_field(__w, #site,
                    #[inline] |__w| { let __v = &*#held; #result })))
        }
    };
    let watched = Writing::new(owner, index).watched(&field.node, Reason::Named);
    let begin = watched.map(|watched| watched.begin());
    let end = watched.map(|watched| {
        let (room, fresh) = (local("room", index), local("fresh", index));
        let copies = watched.borrows() && watched.watch.is_readable;
        let read = watched.read_back(&match copies {
            true => quote!(__watch.0.copy(__w, &mut #room)),
            false => quote!(__watch.0.view(__w, &mut #room, __rt::None)),
        });
        quote! {
            let mut #room = <__rt::Room as __rt::Default>::default();
            let #fresh = match __watch.0.end(__w) {
                true => __rt::in_field(#site, __watch.0.start(), #read)?,
                false => __rt::None,
            };
            let #held = #fresh.as_ref().unwrap_or(#held);
        }
    });
    quote!(#stand_in #(let mut #hole = __rt::None;)* #begin #write #end)
}

/// Fills the holes and makes the checks that were waiting for field `done`.
fn catch_up(owner @ (_, record): Owner<'_>, done: usize) -> TokenStream {
    let mut code = TokenStream::new();
    for group in &record.plan.groups {
        match group {
            Group::Single(index) if record.plan.filled_after(*index) == Some(done) => {
                code.extend(fill_auto(owner, *index));
            }
            Group::Bits(range, len) if bits_filled_after(record, range) == Some(done) => {
                let (hole, run) = (local("h", range.start), bit_run(owner, range, *len));
                code.extend(quote!(__rt::fill_hole(__w, #hole, __rt::None, #[inline] |__w,
                    __e| { #run })?;));
            }
            _ => {}
        }
    }
    for (index, field) in record
        .fields
        .iter()
        .enumerate()
        .filter(|(index, _)| record.plan.deferred[*index] == Some(done))
    {
        let (site, start, held) = (&field.site, local("s", index), field_local(index));
        let verification = Writing::new(owner, index).deferred(&field.node);
        code.extend(quote! {
            if __rt::verifies(__w) {
                __rt::blame(#site, #start, || { let __v = &*#held; #verification __rt::Ok(()) })?;
            }
        });
    }
    code
}

/// The layer of field `index` that leaves a hole.
pub(super) fn hole_of(record: &Record, index: usize) -> Option<&Node> {
    record.fields[index].node.outer().find(|node| matches!(node.layer, Layer::Hole))
}

/// A closure that writes `value` as the content of the `hole` of field `index`.
pub(super) fn filler(
    owner: Owner<'_>,
    index: usize,
    hole: &Node,
    value: &TokenStream,
) -> TokenStream {
    let (ty, result) = (&hole.ty, Writing::new(owner, index).layer(&hole.inner[0]).result());
    quote!(#[inline] |__w, __e| { let __v: &#ty = #value; #result })
}

fn fill_auto(owner @ (_, record): Owner<'_>, index: usize) -> Option<TokenStream> {
    let (hole, site, held) = (local("h", index), &record.fields[index].site, field_local(index));
    let write = filler(owner, index, hole_of(record, index)?, &quote!(&*#held));
    let may_grow = record.plan.autos.iter().any(|auto| auto.field == index && auto.may_grow);
    let width = may_grow.then(|| width(record, index)).into_iter();
    Some(quote!(#(#width =)* __rt::fill_number(__w, #hole, #site, #write)?;))
}
