//! `#[params]`: a hidden struct of named arguments, which `#[args]` builds with a literal.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{
    Type, parse_quote,
    visit_mut::{self, VisitMut},
};

use super::{Direction, Header};
use crate::{expr::param_local, model::Container};

/// It is generic over each field, so that it needs none of the type's own parameters.
pub fn declaration(container: &Container) -> Option<TokenStream> {
    let names = container.params.iter().map(|(name, _)| name);
    let types: Vec<_> =
        (0..container.params.len()).map(|index| format_ident!("P{index}")).collect();
    (!types.is_empty())
        .then(|| quote!(pub struct __Params<#(#types),*> { #(pub #names: #types),* }))
}

/// The parameters' types, with elided lifetimes named `'__p`.
pub fn types(container: &Container) -> Vec<Type> {
    struct Name;

    impl VisitMut for Name {
        fn visit_type_mut(&mut self, ty: &mut Type) {
            match ty {
                Type::Reference(reference) => {
                    reference.lifetime.get_or_insert_with(|| parse_quote!('_));
                }
                Type::FnPtr(_) => return,
                _ => {}
            }
            visit_mut::visit_type_mut(self, ty);
        }

        fn visit_parenthesized_generic_arguments_mut(
            &mut self,
            _: &mut syn::ParenthesizedGenericArguments,
        ) {
        }

        fn visit_lifetime_mut(&mut self, lifetime: &mut syn::Lifetime) {
            if lifetime.ident == "_" {
                *lifetime = parse_quote!('__p);
            }
        }
    }

    let mut types: Vec<Type> = container.params.iter().map(|(_, ty)| ty.clone()).collect();
    types.iter_mut().for_each(|ty| Name.visit_type_mut(ty));
    types
}

/// The associated type of the arguments.
pub fn args_type(container: &Container) -> TokenStream {
    let types = types(container);
    quote!(type Args<'__p> = (#(#types),*);)
}

/// The impl that turns named arguments into the tuple.
pub fn names(container: &Container, direction: Direction) -> Option<TokenStream> {
    let (types, tuple, name) = (types(container), tuple(container), names_trait(direction));
    let (names, locals) = (container.params.iter().map(|(name, _)| name), (0..).map(param_local));
    let items = quote! {
        type Named<'__p> = __Params<#(#types),*>;
        type Tuple<'__p> = (#(#types),*);

        #[inline]
        fn order(__Params { #(#names: #locals),* }: Self::Named<'_>) -> Self::Tuple<'_> {
            #tuple
        }
    };
    (!types.is_empty())
        .then(|| Header::new(container, Direction::Write, Vec::new()).implement(&name, &items))
}

pub fn names_trait(direction: Direction) -> TokenStream {
    if direction == Direction::Read { quote!(ReadNames) } else { quote!(WriteNames) }
}

/// The parameters' locals as a tuple, in a pattern or an expression.
pub fn tuple(container: &Container) -> TokenStream {
    let locals = (0..container.params.len()).map(param_local);
    quote!((#(#locals),*))
}
