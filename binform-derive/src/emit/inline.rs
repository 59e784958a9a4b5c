//! Which generated functions are always inlined. Any more would lengthen release builds.
//!
//! Nothing is forced in a debug build, where it would multiply stack frames and compile time.

use proc_macro::{Delimiter, Group as Delimited, TokenTree};
use proc_macro2::TokenStream;
use quote::quote;

use super::Direction;
use crate::{
    model::{Container, Field, Group, Layer, Node, Placing, Record},
    ty::{self, Kind},
};

pub fn always() -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))] #[cfg_attr(debug_assertions, inline)])
}

/// The attribute for a type's reading or writing function.
pub fn attribute(container: &Container, direction: Direction) -> TokenStream {
    if is_leaf(container)
        || direction == Direction::Write && (is_message(container) || is_entry(container))
    {
        always()
    } else {
        quote!(#[inline])
    }
}

/// Has the closures in the writing code of a short message inlined with it, so that `to_slice` can
/// keep the writer in registers.
pub fn closures(container: &Container, code: TokenStream) -> TokenStream {
    if is_message(container) && !is_leaf(container) || is_entry(container) {
        force(code)
    } else {
        code
    }
}

/// Has every closure in it inlined.
pub fn force(code: TokenStream) -> TokenStream {
    forced(code.clone().into()).map_or(code, Into::into)
}

/// `None` if it has no closure. Making a group anew is most of the cost, and the compiler's own
/// tokens are quicker to walk than their wrappers.
fn forced(code: proc_macro::TokenStream) -> Option<proc_macro::TokenStream> {
    let mut tokens: Vec<TokenTree> = code.into_iter().collect();
    let mut is_changed = false;
    for token in &mut tokens {
        let TokenTree::Group(group) = token else { continue };
        let inner = match group.delimiter() {
            Delimiter::Bracket if group.to_string() == "[inline]" => {
                Some(quote!(cfg_attr(not(debug_assertions), inline(always))).into())
            }
            _ => forced(group.stream()),
        };
        if let Some(inner) = inner {
            let span = group.span();
            (*group, is_changed) = (Delimited::new(group.delimiter(), inner), true);
            group.set_span(span);
        }
    }
    is_changed.then(|| tokens.into_iter().collect())
}

fn fields(container: &Container) -> impl Iterator<Item = &Field> {
    container.records().iter().flat_map(|record| &record.fields)
}

/// Whether it has nothing but numbers and bit fields.
pub fn is_leaf(container: &Container) -> bool {
    let is_leaf =
        |record: &Record| record.plan.groups.iter().all(|group| !matches!(group, Group::Single(_)));
    container.records().iter().all(is_leaf) && fields(container).count() <= 64
}

/// Whether it is a few fields without loops, and holds too few other types to blow up the code.
pub fn is_message(container: &Container) -> bool {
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

/// Whether it is a few numbers, and targets of text or numbers that need no more than a cursor.
pub fn is_entry(container: &Container) -> bool {
    let is_simple = |placing: &Placing| {
        let Placing { share, back, last, from_end, inline, empty, align, .. } = placing;
        !(*share || *back || *last)
            && from_end.is_none()
            && inline.is_none()
            && empty.is_none()
            && align.is_none()
    };
    let is_straight = |record: &Record, node: &Node| match &node.layer {
        Layer::At { placing, .. } => is_simple(placing) && record.is_plain_target(node),
        Layer::Pointer(own) => is_simple(&own.placing) && record.is_plain_target(node),
        Layer::Size { pad: None, .. } => !record.is_gauged(node),
        Layer::Endian(_) | Layer::Hole | Layer::Check(_) | Layer::Magic(_) | Layer::Bits(_) => true,
        Layer::Value { .. } | Layer::Sequence { .. } | Layer::Fill(_) | Layer::SizePrefix(_) => {
            true
        }
        _ => false,
    };
    let [record] = container.records() else { return false };
    let is_field = |field: &Field| {
        field.checksum.is_none()
            && ty::is_builtin(&field.node.ty)
            && field.nodes().iter().all(|node| is_straight(record, node))
    };
    !container.origin
        && record.fields.len() <= 16
        && record.fields.iter().all(is_field)
        && record.fields.iter().flat_map(Field::nodes).any(|node| node.layer.points())
}
