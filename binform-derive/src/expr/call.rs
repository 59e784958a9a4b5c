//! Making the standard methods that can panic on input fail instead.
//!
//! A method is known here only by its name. The runtime finds out whether the receiver is standard.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{Expr, ExprCall, ExprMethodCall, Ident};

use super::{bare, guard::Guard, standard::is_among};
use crate::ty::{self, Kind};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Risk {
    Integer,
    Clamp,
    /// Its result borrows from the receiver.
    Cut,
    Step,
    Unwrap,
    /// `sum` or `product`.
    Total,
}

/// What a receiver is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Held {
    Place,
    Temporary,
    /// A member or an item that cannot be named twice.
    Part,
}

/// Each with its number of arguments.
const METHODS: [(Risk, usize, &str); 8] = [
    (Risk::Integer, 0, "abs ilog2 ilog10 isqrt next_power_of_two"),
    (
        Risk::Integer,
        1,
        "div_ceil div_euclid ilog next_multiple_of overflowing_div overflowing_div_euclid \
         overflowing_rem overflowing_rem_euclid pow rem_euclid saturating_div wrapping_div \
         wrapping_div_euclid wrapping_rem wrapping_rem_euclid",
    ),
    (Risk::Clamp, 2, "clamp"),
    (Risk::Cut, 1, "chunks chunks_exact rchunks rchunks_exact split_at windows"),
    (Risk::Step, 1, "step_by"),
    (Risk::Unwrap, 0, "unwrap"),
    (Risk::Unwrap, 1, "expect"),
    (Risk::Total, 0, "product sum"),
];

fn risk_of(method: &Ident, arguments: usize) -> Option<Risk> {
    let is_it = |own: &&(_, usize, &str)| own.1 == arguments && is_among(own.2, method);
    METHODS.iter().find(is_it).map(|own| own.0)
}

/// How it could panic, if it is the standard method of that name.
pub(super) fn risk(call: &ExprMethodCall) -> Option<Risk> {
    let has_closure = call.args.iter().any(|argument| matches!(bare(argument), Expr::Closure(_)));
    risk_of(&call.method, call.args.len())
        .filter(|&risk| !has_closure && (call.turbofish.is_none() || risk == Risk::Total))
}

/// The same for a method of an integer that is called as a function, with that type and method.
pub(super) fn integer_function(call: &ExprCall) -> Option<(Risk, &Ident, &Ident)> {
    let Expr::Path(syn::ExprPath { qself: None, path, .. }) = bare(&call.func) else { return None };
    let [ty, method] = path.segments.iter().map(|own| &own.ident).collect::<Vec<_>>()[..] else {
        return None;
    };
    let risk = risk_of(method, call.args.len().checked_sub(1)?)?;
    let named: syn::Type = syn::parse2(ty.to_token_stream()).ok()?;
    let is_integer = matches!(ty::kind(&named), Kind::Integer(..) | Kind::PointerSized);
    (is_integer && matches!(risk, Risk::Integer | Risk::Clamp)).then_some((risk, ty, method))
}

