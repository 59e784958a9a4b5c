//! `stored_size(a..=b)` and `stored_offset(a)`.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};
use syn::{Expr, ExprCall, RangeLimits};

use super::{Code, Scope, as_ident, bare, field_local, located};

/// The local that holds where field `index` lies.
fn mark_local(index: usize) -> Ident {
    format_ident!("__m{index}")
}

impl Code {
    /// The fields whose position it asks for.
    pub fn marks(&self) -> Vec<usize> {
        fn search(tokens: TokenStream, found: &mut Vec<usize>) {
            for token in tokens {
                match token {
                    TokenTree::Group(group) => search(group.stream(), found),
                    TokenTree::Ident(word) => {
                        found.extend(word.to_string().strip_prefix("__m").and_then(parse));
                    }
                    _ => {}
                }
            }
        }
        fn parse(number: &str) -> Option<usize> {
            number.parse().ok()
        }
        let mut found = Vec::new();
        if self.asks(is_word) {
            search(self.tokens.clone(), &mut found);
        }
        found
    }

    /// Whether it asks where a field lies in its origin.
    pub fn is_positional(&self) -> bool {
        self.asks(|word| word == "stored_offset") && !self.marks().is_empty()
    }

    fn asks(&self, wanted: fn(&Ident) -> bool) -> bool {
        crate::ty::mentions(&self.source, &wanted)
    }
}

pub(super) fn is_word(word: &Ident) -> bool {
    word == "stored_size" || word == "stored_offset"
}

impl Scope<'_> {
    /// The code for a call, if it has the form of one of the two.
    pub(super) fn stored(&self, call: &ExprCall) -> Option<TokenStream> {
        let function = as_ident(&call.func).filter(|word| is_word(word))?;
        let argument = call.args.first().filter(|_| call.args.len() == 1)?;
        let is_size = function == "stored_size";
        let ends = match bare(argument) {
            Expr::Range(range) if is_size && matches!(range.limits, RangeLimits::Closed(_)) => {
                [range.start.as_deref()?, range.end.as_deref()?]
            }
            single => [single; 2],
        };
        let everything = Scope { visible: self.fields.len(), ..*self };
        let (first, last) = (everything.as_field(ends[0])?, everything.as_field(ends[1])?);
        if last >= self.visible + usize::from(!is_size) {
            let name = &self.fields[last];
            let message = format!(
                "`{name}` has not been read yet; only `#[auto(field = ...)]` can ask about it here"
            );
            self.errors.at(ends[1], message);
        } else if first > last {
            self.errors.at(argument, "the range runs backwards; name the earlier field first");
        }
        let (start, span) = (mark_local(first), located(call));
        let own = match is_size {
            true => self.size(first, last),
            false => quote!(#start.start.wrapping_sub(__origin)),
        };
        if last >= self.visible || self.is_computed {
            return Some(quote_spanned!(span=> (#own)));
        }
        // A function of the module that has this name comes first.
        let (first, last) = (field_local(first), field_local(last));
        let argument = match bare(argument) {
            Expr::Range(_) => quote!((&__rt::Operands(&*#first, &*#last)).__as_range()),
            _ => quote!((&__rt::Operands(&*#first, &())).__as_argument()),
        };
        let function = Ident::new(&function.to_string(), proc_macro2::Span::call_site());
        let called = quote!({ use __rt::unclaimed::*; { use self::*; #function(#argument) } });
        Some(
            quote!((match #called { __x => (&__rt::Operands(&__x, &())).__claim().or(__x, #own) })),
        )
    }

    /// The bytes from one field to another, with their targets.
    fn size(&self, first: usize, last: usize) -> TokenStream {
        let (targets, inline): (Vec<_>, Vec<_>) =
            (first..=last).partition(|field| self.outline.targets.contains(field));
        let parts =
            targets.iter().map(|field| (field, field)).chain(inline.first().zip(inline.last()));
        let (starts, ends): (Vec<_>, Vec<_>) =
            parts.map(|(first, last)| (mark_local(*first), mark_local(*last))).unzip();
        quote!(__rt::spanned(&[#((#starts.start, #ends.end)),*]))
    }
}
