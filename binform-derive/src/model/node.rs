//! A field as a tree of layers.

use syn::Type;

use super::{Extent, Layer};
use crate::ty::{self, Kind};

/// One layer of a field, and the layers inside it.
pub struct Node {
    /// The type of the value at this layer.
    pub ty: Type,
    pub layer: Layer,
    /// One for most layers, two for `Entry`, and none for an item.
    pub inner: Vec<Node>,
    /// The alias of `ty` by which its arguments are named.
    pub for_arguments: Option<Type>,
}

impl Node {
    pub fn leaf(ty: &Type, layer: Layer) -> Self {
        Self { ty: ty.clone(), layer, inner: Vec::new(), for_arguments: None }
    }

    /// Puts a layer around this one that does not change the value's type.
    pub fn wrap(self, layer: Layer) -> Self {
        let ty = self.ty.clone();
        self.wrap_as(&ty, layer)
    }

    /// The same in place.
    pub fn enclose(&mut self, layer: Layer) {
        let placeholder = Self::leaf(&self.ty, Layer::Mark);
        *self = std::mem::replace(self, placeholder).wrap(layer);
    }

    pub fn wrap_as(self, ty: &Type, layer: Layer) -> Self {
        Self { inner: vec![self], ..Self::leaf(ty, layer) }
    }

    /// This node and all inside it, from the outside in.
    pub fn all(&self) -> Vec<&Node> {
        fn add<'a>(node: &'a Node, all: &mut Vec<&'a Node>) {
            all.push(node);
            for inner in &node.inner {
                add(inner, all);
            }
        }
        let mut all = Vec::new();
        add(self, &mut all);
        all
    }

    /// The same with what is only read.
    pub fn all_read(&self) -> Vec<&Node> {
        let inner = match &self.layer {
            Layer::View(target) => std::slice::from_ref(&**target),
            _ => &self.inner,
        };
        std::iter::once(self).chain(inner.iter().flat_map(Node::all_read)).collect()
    }

    /// The layers that apply to the field as a whole, not to the items of a list.
    pub fn outer(&self) -> impl Iterator<Item = &Node> {
        std::iter::successors(Some(self), |node| node.inner.first().filter(|_| !node.repeats()))
    }

    /// How many of the lists in this node lie around `inner`.
    pub fn depth_of(&self, inner: &Node) -> usize {
        let holds =
            |list: &Node| list.inner[0].all_read().iter().any(|node| std::ptr::eq(*node, inner));
        self.all_read().into_iter().filter(|node| node.repeats() && holds(node)).count()
    }

    pub fn repeats(&self) -> bool {
        matches!(self.layer, Layer::List(_) | Layer::Array)
    }

    /// The bytes in each item, if this is UTF-8 text or a list of plain numbers that fills its
    /// window.
    pub fn unit_width(&self) -> Option<u64> {
        match (&self.layer, ty::kind(&self.ty)) {
            (Layer::Sequence { extent: Extent::Rest, encoding: None }, Kind::Text { .. }) => {
                Some(1)
            }
            (Layer::Fill(Extent::Rest), Kind::List(item)) => {
                ty::plain_len(item).filter(|&len| len > 0).map(|len| len as u64)
            }
            _ => None,
        }
    }

    /// Whether it is a window whose size follows from the length of its content.
    pub fn is_plain_window(&self) -> bool {
        matches!(self.layer, Layer::Size { .. }) && self.inner[0].unit_width().is_some()
    }

    /// Whether it is a type's own encoding, with no attributes.
    pub fn is_plain(&self) -> bool {
        matches!(self.layer, Layer::Value { args: None, tag: None })
    }
}
