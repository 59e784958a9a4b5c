//! Reading the fields of a struct or variant. Field 3 is read into `__x3`.

use std::ops::Range;

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::{checksum::verify, layer::Reading};
use crate::{
    emit::{
        common::{self, Step, local},
        computed,
    },
    errors::{ends, member},
    expr::{self, field_local},
    model::{Field, Group, Layer, Node, Record, RunLen},
};

/// What comes before the version and the fields.
pub(super) fn start(record: &Record) -> TokenStream {
    let magics = common::own(record, record.magic.iter().map(super::layer::magic).collect());
    let order = common::switch_order(record, 0);
    let positions = common::positions(record, &quote!(__r), &quote!(__rt::input_origin(__r)));
    quote!(#positions #order #magics)
}

/// Statements that end in the value.
pub(super) fn fields(record: &Record) -> TokenStream {
    let mut code = crate::emit::digest::plaintexts(record);
    for digest in &record.plan.digests {
        let (own, stored) = (local("own", digest.field), local("stored", digest.field));
        code.extend(quote!(let (mut #own, mut #stored) = (0..0, __rt::None);));
    }
    let last_digest = record.plan.digests.iter().map(|digest| digest.complete_after).max();
    for group in &record.plan.groups {
        let range = group.fields();
        if common::starts_hold(record, &range) {
            code.extend(quote!(let __pin = __rt::hold_input(__r);));
        }
        let marks = common::marks(record, &range);
        code.extend(quote!(#(let mut #marks = __r.position()..__r.position();)*));
        let is_computed =
            |index: &usize| record.computed.iter().any(|own| own.place.field == *index);
        code.extend(range.clone().filter(is_computed).map(|index| {
            let (start, offset) = (local("s", index), common::offset_in(record, group, index));
            quote!(let #start = __rt::input_place(__r, #offset);)
        }));
        code.extend(match group {
            Group::Run(_, lens) => run(record, &range, lens),
            Group::Bits(_, len) => bits(record, &range, len),
            Group::Single(index) => single(record, *index),
        });
        code.extend(range.clone().map(|index| common::switch_order(record, index + 1)));
        let complete =
            record.plan.digests.iter().filter(|digest| range.contains(&digest.complete_after));
        code.extend(complete.filter_map(|digest| verify(record, digest)));
        let known =
            record.computed.iter().filter(|own| range.contains(&record.verified_after(own)));
        code.extend(known.map(|own| computed::verify(record, own, true)));
        if last_digest.is_some_and(|last| range.contains(&last)) {
            code.extend(quote!(__rt::release_input(__r, __pin);));
        }
    }
    let (checks, path) =
        (common::own(record, common::checks(&record.checks)), common::path(record));
    let (members, values) =
        (record.fields.iter().map(|field| &field.member), (0..).map(|index| local("x", index)));
    quote!(#code #checks #path { #(#members: #values),* })
}

/// Keeps a field's value, and lets expressions see it.
fn bind(record: &Record, index: usize, value: &TokenStream) -> TokenStream {
    let (held, ty) = (local("x", index), &record.fields[index].node.ty);
    let is_computed = record.computed.iter().any(|own| own.place.field == index);
    let is_seen = record.names(index) || is_computed || record.plan.marks.contains(&index);
    let seen = is_seen.then(|| field_local(index)).into_iter();
    quote!(let #held: #ty = #value; #(let #seen = &#held;)*)
}

fn run(record: &Record, range: &Range<usize>, lens: &[usize]) -> TokenStream {
    let (table, len) =
        (common::run_table(&record.fields[range.clone()], lens), lens.iter().sum::<usize>());
    let get = |(index, offset)| bind(record, index, &quote!(__rt::Plain::get(__b, #offset, __e)));
    let fields = range.clone().zip(common::offsets(lens)).map(get);
    let bytes = common::tried(&quote!(__rt::read_run(__r, #len, __e, #table)));
    quote!(let __b = #bytes; #(#fields)*)
}

fn bits(record: &Record, range: &Range<usize>, len: &RunLen) -> TokenStream {
    let places = common::bit_places(record, range);
    let around = |index: usize, field: &Field, node: Option<&Node>| {
        let (site, step) = (
            &field.site,
            node.map(|node| Reading::new(record, index).layer(node).result()).into_iter(),
        );
        quote!(#(__rt::read_field(__r, #site, #[inline] |__r| #step)?;)*)
    };
    let before =
        places.first().map(|(index, field, bits, _)| around(*index, field, bits.before.as_ref()));
    let after =
        places.last().map(|(index, field, bits, _)| around(*index, field, bits.after.as_ref()));
    let (sites, widths) =
        (places.iter().map(|place| &place.1.site), places.iter().map(|place| &place.2.width));
    let fields = places.iter().map(|&(index, field, _, ref place)| {
        let (site, ty) = (&field.site, &field.node.ty);
        if let Some(first) = field.node.all().last().filter(|_| field.is_escaped()) {
            let (ty, result) = (&first.ty, Reading::new(record, index).layer(&field.node).result());
            let value = bind(
                record,
                index,
                &quote!(__rt::read_field(__r, #site, #[inline] |__r| #result)?),
            );
            let marks = common::marks(record, range);
            return quote! {
                let __first = __b.get(__r, #site, #place, <#ty as __rt::FromBits>::from_bits)?;
                #value
                #(#marks.end = __r.position();)*
            };
        }
        let convert = match field.node.layer {
            Layer::Bits(_) => member(ty, &quote!(FromBits), "from_bits"),
            _ => {
                let step = Reading::new(record, index).layer(&field.node).result();
                quote!(#[inline] |__bits, __place| #step)
            }
        };
        let ((first, last), args) = (ends(ty), quote!(&__b, __r, #site, #place, #convert));
        let get = [quote_spanned!(first=> __rt::BitRun::), quote_spanned!(last=> get(#args))];
        bind(record, index, &quote!(#(#get)*?))
    });
    let marks = common::marks(record, range);
    quote! {
        #before
        let __b = __rt::BitRun::<#len>::read(__r, &[#((#sites, #widths)),*])?;
        #(#marks = __r.position() - #len as __rt::u64..__r.position();)*
        #(#fields)*
        #after
    }
}

fn single(record: &Record, index: usize) -> TokenStream {
    let field = &record.fields[index];
    let (site, ty, reading) = (&field.site, &field.node.ty, Reading::new(record, index));
    let step = || reading.layer(&field.node);
    let value = match field.node.layer {
        Layer::Skip(None) | Layer::HeldTag => step().value(),
        Layer::Skip(Some(_)) => {
            let result = step().result();
            quote!(__rt::blame(#site, __rt::input_place(__r, 0), || #result)?)
        }
        _ if field.node.is_plain() => common::tried(
            &quote_spanned!(expr::located(ty)=> __rt::read_plain::<#ty, _>(__r, #site, __e)),
        ),
        _ if record.in_bit_stream => {
            let result = step().result();
            common::tried(&quote!(__rt::read_field(__r, #site, #[inline] |__r| #result)))
        }
        _ => return in_steps(record, &reading),
    };
    bind(record, index, &value)
}

/// Reads a field with as few functions as can be between the value and its struct. Each would be
/// optimised anew, and would copy the value.
fn in_steps(record: &Record, reading: &Reading<'_>) -> TokenStream {
    let Field { site, node, .. } = reading.field;
    let tried = |result: TokenStream, undo: TokenStream| {
        quote!(match #result {
            __rt::Ok(__x) => __x,
            __rt::Err(__x) => { #undo return __rt::Err(__rt::fail_field(__r, #site, __start, __x)) }
        })
    };
    let scoped = |step: Step, undo: TokenStream| {
        let result = step.result();
        tried(quote!(__rt::scope(#[inline] || #result)), undo)
    };
    let read = match reading.window(node) {
        Some((size, padded)) => {
            let open = Step::Fallible(quote!(__rt::open_window(__r, __n))).after(&size);
            let content =
                scoped(reading.layer(&node.inner[0]), quote!(__rt::leave_window(__r, __outer);));
            let (open, bind, close) = (
                scoped(open, quote!()),
                bind(record, reading.index, &content),
                tried(quote!(__rt::end_window(__r, __outer, #padded)), quote!()),
            );
            quote!(let __outer = #open; #bind #close;)
        }
        None => bind(record, reading.index, &scoped(reading.layer(node), quote!())),
    };
    quote!(let __start = __rt::open_field(__r, #site); #read __rt::close_field(__r);)
}
