//! The statement before a value whose type is called `Lazy`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Type;

use super::Direction;
use crate::{
    expr,
    model::{Field, Layer, Lazy},
};

pub fn prepare(field: &Field, ty: &Type, lazy: &Lazy, direction: Direction) -> TokenStream {
    let named = quote!((&__rt::Named::<#ty>(__rt::PhantomData)));
    match lazy {
        Lazy::Unplaced => quote_spanned!(expr::located(ty)=> #named.__needs_place::<#ty>();),
        Lazy::Hidden(attribute) => {
            quote_spanned!(expr::located(attribute)=> #named.__hides_content::<()>();)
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
