//! What is known of a bit stream's length at compile time, as a `Shape` that counts bits.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Type;

use crate::{
    emit::{
        Direction,
        size::{bytes_shape as constant_shape, filling, magic_shape},
    },
    expr::{self, Code},
    model::{Coding, Container, Data, Field, InStream, Layer, Node, Record},
    ty,
};

/// Its shape in bytes, as the outermost stream.
pub fn outermost(container: &Container, direction: Direction) -> Option<TokenStream> {
    own(container, direction).map(|bits| quote!(#bits.padded()))
}

/// Its shape inside another, which it is padded in if their orders differ.
pub(super) fn nested(container: &Container, direction: Direction) -> Option<TokenStream> {
    let has_order = container.bit_stream.as_ref()?.order.is_some();
    own(container, direction).map(|bits| if has_order { quote!(#bits.if_whole()) } else { bits })
}

fn own(container: &Container, direction: Direction) -> Option<TokenStream> {
    if !container.params.is_empty() {
        return None;
    }
    let version = container.version.iter().map(|version| of_type(&version.ty, direction));
    let body = match &container.data {
        Data::Struct(record) => of_record(record, direction)?,
        Data::Enum(data) => {
            let (header, tags) = (of_record(&data.header, direction)?, data.tags.as_ref()?);
            let tag = match &tags.bits {
                Some(bits) => constant_shape(&bits.code)?,
                None => of_type(&tags.ty, direction),
            };
            let variants = data.variants.iter().map(|variant| of_record(variant, direction));
            let variants = variants.collect::<Option<Vec<_>>>()?;
            let (first, others) = variants.split_first()?;
            quote!(#header.then(#tag).then(#first #(.or(#others))*))
        }
    };
    Some(quote!(#body #(.then(#version))*.checked()))
}

fn of_type(ty: &Type, direction: Direction) -> TokenStream {
    match direction {
        Direction::Read => quote_spanned!(expr::located(ty)=> __rt::bits_read::<#ty>()),
        Direction::Write => quote_spanned!(expr::located(ty)=> __rt::bits_written::<#ty>()),
    }
}

fn of_record(record: &Record, direction: Direction) -> Option<TokenStream> {
    let is_of_origin = |field: &Field| field.checksum.as_ref().is_some_and(|sum| sum.is_of_origin);
    if record.codes().any(Code::is_positional) || record.fields.iter().any(is_of_origin) {
        return None;
    }
    let magics = record.magic.iter().map(magic_shape).collect::<Option<Vec<_>>>()?;
    let fields = record.fields.iter().map(|field| of_node(&field.node, direction));
    let fields = fields.collect::<Option<Vec<_>>>()?;
    let filling = filling(record, direction);
    Some(quote!(__rt::Shape::total(0) #(.then(#magics.times(8)))* #(.then(#fields))* #filling))
}

fn of_node(node: &Node, direction: Direction) -> Option<TokenStream> {
    let inner = || of_node(node.inner.first()?, direction);
    match &node.layer {
        Layer::Value { args: None, tag: None } => Some(of_type(&node.ty, direction)),
        Layer::InStream(InStream::Number(Coding::Plain, width)) => constant_shape(&width.code),
        Layer::Skip(_) | Layer::HeldTag => Some(quote!(__rt::Shape::total(0))),
        Layer::Endian(_)
        | Layer::Mark
        | Layer::Check(_)
        | Layer::Hole
        | Layer::Wire { .. }
        | Layer::InStream(InStream::Edges(..)) => inner(),
        Layer::Magic(magic) => magic_shape(magic)
            .zip(inner())
            .map(|(magic, inner)| quote!(#magic.times(8).then(#inner))),
        Layer::Padding { before, after } => {
            let gaps = before.iter().chain(after);
            let gaps = gaps.map(|gap| constant_shape(&gap.amount.code).filter(|_| !gap.aligns));
            let gaps = gaps.collect::<Option<Vec<_>>>()?;
            inner().map(|inner| quote!(#inner #(.then(#gaps))*))
        }
        Layer::Array => {
            let Type::Array(syn::TypeArray { len, .. }) = ty::bare(&node.ty) else { return None };
            inner().map(|inner| quote!(#inner.times(#len)))
        }
        _ => None,
    }
}

/// The fixed part of the distance from a record's first field to field `index`.
pub fn distance(record: &Record, index: usize) -> TokenStream {
    let fields = record.fields[..index].iter();
    let shapes = fields.filter_map(|field| of_node(&field.node, Direction::Write));
    quote!(__rt::hint(&[#(#shapes.hint()),*]))
}

/// The bits that every item of a list takes, as a `u64`, or zero if they may differ.
pub(super) fn item_width(item: &Node, direction: Direction) -> TokenStream {
    match (&item.layer, of_node(item, direction)) {
        (_, Some(shape)) => quote!(const { #shape.hint() } as __rt::u64),
        (Layer::InStream(InStream::Number(Coding::Plain, width)), _) => {
            super::layer::for_all_items(width)
                .map_or(quote!(0), |width| quote!(__rt::item_width(#width)))
        }
        (Layer::Endian(_) | Layer::Check(_) | Layer::Wire { .. }, _) => {
            item_width(&item.inner[0], direction)
        }
        _ => quote!(0),
    }
}
