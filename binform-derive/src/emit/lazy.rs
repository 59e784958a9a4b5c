//! The statement before a value whose type is called `Lazy`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Type;

use super::Direction;
use crate::{
    errors::ends,
    model::{Field, Layer, Lazy},
};

pub fn prepare(field: &Field, ty: &Type, lazy: &Lazy, direction: Direction) -> TokenStream {
    let named = quote!((&__rt::Named::<#ty>(__rt::PhantomData)));
    match lazy {
        Lazy::Unplaced => {
            let method = quote_spanned!(ends(ty).0=> __needs_place::<#ty>);
            quote!(#named.#method();)
        }
        Lazy::Hidden(attribute) => {
            let method = quote_spanned!(ends(attribute).0=> __hides_content::<()>);
            quote!(#named.#method();)
        }
        Lazy::Unsized { is_followed } => {
            // A checksum or `stored_size` has to know where it ends.
            let is_asked = *is_followed || field.has(|layer| matches!(layer, Layer::Mark));
            let reach = if is_asked { quote!(Measured) } else { quote!(Open) };
            match direction {
                Direction::Read => quote!(#named.__read_unsized(__r, __rt::Reach::#reach);),
                Direction::Write => quote!(#named.__write_unsized(__w, __rt::Reach::#reach);),
            }
        }
    }
}
