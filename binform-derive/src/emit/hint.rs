//! A cheap guess at one value's length, so that its buffer is allocated once.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::Type;

use super::{
    Direction, common,
    size::{bytes_shape, constant, magic_shape, node_shape},
    write,
};
use crate::{
    expr::{self, Code},
    model::{Container, Data, Extent, Group, Layer, Node, Presence, Record},
    ty,
};

/// A sum of lengths: a number, and code for those that only the program knows.
#[derive(Clone, Default)]
struct Hint {
    known: usize,
    terms: Vec<TokenStream>,
}

impl Hint {
    fn prefix(&mut self, ty: &Type) {
        match ty::plain_len(ty) {
            Some(len) => self.known += len,
            None => self.terms.push(quote!(__rt::prefix_hint::<#ty>())),
        }
    }

    fn magic(&mut self, magic: &Code) {
        match expr::as_lit(&magic.source) {
            Some(syn::Lit::ByteStr(bytes)) => self.known += bytes.value().len(),
            _ => self.shape(magic_shape(magic)),
        }
    }

    /// Says whether the amount is a constant, and so was added.
    fn bytes(&mut self, amount: &Code) -> bool {
        match expr::literal(&amount.source) {
            Some(len @ 0..0x10_0000) => self.known += len as usize,
            _ => self.shape(bytes_shape(amount)),
        }
        constant(amount).is_some()
    }

    fn shape(&mut self, shape: Option<TokenStream>) {
        self.terms.extend(shape.map(|shape| quote!(#shape.hint())));
    }

    fn extent(&mut self, extent: &Extent) {
        match extent {
            Extent::Prefix(prefix) => self.prefix(prefix),
            Extent::Unit(..) => self.known += 1,
            _ => {}
        }
    }

    /// Adds the layers of the value that `value` refers to.
    fn node(&mut self, node: &Node, value: &TokenStream) {
        let (ty, span) = (&node.ty, expr::located(&node.ty));
        let mut call = |method: TokenStream| {
            self.terms.push(quote_spanned!(span=> <#ty as __rt::#method(#value, __depth)))
        };
        match &node.layer {
            _ if node.is_plain() => match ty::plain_len(ty) {
                Some(len) => self.known += len,
                None => call(quote_spanned!(span=> BinWrite>::__size_hint)),
            },
            Layer::Value { tag: Some(_), .. } => {
                call(quote_spanned!(span=> WriteVariant>::__variant_hint))
            }
            Layer::Fill(_) => call(quote_spanned!(span=> WriteFill>::fill_hint)),
            Layer::Sequence { extent, .. } => {
                call(quote_spanned!(span=> WriteSequence>::__seq_hint));
                self.extent(extent);
            }
            Layer::List(extent) => {
                self.terms.extend(list(node, value));
                return self.extent(extent);
            }
            Layer::Pooled(_) => return,
            layer if layer.is_option() => {
                if let Layer::Optional(Presence::Prefix(prefix)) = &node.layer {
                    self.prefix(prefix);
                }
                let mut content = Self::default();
                content.node(&node.inner[0], &quote!(__v));
                // A few spare bytes are cheaper than asking.
                if content.terms.is_empty() && content.known <= 16 {
                    return self.known += content.known;
                }
                let (content, option) = (content.sum(), super::need::option(node, "get", value));
                let value = option.as_ref().unwrap_or(value);
                return self
                    .terms
                    .push(quote!(match #value { __rt::Some(__v) => #content, __rt::None => 0 }));
            }
            Layer::SizePrefix(prefix) => self.prefix(prefix),
            Layer::Pointer(pointer) => {
                pointer.prefix.iter().for_each(|number| self.prefix(&number.1))
            }
            Layer::Escape(_) => return self.known += 5,
            Layer::Magic(magic) => self.magic(magic),
            Layer::Size { size, .. } if self.bytes(&size.code) => return,
            Layer::Padding { before, after } => {
                for gap in before.iter().chain(after) {
                    self.bytes(&gap.amount.code);
                }
            }
            Layer::Array | Layer::Wire(_) => return self.shape(node_shape(node, Direction::Write)),
            Layer::Boxed | Layer::Kept | Layer::Transform(_) => return,
            _ => {}
        }
        node.inner.iter().for_each(|inner| self.node(inner, value));
    }

    fn sum(&self) -> TokenStream {
        let Self { known, terms } = self;
        if terms.is_empty() { quote!(#known) } else { quote!(__rt::hint(&[#known, #(#terms),*])) }
    }
}

/// The items of a list that has attributes for them.
fn list(node: &Node, value: &TokenStream) -> Option<TokenStream> {
    let (items, item, mut each) = (common::items(node), &node.inner[0], Hint::default());
    if !matches!(item.layer, Layer::Entry) {
        each.node(item, &quote!(__v));
    }
    // The table of their sizes or offsets may have no entries yet.
    each.known += 4 * item.outer().filter(|node| node.layer.solves().is_some()).count();
    let sum = each.sum();
    let guess = match each.terms.is_empty() {
        true => quote!(#items.len().saturating_mul(#sum)),
        false => quote!(__rt::sample_items(#items, __depth, |__v, __depth| #sum)),
    };
    Some(match node_shape(item, Direction::Write) {
        Some(shape) => quote!({
            let __v = #value;
            match #shape.hint() { 0 => #guess, __n => #items.len().saturating_mul(__n) }
        }),
        None if each.terms.is_empty() && each.known == 0 => return None,
        None => quote!({ let __v = #value; #guess }),
    })
}

/// The body of `__size_hint`.
pub fn hint(container: &Container) -> TokenStream {
    let mut common = Hint::default();
    container.version.iter().for_each(|version| common.prefix(&version.ty));
    if let Data::Enum(data) = &container.data {
        data.tags.iter().for_each(|tags| common.prefix(&tags.ty));
        data.header.magic.iter().for_each(|magic| common.magic(magic));
    }
    let of_record = |record: &Record| {
        let mut hint = common.clone();
        record.magic.iter().for_each(|magic| hint.magic(magic));
        for group in &record.plan.groups {
            match group {
                Group::Run(_, lens) => hint.known += lens.iter().sum::<usize>(),
                Group::Bits(_, len) => hint.terms.extend(len.add_to(&mut hint.known)),
                Group::Single(index) => hint.node(
                    &record.fields[*index].node,
                    &expr::field_local(*index).into_token_stream(),
                ),
            }
        }
        hint
    };
    let hints: Vec<_> = container.records().iter().map(of_record).collect();
    match &hints[..] {
        [only] if only.terms.is_empty() => only.sum(),
        _ => write::match_self(container, |index, _| hints[index].sum()),
    }
}
