//! What is known of a length at compile time.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Type;

use super::Direction;
use crate::{
    expr::{self, Code},
    model::{Container, Data, Extent, Field, Gap, Group, Layer, Node, Record},
    ty::{self, Kind},
};

/// The runtime's `Shape`, unless the declaration alone shows that the length varies.
pub fn shape(container: &Container, direction: Direction) -> Option<TokenStream> {
    if container.bit_stream.is_some() {
        return super::bit_stream::size::outermost(container, direction);
    } else if container.origin || !container.params.is_empty() {
        return None;
    } else if matches!(&container.data, Data::Struct(record) if record.fields.iter().any(has_loop))
    {
        return Some(quote!(__rt::Shape::LONG));
    }
    let version = container.version.iter().map(|version| own_shape(&version.ty, direction));
    let body = match &container.data {
        Data::Struct(record) => record_shape(record, direction)?,
        Data::Enum(data) => {
            let (header, tag) = (
                record_shape(&data.header, direction)?,
                own_shape(&data.tags.as_ref()?.ty, direction),
            );
            let variants: Option<Vec<_>> =
                data.variants.iter().map(|variant| record_shape(variant, direction)).collect();
            let mut variants = variants?;
            variants.dedup_by_key(|shape| shape.to_string());
            let (first, others) = variants.split_first()?;
            quote!(#header.then(#tag).then(#first #(.or(#others))*).checked())
        }
    };
    let entry = (direction == Direction::Write && super::inline::is_entry(container))
        .then(|| quote!(.entry()));
    Some(quote!(#body #(.then(#version).checked())* #entry))
}

/// Whether it is always there, and is a list of varying length whose items are not bytes.
fn has_loop(field: &Field) -> bool {
    let is_list = matches!(field.node.layer, Layer::Sequence { .. } | Layer::List(_));
    is_list
        && matches!(ty::kind(&field.node.ty), Kind::List(item) if !ty::is_byte(item))
        && node_shape(&field.node, Direction::Read).is_none()
}

pub(super) fn own_shape(ty: &Type, direction: Direction) -> TokenStream {
    match (ty::plain_len(ty), direction) {
        (Some(len), _) => quote!(__rt::Shape::total(#len)),
        (None, Direction::Read) => {
            quote::quote_spanned!(expr::located(ty)=> <#ty as __rt::BinRead<'de>>::__READ_SHAPE)
        }
        (None, Direction::Write) => {
            quote::quote_spanned!(expr::located(ty)=> <#ty as __rt::BinWrite>::__WRITE_SHAPE)
        }
    }
}

fn record_shape(record: &Record, direction: Direction) -> Option<TokenStream> {
    // A draft that passes over a list must not miss a measured window. And through a reference a
    // type may contain itself.
    let is_hidden = |field: &Field| {
        field.nodes().iter().any(|node| record.is_gauged(node))
            || field.is_inline() && ty::has_lifetime(&field.node.ty)
    };
    if record.fields.iter().flat_map(Field::nodes).any(|node| node.layer.points())
        && record.fields.iter().any(is_hidden)
    {
        return None;
    }
    if record.fields.iter().flat_map(|field| &field.checksum).any(|sum| sum.is_of_origin)
        || record.fields.iter().any(Field::is_escaped)
    {
        return None;
    }
    let mut parts: Vec<_> = record.magic.iter().map(magic_shape).collect::<Option<_>>()?;
    let (mut plain, mut checked) = (0, !record.checks.is_empty() || !record.computed.is_empty());
    for group in &record.plan.groups {
        let fields = &record.fields[group.fields()];
        match group {
            Group::Run(_, lens) => plain += lens.iter().sum::<usize>(),
            Group::Bits(_, len) => {
                parts.extend(len.add_to(&mut plain).map(|len| quote!(__rt::Shape::total(#len))));
                checked |= direction == Direction::Write || !fields.iter().all(takes_any_bits);
                for around in fields
                    .iter()
                    .flat_map(|field| &field.bits)
                    .flat_map(|bits| bits.before.iter().chain(&bits.after))
                {
                    parts.push(node_shape(around, direction)?);
                }
            }
            Group::Single(_) => parts.push(node_shape(&fields[0].node, direction)?),
        }
    }
    let checked = checked.then(|| quote!(.checked()));
    let filling = filling(record, direction);
    let placed = record.codes().any(Code::is_positional).then(|| quote!(.positional()));
    Some(quote!(__rt::Shape::total(#plain) #(.then(#parts))* #checked #filling #placed))
}

/// Marks the shape of a record in which writing fills in or skips a field.
pub fn filling(record: &Record, direction: Direction) -> Option<TokenStream> {
    let fills = |field: &Field| {
        field.auto.is_some()
            || field.checksum.is_some()
            || matches!(field.node.layer, Layer::Skip(_))
    };
    (direction == Direction::Write && record.fields.iter().any(fills)).then(|| quote!(.filling()))
}

/// The fixed part of the distance from a record's first field to field `index`.
pub fn distance(record: &Record, index: usize) -> TokenStream {
    if record.in_bit_stream {
        return super::bit_stream::size::distance(record, index);
    }
    let (mut plain, mut shapes) = (0, Vec::new());
    for group in record.plan.groups.iter().take_while(|group| group.fields().end <= index) {
        match group {
            Group::Run(_, lens) => plain += lens.iter().sum::<usize>(),
            Group::Bits(_, len) => {
                shapes.extend(len.add_to(&mut plain).map(|len| quote!(__rt::Shape::total(#len))))
            }
            Group::Single(field) => {
                shapes.extend(node_shape(&record.fields[*field].node, Direction::Write))
            }
        }
    }
    quote!(__rt::hint(&[#plain, #(#shapes.hint()),*]))
}

fn takes_any_bits(field: &Field) -> bool {
    match (&field.node.layer, ty::kind(&field.node.ty)) {
        (Layer::Bits(width), Kind::Bool) => *width == Some(1),
        (layer, kind) => matches!((layer, kind), (Layer::Bits(_), Kind::Integer(..))),
    }
}

pub(super) fn constant(code: &Code) -> Option<&syn::Expr> {
    (code.fields.is_empty() && expr::is_constant(&code.source)).then_some(&code.source)
}

pub(super) fn magic_shape(magic: &Code) -> Option<TokenStream> {
    let magic = constant(magic).map(|_| super::need::value("magic", magic))?;
    Some(quote!(__rt::magic_shape(#magic)))
}

/// The shape of a constant number of bytes, whose arithmetic is widened as it is at run time.
pub(super) fn bytes_shape(amount: &Code) -> Option<TokenStream> {
    fn widened(value: &syn::Expr) -> TokenStream {
        match expr::bare(value) {
            syn::Expr::Binary(binary) => {
                let (left, op, right) = (widened(&binary.left), &binary.op, widened(&binary.right));
                quote!((#left #op #right))
            }
            leaf => quote!(((#leaf) as __rt::i128)),
        }
    }
    let amount = widened(constant(amount)?);
    Some(quote!(__rt::Shape::padding(#amount)))
}

fn gap_shape(gap: &Gap) -> Option<TokenStream> {
    bytes_shape(&gap.amount.code).filter(|_| !gap.aligns)
}

pub(super) fn node_shape(node: &Node, direction: Direction) -> Option<TokenStream> {
    let inner = || node_shape(node.inner.first()?, direction);
    match &node.layer {
        Layer::Value { args: None, tag: None } => Some(own_shape(&node.ty, direction)),
        Layer::Skip(_) | Layer::HeldTag => Some(quote!(__rt::Shape::total(0))),
        Layer::At { .. } if direction == Direction::Write => Some(quote!(__rt::Shape::TARGET)),
        Layer::Pointer(pointer) if direction == Direction::Write => {
            let numbers = pointer.prefix.iter().map(|number| own_shape(&number.1, direction));
            Some(quote!(__rt::Shape::TARGET #(.then(#numbers))*.checked()))
        }
        Layer::Endian(_) | Layer::Mark | Layer::Lazy(..) => inner(),
        Layer::Check(_) | Layer::Hole | Layer::Wire(_) => {
            inner().map(|inner| quote!(#inner.checked()))
        }
        Layer::Magic(magic) => {
            magic_shape(magic).zip(inner()).map(|(magic, inner)| quote!(#magic.then(#inner)))
        }
        Layer::Padding { before, after } => {
            let gaps: Vec<_> = before.iter().chain(after).map(gap_shape).collect::<Option<_>>()?;
            inner().map(|inner| quote!(#inner #(.then(#gaps))*))
        }
        Layer::Array => {
            let Type::Array(array) = ty::bare(&node.ty) else { return None };
            let len = &array.len;
            inner().map(|inner| quote!(#inner.times(#len)))
        }
        Layer::Sequence { extent: Extent::Count(count), .. } => {
            let Kind::List(item) = ty::kind(&node.ty) else { return None };
            let (len, count) = (ty::plain_len(item)?, bytes_shape(&count.code)?);
            Some(quote!(__rt::Shape::opaque(#count.times(#len).fixed_len())))
        }
        // Another type in a window might have targets outside it.
        Layer::Size { size, .. }
            if matches!(ty::kind(&node.ty), Kind::Text { .. } | Kind::CString)
                || matches!(ty::kind(&node.ty), Kind::List(item) if ty::plain_len(item).is_some())
                    && !node.inner[0].repeats() =>
        {
            bytes_shape(&size.code).map(|size| quote!(__rt::Shape::opaque(#size.fixed_len())))
        }
        _ => None,
    }
}
