//! The code that changes a variable in its field's cell.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};

use super::walk::solved_place;
use crate::{
    emit::{Direction, need},
    errors::ends,
    expr::{self, Amount, Code, Flag, Form, Place, field_local},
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
pub(super) fn is_named_once(record: &Record, var: usize) -> bool {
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
/// If the variable may be no integer, that is asked first: by the condition `test`, if there is one.
fn update(
    place: &Place,
    key: usize,
    method: &str,
    arguments: &TokenStream,
    test: Option<&TokenStream>,
) -> TokenStream {
    let (name, method) = (&place.name, format_ident!("{method}"));
    change(place, key, false, &|unknown, slot| {
        let Some(span) = place.doubt else {
            return quote!(#unknown.#method(&mut #slot, #name, #arguments)?);
        };
        let asked = test.map(|test| quote!(if false { _ = #test; }));
        let asked = asked.or_else(|| need::number(place, slot));
        let slot = quote_spanned!(span=> &mut (#slot));
        quote!({ #asked #unknown.#method(#slot, #name, #arguments)? })
    })
}

/// Runs the `call` on the variable's `Unknown` and the variable, which says whether it changed that.
///
/// A member is copied out and back unless `in_place`, since one of a packed struct has no address.
fn change(
    place: &Place,
    key: usize,
    in_place: bool,
    call: &dyn Fn(&TokenStream, &TokenStream) -> TokenStream,
) -> TokenStream {
    let Place { var, field, value, outer, inner, index, .. } = place;
    let (cell, state) = (field_local(*field), format_ident!("__u{var}_{key}"));
    let item = index.as_ref().map(|_| quote!([__k]));
    let target = quote!(#cell.value #outer #item #inner);
    let call = |unknown: &TokenStream, slot: &TokenStream| {
        let call = call(unknown, slot);
        quote!(#cell.is_stale |= #call;)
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
        update(&line.place, key, method, &quote_spanned!(span=> __bits, __line, #actual), None);
    Some(quote_spanned!(span=> { let (__bits, __line) = (#bits, #tokens); #update }))
}

/// Keeps the variable that `node` would solve late as it is.
pub(super) fn settle(record: &Record, node: &Node) -> Option<TokenStream> {
    let var = record.plan.solved_by(node).filter(|auto| auto.filled_after.is_some())?.var;
    let states = (0..keys(record, var).len()).map(|key| format_ident!("__u{var}_{key}"));
    Some(quote!(#(#states.settle();)*))
}

/// Gives the variable, which is `named` so, the value of `tag`, of whatever type.
pub(super) fn set_tag(place: &Place, named: &Code, tag: &TokenStream) -> TokenStream {
    let (name, span) = (&place.name, ends(expr::bare(&named.source)).0);
    let set = need::auto_tag("set", span, Direction::Write);
    change(place, 0, true, &|unknown, slot| {
        let rest = quote!(&mut #unknown, #name, &#tag);
        let call = quote_spanned!(span=> #set(&mut (#slot), #rest));
        quote!(#call?)
    })
}

/// A statement that makes the condition equal `present`.
pub(super) fn adjust(flag: &Flag, present: &TokenStream) -> TokenStream {
    let Flag { place, negated, form, test } = flag;
    let on = quote!((#present) != #negated);
    let mask = match form {
        Form::Whole => return update(place, 0, "one", &on, None),
        Form::Bare => return update(place, 0, "one", &on, Some(test)),
        Form::NonZero => quote!(__rt::None),
        Form::Mask(mask) => quote!(__rt::Some(#mask)),
    };
    let update = update(place, 0, "flag", &quote!(__x, #on, #mask), None);
    quote!({ let __x = (#test) != #negated; #update })
}
