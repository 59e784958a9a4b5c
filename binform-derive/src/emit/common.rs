//! Pieces of code that reading and writing share.

use std::ops::Range;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Type;

use super::Direction;
pub use crate::expr::tried;
use crate::{
    errors::{call, ends},
    expr::{self, Code},
    model::{
        Bits, Check, Container, Data, Extent, Field, Group, Layer, Node, Pointer, Record, TagFrom,
        Tags,
    },
};

/// An expression for a `T`, in one of two forms, so that `Ok(x?)` is never written.
pub enum Step {
    /// Of type `Result<T>`.
    Fallible(TokenStream),
    /// Of type `T`, using `?` inside.
    Direct(TokenStream),
}

impl Step {
    pub fn value(self) -> TokenStream {
        match self {
            Self::Fallible(result) => tried(&result),
            Self::Direct(value) => value,
        }
    }

    pub fn result(self) -> TokenStream {
        match self {
            Self::Fallible(result) => result,
            Self::Direct(value) => quote!(__rt::Ok(#value)),
        }
    }

    /// The same after some statements.
    pub fn after(self, statements: &TokenStream) -> Self {
        match self {
            step if statements.is_empty() => step,
            Self::Fallible(result) => Self::Fallible(quote!({ #statements #result })),
            Self::Direct(value) => Self::Direct(quote!({ #statements #value })),
        }
    }
}

/// `result?` as a statement.
pub fn run(result: &TokenStream) -> TokenStream {
    quote!(match #result { __rt::Ok(()) => {} __rt::Err(__x) => return __rt::Err(__x) })
}

pub fn local(prefix: &str, index: usize) -> Ident {
    format_ident!("__{prefix}{index}")
}

pub fn or_default(value: Option<&Code>, ty: &Type) -> TokenStream {
    match value {
        Some(value) => value.to_token_stream(),
        None => quote_spanned!(expr::located(ty)=> <#ty as __rt::Default>::default()),
    }
}

/// The runtime's `End`. One that counts takes the count from `__n`.
pub fn end(extent: &Extent) -> TokenStream {
    match extent {
        Extent::Prefix(_) | Extent::Count(_) => quote!(__rt::End::Count(__n)),
        Extent::Unit(unit, optional) => {
            let value = match expr::literal(&unit.code.source)
                .and_then(|value| u16::try_from(value).ok())
            {
                Some(value) => value.into_token_stream(),
                None => quote!(#unit.to("terminator")?),
            };
            quote!(__rt::End::Unit { value: #value, optional: #optional })
        }
        Extent::Bits => quote!(__rt::Stop::Rest(__width)),
        Extent::Padded(pad) => quote!(__rt::End::Padded(#pad)),
        Extent::Rest | Extent::Terminator(_) | Extent::Until(_) | Extent::WhileValid(_) => {
            quote!(__rt::End::Rest)
        }
    }
}

pub fn encoding(encoding: Option<&(Code, bool)>) -> TokenStream {
    encoding.map_or(quote!(__rt::Encoding::Utf8), |encoding| encoding.0.to_token_stream())
}

/// A reference to `value` with whatever can print it.
pub fn printed(value: &TokenStream) -> TokenStream {
    quote!(__rt::Printed(&#value, (&&&__rt::Shown(&#value)).printer()))
}

pub fn checks(checks: &[Check]) -> TokenStream {
    let check = |Check { condition, message }: &Check| quote!(__rt::check(#condition, #message)?;);
    checks.iter().map(check).collect()
}

/// The value of a `tag_from` expression, as the enum's tag type.
pub fn stated_tag(tag: &TagFrom, direction: Direction) -> TokenStream {
    let (TagFrom { value, amount }, text) = (tag, tag.value.text());
    let span = expr::located(&value.source);
    if expr::is_arithmetic(&value.source) {
        quote_spanned!(span=> #amount.to(#text)?)
    } else if amount.solves.is_some() && expr::as_ident(expr::accesses(&value.source).0).is_some() {
        let first = ends(expr::bare(&value.source)).0;
        let function = super::need::auto_tag("tag", first, direction);
        let call = quote_spanned!(first=> #function(&(#value)));
        quote_spanned!(span=> #call?)
    } else {
        let call = super::need::value("tag", value);
        quote_spanned!(span=> #call?)
    }
}

/// The arguments for the value at `node`.
pub fn arguments(node: &Node, args: Option<&[(Ident, Code)]>, direction: Direction) -> TokenStream {
    let ty = node.for_arguments.as_ref().unwrap_or(&node.ty);
    let Some(args @ [_, ..]) = args else { return quote_spanned!(expr::located(ty)=> ()) };
    let (names, (first, last)) = (super::params::names_trait(direction), ends(ty));
    let alias =
        Ident::new(if direction == Direction::Read { "ReadArgs" } else { "WriteArgs" }, first);
    let (start, end) = (quote_spanned!(first=> __rt::#alias::<'_,), quote_spanned!(last=> >));
    let args = args.iter().map(|(name, value)| quote!(#name: #value));
    call(ty, &names, "order", quote!(#start #ty #end { #(#args),* }))
}

/// What a `match` on the tag `__t` looks at.
pub fn tag_key(tags: &Tags) -> TokenStream {
    if tags.widened { quote!(__rt::Num::of(&__t).value("tag")?) } else { quote!(__t) }
}

/// Whether the enum can be a bit field: it has nothing but its tag.
pub fn bit_tags(container: &Container) -> Option<&Tags> {
    let Data::Enum(data) = &container.data else { return None };
    let is_bare = |record: &Record| {
        let is_held =
            |field: &Field| matches!(field.node.layer, Layer::HeldTag) && field.auto.is_none();
        record.magic.is_empty() && record.checks.is_empty() && record.fields.iter().all(is_held)
    };
    let is_simple =
        container.params.is_empty() && container.version.is_none() && is_bare(&data.header);
    data.tags.as_ref().filter(|tags| {
        is_simple
            && data.variants.iter().all(is_bare)
            && matches!(
                crate::ty::kind(&tags.ty),
                crate::ty::Kind::Integer(..) | crate::ty::Kind::Bool
            )
    })
}

pub fn path(record: &Record) -> TokenStream {
    let variant = record.variant.iter();
    quote!(Self #(::#variant)*)
}

/// Sets the byte order, if the record's own applies from field `next` on.
pub fn switch_order(record: &Record, next: usize) -> TokenStream {
    let order = record.endian.iter().filter(|(_, after)| *after == next).map(|(order, _)| order);
    quote!(#(let __e = #order;)*)
}

/// The runtime's table of a run's fields and their lengths.
pub fn run_table(fields: &[Field], lens: &[usize]) -> TokenStream {
    let sites = fields.iter().map(|field| &field.site);
    quote!(&[#((#sites, #lens)),*])
}

/// Each item's offset, given their lengths.
pub fn offsets(lens: &[usize]) -> impl Iterator<Item = usize> {
    lens.iter().scan(0, |next, len| Some(std::mem::replace(next, *next + len)))
}

/// How many bytes of its group lie before a field.
pub fn offset_in(record: &Record, group: &Group, index: usize) -> TokenStream {
    let before = group.fields().start..index;
    match group {
        Group::Run(_, lens) => {
            (lens[..before.len()].iter().sum::<usize>() as u64).into_token_stream()
        }
        _ => {
            let mut width = crate::model::Width::default();
            record.fields[before]
                .iter()
                .flat_map(|field| &field.bits)
                .for_each(|bits| width.add(&bits.width));
            quote!(#width as __rt::u64 / 8)
        }
    }
}

/// Each bit field of a run, with its index and the runtime's `BitPlace`.
pub fn bit_places<'a>(
    record: &'a Record,
    run: &Range<usize>,
) -> Vec<(usize, &'a Field, &'a Bits, TokenStream)> {
    let mut next = crate::model::Width::default();
    let place = |index: usize| {
        let field = &record.fields[index];
        let bits @ Bits { width, msb, .. } = field.bits.as_ref()?;
        let offset = next.clone();
        next.add(width);
        Some((
            index,
            field,
            bits,
            quote!(__rt::BitPlace { offset: #offset, width: #width, msb: #msb, endian: __e }),
        ))
    };
    run.clone().filter_map(place).collect()
}

/// The locals that hold where the fields in `group` lie.
pub fn marks(record: &Record, group: &Range<usize>) -> Vec<Ident> {
    let marked = group.clone().filter(|index| record.plan.marks.contains(index));
    marked.map(|index| local("m", index)).collect()
}

/// Declares what `stored_size` and `stored_offset` need, given the cursor and its origin.
pub fn positions(record: &Record, cursor: &TokenStream, origin: &TokenStream) -> TokenStream {
    let origin = record.codes().any(Code::is_positional).then_some(origin).into_iter();
    let mut asked: Vec<usize> = record.codes().flat_map(Code::marks).collect();
    asked.sort_unstable();
    asked.dedup();
    let marks = asked.into_iter().map(|index| local("m", index));
    quote!(#(let __origin = #origin;)* #(let #marks = #cursor.position()..#cursor.position();)*)
}

/// The locals for the next index in `list` and for that of the item, if expressions name it.
fn counter(root: &Node, list: &Node) -> Option<(Ident, Ident)> {
    let depth = root.depth_of(list);
    let index = expr::index_local(depth);
    let mut codes = list.inner[0].all().into_iter().flat_map(|node| node.layer.codes());
    let is_named = codes.any(|code| crate::ty::mentions(code, &|word| *word == index));
    is_named.then(|| (local("j", depth), index))
}

/// Statements before an item, which give it its index.
pub fn count_item(root: &Node, list: &Node) -> TokenStream {
    let count = |(next, index)| quote!(let #index = #next; #next = #index.wrapping_add(1););
    counter(root, list).map(count).unwrap_or_default()
}

/// Statements before a list.
pub fn before_list(root: &Node, list: &Node) -> TokenStream {
    let (next, codecs) =
        (counter(root, list).map(|own| own.0).into_iter(), hoist_codecs(root, list));
    quote!(#(let mut #next: __rt::usize = 0;)* #codecs)
}

/// The runtime's `Links`, if the pointer starts a chain.
pub fn links(Pointer { base, placing, chain, .. }: &Pointer) -> Option<TokenStream> {
    let base = base.as_ref().map_or(quote!(__rt::Num::new(0)), ToTokens::to_token_stream);
    let (null, leads) = (placing.empty.as_ref()?, (*chain)?);
    Some(quote!(__rt::Links { endian: __e, base: #base, null: #null, leads: #leads }))
}

/// Whether a stream must start keeping its bytes at this group.
pub fn starts_hold(record: &Record, group: &Range<usize>) -> bool {
    record
        .plan
        .digests
        .iter()
        .map(|digest| digest.first)
        .min()
        .is_some_and(|first| group.contains(&first))
}

pub fn is_outer(root: &Node, node: &Node) -> bool {
    root.depth_of(node) == 0
}

fn codec_local(root: &Node, codec: &Node) -> Ident {
    local("c", root.all_read().iter().position(|node| std::ptr::eq(*node, codec)).unwrap_or(0))
}

/// Makes the codecs of a list's items once, outside the outermost list, so that they keep state.
fn hoist_codecs(root: &Node, list: &Node) -> TokenStream {
    let declare = |node: &Node| match &node.layer {
        Layer::Codec(codec) if is_outer(root, list) => {
            let name = codec_local(root, node);
            quote!(let mut #name = #codec;)
        }
        _ => TokenStream::new(),
    };
    list.all_read().into_iter().map(declare).collect()
}

pub fn codec(root: &Node, node: &Node, code: &Code, direction: Direction) -> TokenStream {
    let (ty, sign, name) =
        (&node.ty, super::need::sign("Value", direction), codec_local(root, node));
    let codec = if is_outer(root, node) { quote!({ #code }) } else { quote!(#name) };
    quote_spanned!(ends(&code.source).0=> __rt::need::codec::<#sign, #ty, _>(&mut (#codec)))
}

/// The items of the list or array `__v`, as something with a `len` that can be iterated over.
pub fn items(node: &Node) -> TokenStream {
    let ty = &node.ty;
    match (&node.layer, &node.inner[0].layer) {
        (Layer::Array, _) => quote!(__v),
        (_, Layer::Entry) => {
            quote_spanned!(expr::located(ty)=> <#ty as __rt::Entries>::entries(__v))
        }
        _ => quote_spanned!(expr::located(ty)=> <#ty as __rt::Items>::items(__v)),
    }
}

/// Statements of the record itself, whose errors name it if it is a variant.
pub fn own(record: &Record, statements: TokenStream) -> TokenStream {
    match record.variant_name().filter(|_| !statements.is_empty()) {
        Some(name) => quote!(__rt::in_variant(#name, #[inline] || { #statements __rt::Ok(()) })?;),
        None => statements,
    }
}
