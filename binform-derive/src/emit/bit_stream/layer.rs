//! The code for the layers that only a bit stream has.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};

use super::size;
use crate::{
    emit::{
        Direction,
        common::{
            self, Step,
            Step::{Direct, Fallible},
        },
    },
    expr::{self, Amount, Code},
    model::{Coding, InStream, Layer, Node, Tags},
    ty::{self, Kind},
};

/// A `u32` of at most `limit`, in a place where `?` works.
fn width(amount: &Amount, limit: u32) -> TokenStream {
    match expr::literal(&amount.code.source) {
        Some(width) => (width as u32).into_token_stream(),
        None => {
            let text = amount.code.text();
            common::tried(&quote!(__rt::width(#amount, #limit, #text)))
        }
    }
}

/// The width or the parameter of a number.
fn measure(coding: Coding, amount: &Amount, direction: Direction) -> TokenStream {
    let value = width(amount, if coding == Coding::Rice { 63 } else { 128 });
    match (coding, direction) {
        (Coding::Plain | Coding::Rice, _) => value,
        (_, Direction::Read) => quote!(__rt::input_gap(__r, #value as __rt::u64)? as __rt::u32),
        (_, Direction::Write) => quote!(__rt::output_gap(__w, #value as __rt::u64)? as __rt::u32),
    }
}

pub fn read(layer: &InStream, node: &Node, inner: &dyn Fn() -> Step) -> Step {
    let (ty, span) = (&node.ty, expr::located(&node.ty));
    match layer {
        InStream::Number(coding, amount) => {
            let width = measure(*coding, amount, Direction::Read);
            let value = common::tried(&match coding {
                Coding::Rice => quote_spanned!(span=> __rt::read_rice::<#ty, _>(__r, __n)),
                _ => quote_spanned!(span=> __rt::read_bits::<#ty, _>(__r, __e, __n)),
            });
            let printed = common::printed(&quote!(__x));
            Direct(
                quote!({ let __n = #width; let __x = #value; __rt::note_value(__r, #printed); __x }),
            )
        }
        InStream::Whole => {
            // The two cursors differ in type, so each needs code of its own.
            let body = inner().result();
            Fallible(quote!({
                let __o = __rt::input_order(__r);
                if __rt::is_aligned(__r) { #body } else { __rt::read_shifted(__r, |__r| #body) }
            }))
        }
        InStream::Padded => {
            let body = inner().result();
            Fallible(quote!(__rt::read_padded(__r, __o, #[inline] |__r| #body)))
        }
        InStream::Order(order, true) => inner().after(&set_order(Direction::Read, order)),
        InStream::Order(order, false) => {
            Fallible(ordered(Direction::Read, Some(order), &inner().result()))
        }
        InStream::Edges(before, after) => {
            let [before, after] =
                [before, after].map(|is| is.then(|| quote!(__rt::read_edge(__r)?;)));
            let value = inner().value();
            Direct(quote!({ #before let __x = #value; #after __x }))
        }
        InStream::Rest => inner().after(&item_width(node, Direction::Read)),
    }
}

pub fn write(layer: &InStream, node: &Node, inner: &dyn Fn() -> Step) -> Step {
    let (ty, span) = (&node.ty, expr::located(&node.ty));
    match layer {
        InStream::Number(coding, amount) => {
            let width = measure(*coding, amount, Direction::Write);
            Fallible(match coding {
                Coding::Rice => quote_spanned!(span=> __rt::write_rice::<#ty>(__v, __w, __n)),
                _ => quote_spanned!(span=> __rt::write_bits::<#ty>(__v, __w, __e, __n)),
            })
            .after(&quote!(let __n = #width;))
        }
        InStream::Whole => {
            let body = inner().result();
            Fallible(quote!(__rt::write_whole(__w, #[inline] |__w| #body)))
        }
        InStream::Padded => {
            let body = inner().result();
            Fallible(quote!({
                let __o = __rt::output_order(__w);
                __rt::write_padded(__w, __o, #[inline] |__w| #body)
            }))
        }
        InStream::Order(order, true) => inner().after(&set_order(Direction::Write, order)),
        InStream::Order(order, false) => {
            Fallible(ordered(Direction::Write, Some(order), &inner().result()))
        }
        InStream::Edges(before, after) => {
            let [before, after] = [before, after].map(|is_edge| match is_edge {
                true => quote!(__rt::write_edge(__w)?;),
                false => quote!(__rt::settle(__w)?;),
            });
            let content = inner().value();
            Direct(quote!({ #before #content; #after }))
        }
        InStream::Rest => inner().after(&item_width(node, Direction::Write)),
    }
}

/// A `Num` for an item's expression, outside its list, unless it names an index. An error in it
/// is left to the items, of which there may be none.
pub(super) fn for_all_items(amount: &Amount) -> Option<TokenStream> {
    let is_index = |word: &syn::Ident| {
        word.to_string().strip_prefix("__i").is_some_and(|depth| depth.parse::<u8>().is_ok())
    };
    (!ty::mentions(amount, &is_index))
        .then(|| quote!(__rt::or_no_number(__rt::scope(#[inline] || __rt::Ok(#amount)))))
}

/// The runtime's `Numbers`, if the items of this list are bare integers that are all stored alike.
pub fn numbers(list: &Node) -> Option<TokenStream> {
    let Node { ty, layer: Layer::InStream(InStream::Number(coding, amount)), .. } = &list.inner[0]
    else {
        return None;
    };
    let amount = for_all_items(amount)?;
    match (coding, ty::kind(ty)) {
        (Coding::Plain, Kind::Integer(..=64, _)) => {
            Some(quote!(__rt::Numbers::of_width::<#ty>(#amount)))
        }
        (Coding::Rice, Kind::Integer(..=64, _)) => Some(quote!(__rt::Numbers::of_rice(#amount))),
        _ => None,
    }
}

/// Leaves room for the `auto` field in `node`, and notes it in the local `hole`.
pub fn hole(node: &Node, hole: &syn::Ident) -> Step {
    let stored = node.all().pop().unwrap_or(node);
    let open = match (&stored.layer, &stored.ty) {
        (Layer::InStream(InStream::Number(_, amount)), _) => {
            let width = width(amount, 128);
            quote!(__rt::open_bits(__w, __e, #width))
        }
        (_, ty) => quote_spanned!(expr::located(ty)=> __rt::open_whole::<#ty>(__w, __e)),
    };
    Direct(quote!({ #hole = #open?; }))
}

fn set_order(direction: Direction, order: &Code) -> TokenStream {
    match direction {
        Direction::Read => quote!(__rt::set_input_order(__r, #order)?;),
        Direction::Write => quote!(__rt::set_output_order(__w, #order)?;),
    }
}

/// Runs `body` in an order that ends with it.
pub(super) fn ordered(
    direction: Direction,
    order: Option<&Code>,
    body: &TokenStream,
) -> TokenStream {
    let start = order.map(|order| set_order(direction, order));
    match direction {
        Direction::Read => quote!(__rt::read_ordered(__r, #[inline] |__r| { #start #body })),
        Direction::Write => quote!(__rt::write_ordered(__w, #[inline] |__w| { #start #body })),
    }
}

/// Puts the bits of each item of the list in `node` in `__width`, or zero if they may differ.
fn item_width(node: &Node, direction: Direction) -> TokenStream {
    let width = size::item_width(&node.inner[0].inner[0], direction);
    quote!(let __width: __rt::u64 = #width;)
}

/// The result of reading a tag of a stated width, unless `__t` has it.
pub fn read_tag(tags: &Tags) -> Option<TokenStream> {
    let width = width(tags.bits.as_ref()?, 128);
    Some(quote_spanned!(expr::located(&tags.ty)=> __rt::read_narrow_tag(__r, __e, __t, #width)?))
}

pub fn write_tag(tags: &Tags, value: &TokenStream) -> Option<TokenStream> {
    let (ty, width) = (&tags.ty, width(tags.bits.as_ref()?, 128));
    Some(common::run(&quote_spanned!(expr::located(ty)=>
        __rt::write_narrow_tag::<#ty>(__w, __e, __with_tag, &#value, #width))))
}
