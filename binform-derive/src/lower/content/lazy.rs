//! What a type called `Lazy` must be told, or be refused for.

use syn::Type;

use crate::{
    attr::Attrs,
    model::{Layer, Lazy, Node},
    ty::{self, Kind},
};

/// Attributes that describe the content.
const INWARD: &str =
    "len_prefix count nul_terminated terminator until while_valid each encoding transform";

/// `bounded` says that the content has a window.
pub(super) fn wrap(content: Node, attrs: &Attrs, bounded: bool, padded: bool) -> Node {
    let Some(ty) = named(&content.ty).filter(|_| attrs.first_of("with wire").is_none()).cloned()
    else {
        return content;
    };
    let passed = attrs.first_of("args tag_from").filter(|_| !bounded && attrs.has("rest"));
    let padding = attrs.first_of("size").filter(|_| padded);
    let lazy = match attrs.first_of(INWARD).or(passed).or(padding) {
        Some((_, tokens)) => Lazy::Hidden(tokens.clone()),
        None if bounded || attrs.has("rest") => return content,
        None if attrs.first_of("at at_prefix").is_none() => Lazy::Unplaced,
        None => Lazy::Unsized { is_followed: attrs.first_of("pad_after align_after").is_some() },
    };
    content.wrap(Layer::Lazy(ty, lazy))
}

fn named(ty: &Type) -> Option<&Type> {
    match (ty::kind(ty), ty::bare(ty)) {
        (Kind::Box(inner), _) => named(inner),
        (_, Type::Path(path)) if path.path.segments.last()?.ident == "Lazy" => Some(ty),
        _ => None,
    }
}
