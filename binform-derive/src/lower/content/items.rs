//! The items of a list or map, which have layers of their own.

use syn::{Type, ext::IdentExt, parse_quote, parse_quote_spanned};

use super::{Item, LENGTHS};
use crate::{
    attr::Attrs,
    expr::{self, Scope},
    lower::position,
    model::{Extent, Layer, Node},
    ty::{self, Kind},
};

impl Item<'_> {
    pub(super) fn list(&self, ty: &Type, extent: Option<Extent>) -> Node {
        let mut attrs = self.attrs.each.as_deref().cloned().unwrap_or_default();
        attrs.inherit(self.attrs, "args tag_from encoding");
        let indices = &self.indices(&attrs);
        let (kind, scope) = (ty::kind(ty), &Scope { indices, ..*self.scope });
        let item = match kind {
            Kind::Map(key, value) => Item { scope, ..*self }.entry(key, value, &attrs),
            Kind::List(item) | Kind::Array(item) => position::lower(item, &attrs, None, scope),
            _ => {
                let item = parse_quote_spanned!(expr::located(ty)=> <#ty as __rt::Items>::Item);
                position::lower(&item, &attrs, None, scope)
            }
        };
        let has =
            |node: &Node, is: fn(&Layer) -> bool| node.all().iter().any(|node| is(&node.layer));
        let mut kept = item.all().into_iter().filter(|node| matches!(node.layer, Layer::Kept));
        if kept.any(|node| has(node, |layer| matches!(layer, Layer::Codec(_)))) {
            let message = "one codec serves all the items and may keep state, so it cannot pass \
                over a kept one; put `Kept` around the list";
            self.scope.errors.at(ty, message);
        }
        match (extent, kind) {
            (_, Kind::Array(_)) | (None, Kind::Other) => item.wrap_as(ty, Layer::Array),
            (Some(Extent::Unit(..)), _) => {
                let message = "items with attributes have no zero code unit; use \
                    `#[terminator(value)]`, or move this into `#[each(...)]`";
                self.scope.errors.at(self.attrs.get("nul_terminated"), message);
                item
            }
            (Some(extent), _) => item.wrap_as(ty, Layer::List(extent)),
            (None, _) => self.refuse(ty),
        }
    }

    /// The names of the indices that the items see.
    fn indices(&self, each: &Attrs) -> Vec<String> {
        let name = each.index.as_ref().map(|name| name.unraw().to_string()).unwrap_or_default();
        if each.index.is_some() && self.scope.knows(&name) {
            let message = format!("`{name}` is taken here; give the index another name");
            self.scope.errors.at(&each.index, message);
        }
        for half in each.key.iter().chain(&each.value).filter(|half| half.index.is_some()) {
            self.scope
                .errors
                .at(&half.index, "the index is the entry's; put it directly in `each`");
        }
        self.scope.indices.iter().cloned().chain([name]).collect()
    }

    /// Attributes outside `key(...)` and `value(...)` go where they have a meaning: lengths to the
    /// halves that are strings or lists, placement to the entry, and all else to the value.
    fn entry(&self, key: &Type, value: &Type, attrs: &Attrs) -> Node {
        let half = |own: &Option<Box<Attrs>>| own.as_deref().cloned().unwrap_or_default();
        let (mut key_attrs, mut value_attrs) = (half(&attrs.key), half(&attrs.value));
        let key_takes_lengths = ty::is_sequence(key) && key_attrs.first_of(LENGTHS).is_none();
        if key_takes_lengths {
            let is_text = matches!(ty::kind(key), Kind::Text { .. });
            key_attrs.inherit(
                attrs,
                &if is_text {
                    LENGTHS.replace("each ", "")
                } else {
                    LENGTHS.replace(" encoding", "")
                },
            );
        }
        if (ty::is_sequence(value) || !key_takes_lengths) && value_attrs.first_of(LENGTHS).is_none()
        {
            let is_bytes =
                matches!(ty::kind(value), Kind::List(item) if ty::plain_len(item).is_some());
            value_attrs.inherit(
                attrs,
                &if is_bytes && key_takes_lengths {
                    LENGTHS.replace(" encoding", "")
                } else {
                    LENGTHS.to_owned()
                },
            );
        }
        key_attrs.inherit(attrs, "endian magic pad_before align_before");
        value_attrs.inherit(
            attrs,
            "endian pad_after align_after check at at_prefix transform when \
            presence_prefix tag_from bits wire with args",
        );
        let inner = [(key, key_attrs), (value, value_attrs)]
            .map(|(ty, attrs)| position::lower(ty, &attrs, None, self.scope));
        Node { inner: inner.into(), ..Node::leaf(&parse_quote!((#key, #value)), Layer::Entry) }
    }
}
