//! Writing the fields of a struct or variant.

use std::ops::Range;

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::{Owner, checksum::checksum, holder, layer::Writing, proof, solve};
use crate::{
    emit::{
        common::{self, local},
        computed, escape,
    },
    expr::{self, field_local},
    model::{Group, Layer, Node, Reason, Record, RunLen},
};

/// Statements that write the record, whose fields are bound to their locals.
pub(super) fn write(owner @ (_, record): Owner<'_>, version: Option<&TokenStream>) -> TokenStream {
    let (order, magics) =
        (common::switch_order(record, 0), record.magic.iter().map(super::layer::magic));
    let positions = common::positions(record, &quote!(__w), &quote!(__rt::output_origin(__w)));
    let early = solve::early(owner);
    let mut code = quote!(#positions #early);
    if is_leaf(record) {
        code.extend(quote!(let __is_draft = !__rt::verifies(__w);));
    }
    for group in &record.plan.groups {
        let range = group.fields();
        if common::starts_hold(record, &range) {
            code.extend(quote!(__rt::hold_output(__w);));
        }
        let marks = common::marks(record, &range);
        if record.in_bit_stream && !marks.is_empty() {
            code.extend(quote!(__rt::settle(__w)?;));
        }
        code.extend(quote!(#(let mut #marks = __w.position()..__w.position();)*));
        for index in range.clone() {
            let is_computed = record.computed.iter().any(|own| own.place.field == index);
            if is_computed || record.plan.deferred[index].is_some() {
                let (start, offset) = (local("s", index), common::offset_in(record, group, index));
                code.extend(quote!(let #start = __rt::output_place(__w, #offset);));
            }
        }
        code.extend(match group {
            Group::Run(_, lens) => run(record, &range, lens),
            Group::Bits(_, len) => bits(owner, &range, len),
            Group::Single(index) => single(owner, *index),
        });
        for index in range {
            code.extend([common::switch_order(record, index + 1), catch_up(owner, index)]);
        }
    }
    if !record.plan.autos.is_empty() || !record.plan.digests.is_empty() {
        let autos = (0..record.fields.len()).filter(|&index| record.fields[index].auto.is_some());
        let cells = autos.map(field_local);
        code.extend(quote!(__rt::note_filled(__w, #(#cells.is_stale |)* false);));
    }
    code.extend(record.plan.digests.iter().filter_map(|digest| checksum(owner, digest)));
    if !record.plan.digests.is_empty() {
        code.extend(quote!(__rt::release_output(__w);));
    }
    for own in record.computed.iter().filter(|own| solve::may_be_outdated(record, own)) {
        code.extend(super::verify::verifying(&computed::verify(record, own, false)));
    }
    code.extend((0..record.fields.len()).filter_map(|index| computed::derivable(record, index)));
    if !record.checks.is_empty() {
        let checks = common::own(record, common::checks(&record.checks));
        code.extend(quote!(if __rt::verifies(__w) { #checks }));
    }
    if record.fields.iter().any(|field| matches!(field.node.layer, Layer::Skip(_))) {
        code.extend(quote!(__rt::note_stale(__w, true);));
    }
    code.extend(proof::views(owner));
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
    let code = holder::owning(record, code);
    let plaintexts = crate::emit::digest::plaintexts(record);
    quote!(#order #(#magics)* #version #plaintexts #code)
}

/// Whether it has bit fields, and nothing that could start a draft. Then it asks for one before any
/// error is made, so that the optimiser can dissolve a writer to a slice.
fn is_leaf(record: &Record) -> bool {
    let groups = &record.plan.groups;
    groups.iter().any(|group| matches!(group, Group::Bits(..)))
        && !groups.iter().any(|group| matches!(group, Group::Single(_)))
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

fn bits(owner @ (_, record): Owner<'_>, range: &Range<usize>, len: &RunLen) -> TokenStream {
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
    let marks = common::marks(record, range);
    let last = range.end - 1;
    let wider = record.fields[last].is_escaped().then(|| {
        let (write, marks) = (field(owner, last), &marks);
        quote!(#write #(#marks.end = __w.position();)*)
    });
    quote!(#before #run #(#marks = __w.position() - #len as __rt::u64..__w.position();)* #wider #after)
}

/// Statements that end in the result of writing the run.
fn bit_run(owner @ (_, record): Owner<'_>, range: &Range<usize>, len: &RunLen) -> TokenStream {
    let fields = common::bit_places(record, range).into_iter().map(|(index, field, _, place)| {
        let (site, held, step) = (
            &field.site,
            field_local(index),
            Writing::new(owner, index).layer(&field.node).result(),
        );
        let escaped = field.node.outer().find_map(|node| match &node.layer {
            Layer::Escape(escape) => Some((escape::first(escape), &node.inner[0])),
            _ => None,
        });
        let bits = if let Some((first, leaf)) = escaped {
            let step = Writing::new(owner, index).layer(leaf).result();
            quote!(__rt::scope(#[inline] || { let __v = &#first; #step }))
        } else if matches!(field.node.layer, Layer::Bits(_)) {
            step
        } else {
            quote!(__rt::scope(#[inline] || #step))
        };
        quote!(let __place = #place; __b.set(#site, __place, { let __v = &*#held; #bits })?;)
    });
    let first = &record.fields[range.start].site;
    let is_draft = if is_leaf(record) { quote!(__is_draft) } else { quote!(!__rt::verifies(__w)) };
    quote!(let mut __b = __rt::BitRun::<#len>::new(__w, #is_draft); #(#fields)* __b.write(__w, #first))
}

/// Writes a field that has no room to leave.
fn field(owner @ (_, record): Owner<'_>, index: usize) -> TokenStream {
    let (field, held) = (&record.fields[index], field_local(index));
    let (site, ty) = (&field.site, &field.node.ty);
    match field.node.layer {
        Layer::Skip(_) | Layer::HeldTag => TokenStream::new(),
        _ if field.node.is_plain() => common::run(
            &quote_spanned!(expr::located(ty)=> __rt::write_plain::<#ty>(#held, __w, #site, __e)),
        ),
        _ => {
            let result = Writing::new(owner, index).layer(&field.node).result();
            common::run(&quote!(__rt::write_field(__w, #site,
                    #[inline] |__w| { let __v = &*#held; #result })))
        }
    }
}

fn single(owner @ (_, record): Owner<'_>, index: usize) -> TokenStream {
    let (write, stand_in) = (field(owner, index), solve::stand_in(record, index));
    if record.is_holder(index) && record.fields[index].derivation().is_none() {
        return [stand_in, holder::begin(owner, index)].into_iter().collect();
    }
    let (field, held) = (&record.fields[index], field_local(index));
    let has_hole = field.checksum.is_some()
        || record.plan.filled_after(index).is_some() && field.derivation().is_none();
    let (site, hole) = (&field.site, has_hole.then(|| local("h", index)).into_iter());
    let watched = Writing::new(owner, index).watched(&field.node, Reason::Named);
    let begin = watched.map(|watched| watched.begin());
    let view = proof::before_view(owner, index);
    let end = watched.map(|watched| {
        if let Some(end) = watched.end_blind() {
            return quote!(__rt::in_field(#site, __watch.0.start(), #end)?;);
        }
        let (room, fresh) = (local("room", index), local("fresh", index));
        let read = watched.read_back(&match watched.borrows() {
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
    quote!(#stand_in #(let mut #hole = __rt::None;)* #begin #write #end #view)
}

/// Fills the holes and makes the checks that were waiting for field `done`.
fn catch_up(owner @ (_, record): Owner<'_>, done: usize) -> TokenStream {
    let mut code = solve::late(record, done);
    for group in &record.plan.groups {
        match group {
            Group::Single(index) if record.plan.filled_after(*index) == Some(done) => {
                code.extend(match record.is_holder(*index) {
                    _ if record.fields[*index].derivation().is_some() => None,
                    true => Some(holder::fill(owner, *index)),
                    false => fill_auto(owner, *index),
                });
            }
            Group::Bits(range, len) if bits_filled_after(record, range) == Some(done) => {
                let (hole, run) = (local("h", range.start), bit_run(owner, range, len));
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
