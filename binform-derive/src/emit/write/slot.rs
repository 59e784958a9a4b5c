//! The code that changes a variable in its field's cell.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};

use super::walk::solved_place;
use crate::{
    emit::need,
    expr::{self, Amount, Flag, Form, Place, field_local},
    model::{Field, Node, Record},
};

/// The different sets of a variable's bits that expressions solve. The first is all of them.
fn keys(record: &Record, var: usize) -> Vec<&str> {
    let mut keys = vec![""];
    let lines = record.solvers(var).into_iter().filter_map(|solver| solver.1.layer.line());
    for key in lines.filter_map(|line| Some(line.bits.as_ref()?.key.as_str())) {
        keys.extend((!keys.contains(&key)).then_some(key));
    }
    keys
}

/// Whether one walk solves the table, and comes to no item twice.
fn is_named_once(record: &Record, var: usize) -> bool {
    let mut users = record.fields.iter().flat_map(|field| {
        let places = field.nodes().into_iter().filter_map(|node| solved_place(node, var));
        places.map(move |place| (field, place))
    });
    let (Some((field, place)), None) = (users.next(), users.next()) else { return false };
    place.shift.is_some()
        && field.nodes().iter().filter(|node| node.repeats()).count() == 1
        && record.plan.autos.iter().any(|auto| auto.var == var && auto.filled_after.is_none())
}

/// Declares the cells, and the locals that say what is settled in them.
pub(super) fn declare(record: &Record) -> TokenStream {
    let cell = |(index, field): (usize, &Field)| {
        let cell = field_local(index);
        let pin = super::kept::pin(&cell, &field.node.ty);
        quote_spanned!(expr::located(&field.node.ty)=> let mut #cell = __rt::Auto::new(#cell); #pin)
    };
    let autos = record.fields.iter().enumerate().filter(|(_, field)| field.auto.is_some());
    let mut code: TokenStream = autos.map(cell).collect();
    code.extend(
        record
            .vars
            .iter()
            .any(|var| var.is_pool)
            .then(|| quote!(let mut __added = <__rt::Added as __rt::Default>::default();)),
    );
    for var in record.vars.iter().filter(|var| record.computation(var.id).is_none()) {
        let states =
            (0..keys(record, var.id).len()).map(|key| format_ident!("__u{}_{key}", var.id));
        let kind = match var.is_table() {
            true if is_named_once(record, var.id) => quote!(Untracked),
            true => quote!(Column),
            false => quote!(Unknown),
        };
        code.extend(quote!(#(let mut #states = __rt::#kind::NEW;)*));
    }
    code
}

/// Calls `method` of the variable's `Unknown`, with the variable and its name before `arguments`.
///
/// A member is copied out and back unless `in_place`, since one of a packed struct has no address.
fn update(
    place: &Place,
    key: usize,
    in_place: bool,
    method: &str,
    arguments: &TokenStream,
) -> TokenStream {
    let Place { var, field, name, value, outer, inner, index, .. } = place;
    let (cell, state, method) =
        (field_local(*field), format_ident!("__u{var}_{key}"), format_ident!("{method}"));
    let item = index.as_ref().map(|_| quote!([__k]));
    let target = quote!(#cell.value #outer #item #inner);
    let call = |unknown: &TokenStream, slot: &TokenStream| {
        let (asked, slot) = match place.doubt.filter(|_| method != "set_tag") {
            Some(span) => (need::number(place, slot), quote_spanned!(span=> &mut (#slot))),
            None => (None, quote!(&mut #slot)),
        };
        quote!(#asked #cell.is_stale |= #unknown.#method(#slot, #name, #arguments)?;)
    };
    let unknown = if index.is_some() { quote!(__u) } else { quote!(#state) };
    let mut code = match in_place || var == field {
        true => {
            let (exists, call) =
                (index.as_ref().map(|_| quote!(let _ = &#value;)), call(&unknown, &target));
            quote!(#exists #call)
        }
        false => {
            let call = call(&unknown, &quote!(__y));
            quote!(let mut __y = #value; #call #target = __y;)
        }
    };
    if let Some(index) = index {
        code =
            quote!(let __k = #index; let mut __u = #state.at(__k); #code #state.keep(__k, __u)?;);
    }
    quote!(if !#cell.is_fixed { #code })
}

/// Makes `amount` equal the `Num` `actual`, or with `at_least` no less, if it solves a variable.
pub(super) fn solve(
    record: &Record,
    amount: &Amount,
    at_least: bool,
    actual: &TokenStream,
) -> Option<TokenStream> {
    let line = amount.line(amount.solves?)?;
    let (bits, key) = match &line.bits {
        Some(bits) => (&bits.tokens, bits.key.as_str()),
        None => (&quote!(__rt::AllBits), ""),
    };
    let key = keys(record, line.place.var).iter().position(|own| *own == key)?;
    let (method, tokens) = (if at_least { "cover" } else { "solve" }, &line.tokens);
    let span = expr::located(&amount.code.source);
    let update =
        update(&line.place, key, false, method, &quote_spanned!(span=> __bits, __line, #actual));
    Some(quote_spanned!(span=> { let (__bits, __line) = (#bits, #tokens); #update }))
}

/// Keeps the variable that `node` would solve late as it is.
pub(super) fn settle(record: &Record, node: &Node) -> Option<TokenStream> {
    let var = record.plan.solved_by(node).filter(|auto| auto.filled_after.is_some())?.var;
    let states = (0..keys(record, var).len()).map(|key| format_ident!("__u{var}_{key}"));
    Some(quote!(#(#states.settle();)*))
}

/// Gives the variable the value of `tag`, of whatever type.
pub(super) fn set_tag(place: &Place, tag: &TokenStream) -> TokenStream {
    update(place, 0, true, "set_tag", &quote!(&#tag))
}

/// A statement that makes the condition equal `present`.
pub(super) fn adjust(flag: &Flag, present: &TokenStream) -> TokenStream {
    let Flag { place, negated, form, test } = flag;
    let on = quote!((#present) != #negated);
    let mask = match form {
        Form::Whole => return update(place, 0, false, "one", &on),
        Form::NonZero => quote!(__rt::None),
        Form::Mask(mask) => quote!(__rt::Some(#mask)),
    };
    let update = update(place, 0, false, "flag", &quote!(__x, #on, #mask));
    quote!({ let __x = (#test) != #negated; #update })
}