impl Guard {
    /// A receiver that is a place is named twice, so that it is not moved. So is the argument of a
    /// cut on any other, unless it has a `slot`.
    pub fn method(
        &self,
        call: &ExprMethodCall,
        held: Held,
        slot: Option<Ident>,
    ) -> Option<TokenStream> {
        let ExprMethodCall { receiver, method, turbofish, args, .. } = call;
        let (risk, span, text) = (risk(call)?, self.span, &self.text);
        let (own, names) = (quote_spanned!(span=> __x), self.arguments(args.len()));
        let args: Vec<_> = args.iter().collect();
        // A part of a temporary may lie behind a reference.
        let (is_place, is_part) = (held == Held::Place, held == Held::Part);
        let handed = match risk {
            Risk::Cut if is_part => quote_spanned!(span=> &#receiver),
            Risk::Integer if is_part => quote_spanned!(span=> #receiver.__operand()),
            _ => receiver.to_token_stream(),
        };
        Some(match risk {
            Risk::Total if is_place || is_part => return None,
            Risk::Total => {
                let verified = self.verified(&quote_spanned!(span=> __t.unless_set(())));
                quote_spanned!(span=> (match (#receiver, &__rt::Fault::new()) { (__x, __t) => {
                    let __k = (&&__rt::Operands(&__x, &())).__totals();
                    let __x = __k.of(__x, __t, #text).#method #turbofish();
                    #verified
                    __x
                } }))
            }
            // A literal takes its type from the call, which may be a method of the user's.
            Risk::Cut if is_place && super::as_lit(args[0]).is_some() => {
                let verified = self.asked(risk, method, &handed, &[args[0].to_token_stream()]);
                quote_spanned!(span=> ({ #verified #call }))
            }
            _ if is_place => {
                let verified = self.asked(risk, method, &handed, &names);
                quote_spanned!(span=> (match (#(#args,)*) {
                    (#(#names,)*) => { #verified #receiver.#method(#(#names),*) }
                }))
            }
            // The receiver is handed on, and so lives as long as it would have.
            _ if risk == Risk::Unwrap || args.is_empty() => {
                let verified = self.asked(risk, method, &quote_spanned!(span=> (&__x)), &[]);
                quote_spanned!(span=>
                    (match (#handed,) { (__x,) => { #verified __x } }).#method(#(#args),*))
            }
            Risk::Cut if slot.is_some() => {
                let verified = self.asked(risk, method, &own, &names);
                quote_spanned!(span=> (match (#handed, #(#args)*) {
                    (__x, #(#names)*) => { #verified #slot = #(#names)*; __x }
                }).#method(#slot))
            }
            Risk::Cut => {
                let verified = self.asked(risk, method, &own, &[quote_spanned!(span=> *__y)]);
                quote_spanned!(span=> (match (#handed, #(&(#args))*) {
                    (__x, __y) => { #verified __x }
                }).#method(#(#args),*))
            }
            _ => {
                let verified = self.asked(risk, method, &own, &names);
                quote_spanned!(span=> (match (#handed, #(#args,)*) {
                    (__x, #(#names,)*) => { #verified __x.#method(#(#names),*) }
                }))
            }
        })
    }

    pub fn function(&self, call: &ExprCall) -> Option<TokenStream> {
        let ((risk, ty, method), span) = (integer_function(call)?, self.span);
        let (names, args) = (self.arguments(call.args.len() - 1), call.args.iter());
        let verified = self.asked(risk, method, &quote_spanned!(span=> __x), &names);
        Some(quote_spanned!(span=> (match (#(#args,)*) { (__x, #(#names,)*) => {
            let __x: #ty = __x;
            #verified
            #ty::#method(__x, #(#names),*)
        } })))
    }

    fn arguments(&self, count: usize) -> Vec<TokenStream> {
        let name = |index| format_ident!("__y{index}", span = self.span).into_token_stream();
        (0..count).map(name).collect()
    }

    /// A statement that goes no further if the call would panic.
    fn asked(
        &self,
        risk: Risk,
        method: &Ident,
        receiver: &TokenStream,
        args: &[TokenStream],
    ) -> TokenStream {
        let (text, span, name) = (&self.text, self.span, method.to_string());
        let (first, splits) = (args.first().cloned().unwrap_or(quote!(0_u8)), name == "split_at");
        self.verified(&match risk {
            Risk::Integer => quote_spanned!(span=>
                (&__rt::Operands(&#receiver.__operand(), &#first)).__permits(#name, #text)),
            Risk::Clamp => quote_spanned!(span=>
                (&&__rt::Operands(&#receiver.__operand(), &(#(&#args),*))).__clamps(#text)),
            Risk::Cut => quote_spanned!(span=>
                (&&__rt::Operands(&&#receiver, &#first)).__cuts(#splits, #text)),
            Risk::Step => quote_spanned!(span=>
                (&&__rt::Operands(&&#receiver, &#first)).__steps(#text)),
            Risk::Unwrap | Risk::Total => quote_spanned!(span=>
                (&&__rt::Operands(&#receiver.__operand(), &())).__unwraps(#text)),
        })
    }
}
