//! From the model to code. Each layer becomes a call into the runtime, which holds the logic.
//!
//! Generated code names the runtime `__rt`, the cursor `__r` or `__w`, the byte order `__e`, and
//! the value at the current layer `__v`. `__f3` dereferences to field 3 in both directions.

mod ahead;
mod bit_stream;
mod bounds;
mod common;
mod computed;
mod converted;
mod digest;
mod doubt;
mod escape;
mod hint;
mod inline;
mod lazy;
mod need;
mod offer;
mod params;
mod read;
mod reread;
mod size;
mod write;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{GenericParam, Generics, parse_quote};

use crate::model::Container;

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Read,
    Write,
}

pub fn implementation(container: &Container, direction: Direction) -> TokenStream {
    let header = Header::new(container, direction, bounds::infer(container, direction));
    let impls = match direction {
        _ if container.is_converted => converted::impls(container, &header, direction),
        Direction::Read => read::impls(container, &header, true),
        Direction::Write => write::impls(container, &header, true),
    };
    let (in_a_run, widths) =
        (bit_stream::in_a_run(container, &header, direction), bit_stream::assertions(container));
    let unpinned = (direction == Direction::Read).then(|| offer::unpinned(container)).flatten();
    let aliases = need::stand_ins(container, direction);
    scoped(container, direction, &quote!(#aliases #impls #in_a_run #widths #unpinned))
}

/// Impls with no bodies, so that one mistake does not also break every user of the type.
pub fn fallback(container: &Container, direction: Direction) -> TokenStream {
    let header = Header::new(container, direction, Vec::new());
    let impls = match direction {
        Direction::Read => read::impls(container, &header, false),
        Direction::Write => write::impls(container, &header, false),
    };
    let in_a_run = bit_stream::in_a_run(container, &header, direction);
    scoped(container, direction, &quote!(#impls #in_a_run))
}

fn scoped(container: &Container, direction: Direction, impls: &TokenStream) -> TokenStream {
    let krate = container.krate.clone().unwrap_or_else(|| parse_quote!(::binform));
    let (params, names) = (params::declaration(container), params::names(container, direction));
    // A crate may forbid a lint, so none is allowed without need.
    let allow = container.records().is_empty().then(|| quote!(#[allow(unreachable_code)]));
    quote! {
        #allow
        const _: () = {
            use #krate::__private as __rt;
            use #krate::__private::probe::*;
            #params
            #names
            #impls
        };
    }
}

/// What all the impls for one type and direction begin with.
struct Header {
    generics: Generics,
    ty: TokenStream,
    bit_stream: Option<bit_stream::Adapter>,
}

impl Header {
    fn new(container: &Container, direction: Direction, bounds: Vec<syn::WherePredicate>) -> Self {
        let mut generics = container.generics.clone();
        if direction == Direction::Read {
            let lifetimes: Vec<_> =
                container.generics.lifetimes().map(|param| &param.lifetime).collect();
            let others = lifetimes.iter().filter(|lifetime| lifetime.ident != "de");
            generics
                .make_where_clause()
                .predicates
                .extend(others.map(|other| -> syn::WherePredicate { parse_quote!('de: #other) }));
            if lifetimes.iter().all(|lifetime| lifetime.ident != "de") {
                generics.params.insert(0, GenericParam::Lifetime(parse_quote!('de)));
            }
        }
        let bounds = bounds.into_iter().filter(|bound| !reread::is_implied(container, bound));
        generics.make_where_clause().predicates.extend(bounds);
        let (ident, (_, arguments, _)) = (&container.ident, container.generics.split_for_impl());
        Self {
            generics,
            ty: quote!(#ident #arguments),
            bit_stream: bit_stream::Adapter::new(container),
        }
    }

    fn implement(&self, name: &TokenStream, items: &TokenStream) -> TokenStream {
        let ((parameters, _, clause), ty) = (self.generics.split_for_impl(), &self.ty);
        let adapted = self.bit_stream.as_ref().map(|stream| stream.items(items));
        let items = adapted.as_ref().unwrap_or(items);
        quote! {
            #[automatically_derived]
            impl #parameters __rt::#name for #ty #clause { #items }
        }
    }
}
