//! Where the layer of a `Kept` stands.

use syn::Type;

use super::LENGTHS;
use crate::{
    attr::Attrs,
    expr,
    model::{Layer, Node},
    ty::{self, Kind},
};

/// The content of a `Kept` that its own impls cannot serve.
pub(super) fn content<'t>(ty: &'t Type, attrs: &Attrs) -> Option<&'t Type> {
    let content = ty::kept(ty)?;
    let given = attrs.first_of(LENGTHS).or(attrs.first_of("args tag_from transform wire with"));
    (given.is_some() || borrows(ty) || ty::is_sequence(content)).then_some(content)
}

/// Whether it is a `Kept` whose content may borrow, which its own writer cannot read back.
pub(super) fn borrows(ty: &Type) -> bool {
    match ty::kind(ty) {
        Kind::Box(inner) | Kind::Array(inner) => borrows(inner),
        _ => ty::kept(ty).is_some_and(|content| {
            ty::has_lifetime(content) || ty::mentions(content, &|word| word == "Self")
        }),
    }
}

/// A window is kept too, with its prefix or padding, unless another field may depend on it.
pub(super) fn wrap(content: Node, ty: &Type, window: Option<Layer>, attrs: &Attrs) -> Node {
    let is_own = |window: &Layer| match window {
        Layer::Size { size, .. } => expr::is_constant(&size.code.source),
        window => matches!(window, Layer::SizePrefix(_)),
    };
    match window {
        Some(window) if is_own(&window) && attrs.transform.is_empty() => {
            content.wrap(window).wrap_as(ty, Layer::Kept)
        }
        Some(window) => content.wrap_as(ty, Layer::Kept).wrap(window),
        None => content.wrap_as(ty, Layer::Kept),
    }
}
