//! Which generated functions are always inlined. Any more would lengthen release builds.
//!
//! Nothing is forced in a debug build, where it would multiply stack frames and compile time.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;

use super::Direction;
use crate::{
    model::{Container, Field, Group, Layer, Node, Record},
    ty::{self, Kind},
};

pub fn always() -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))] #[cfg_attr(debug_assertions, inline)])
}

/// The attribute for a type's reading or writing function.
pub fn attribute(container: &Container, direction: Direction) -> TokenStream {
    if is_leaf(container) || direction == Direction::Write && is_message(container) {
        always()
    } else {
        quote!(#[inline])
    }
}

/// Has the closures in the writing code of a short message inlined with it, so that `to_slice` can
/// keep the writer in registers.
pub fn closures(container: &Container, code: TokenStream) -> TokenStream {
    if is_message(container) && !is_leaf(container) { force(code) } else { code }
}

/// Has every closure in it inlined.
pub fn force(code: TokenStream) -> TokenStream {
    let rewrite = |token| match token {
        TokenTree::Group(group) => {
            let is_hint =
                group.delimiter() == Delimiter::Bracket && group.to_string() == "[inline]";
            let inner = match is_hint {
                true => quote!(cfg_attr(not(debug_assertions), inline(always))),
                false => force(group.stream()),
            };
            let mut forced = proc_macro2::Group::new(group.delimiter(), inner);
            forced.set_span(group.span());
            TokenTree::Group(forced)
        }
        token => token,
    };
    code.into_iter().map(rewrite).collect()
}

fn fields(container: &Container) -> impl Iterator<Item = &Field> {
    container.records().iter().flat_map(|record| &record.fields)
}

/// Whether it has nothing but numbers and bit fields.
fn is_leaf(container: &Container) -> bool {
    let is_leaf =
        |record: &Record| record.plan.groups.iter().all(|group| !matches!(group, Group::Single(_)));
    container.records().iter().all(is_leaf) && fields(container).count() <= 64
}

/// Whether it is a few fields without loops, and holds too few other types to blow up the code.
fn is_message(container: &Container) -> bool {
    let is_straight = |node: &Node| match (&node.layer, ty::kind(&node.ty)) {
        (
            Layer::At { .. }
            | Layer::Pointer(_)
            | Layer::Pooled(_)
            | Layer::Transform(_)
            | Layer::Codec(_),
            _,
        ) => false,
        (Layer::List(_) | Layer::Array, _) | (_, Kind::Box(_) | Kind::Map(..)) => false,
        (_, Kind::List(item)) => ty::is_byte(item),
        _ => true,
    };
    !container.origin
        && fields(container).count() <= 16
        && fields(container).filter(|field| !ty::is_builtin(&field.node.ty)).count() <= 2
        && fields(container).flat_map(Field::nodes).all(is_straight)
}
