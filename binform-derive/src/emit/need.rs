//! Names what each field needs of its type ahead of the code that uses it, so that a type which
//! lacks it gives one error for both derives. The runtime's `need` has the messages.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Type;

use super::Direction;
use crate::{
    errors::{call, ends},
    expr::{self, Code, Place},
    model::{
        Coding, Container, Data, Enum, Extent, InStream, Layer, Node, Presence, StandIn, Tags,
        Wanted,
    },
    ty::{self, Kind},
};

/// Statements to begin a function with. The compiler checks each function by itself.
pub fn of_fields(container: &Container, direction: Direction) -> TokenStream {
    let is_known = |ty: &Type| is_known(container, ty);
    let fields = container.records().iter().flat_map(|record| &record.fields);
    let mut needs: TokenStream =
        fields.map(|field| of_node(container, &field.node, direction)).collect();
    if let Data::Enum(Enum { tags: Some(Tags { ty, bits: None, .. }), .. }) = &container.data {
        needs.extend(statement(ty, "Value", direction, &is_known));
    }
    needs.extend(container.version.iter().filter_map(|version| integer(container, &version.ty)));
    needs
}

/// The same for the fields that hold their variant's tag, and are of another type.
pub fn of_held_tags(container: &Container, direction: Direction) -> TokenStream {
    let firsts = container.records().iter().filter_map(|record| record.fields.first());
    firsts.filter_map(|field| held_tag(container, &field.node, direction)).collect()
}

fn held_tag(container: &Container, node: &Node, direction: Direction) -> Option<TokenStream> {
    let Data::Enum(Enum { tags: Some(Tags { ty: tag, .. }), .. }) = &container.data else {
        return None;
    };
    let Node { layer: Layer::HeldTag, ty, .. } = node else { return None };
    let is_asked = !ty::is_builtin(ty) && is_known(container, ty) && is_known(container, tag);
    (is_asked && ty::display(ty) != ty::display(tag)).then(|| {
        let sign = sign("Value", direction);
        quote!(let _ = <#ty as __rt::need::HoldsTag<#sign, #tag>>::OK;)
    })
}

fn integer(container: &Container, ty: &Type) -> Option<TokenStream> {
    (!ty::is_builtin(ty) && is_known(container, ty))
        .then(|| quote!(let _ = <#ty as __rt::Integer>::HOLDS_SPELLING;))
}

/// Whether it names no type parameter. A bound on a container says nothing of its items, and not
/// every function has the bounds.
fn is_known(container: &Container, ty: &Type) -> bool {
    !ty::mentions(ty, &|word| {
        word == "Self" || container.generics.type_params().any(|param| param.ident == *word)
    })
}

/// The same for the layers from `node` in.
pub fn of_node(container: &Container, node: &Node, direction: Direction) -> TokenStream {
    let wanted = &|ty: &Type| is_known(container, ty);
    let is_read = direction == Direction::Read;
    let nodes = if is_read { node.all_read() } else { node.all() };
    let mut needs = held_tag(container, node, direction).filter(|_| is_read).unwrap_or_default();
    for node in nodes {
        // It must be spelt as its alias asks for it, lifetimes included.
        let is_own = |own: &&StandIn| ty::mentions(&node.for_arguments, &|word| *word == own.name);
        let alias =
            node.for_arguments.as_ref().and_then(|_| container.stand_ins.iter().rfind(is_own));
        let ty = alias.map_or(&node.ty, |alias| &alias.whole);
        let own = ways(node).iter().filter_map(|way| statement(ty, way, direction, wanted));
        needs.extend(own);
        needs.extend(prefix(node).and_then(|ty| integer(container, ty)));
    }
    needs
}

/// The aliases that `lower::stand_in` has put in place of types.
pub fn stand_ins(container: &Container, direction: Direction) -> TokenStream {
    let declare = |StandIn { name, whole, wanted, is_in_view }: &StandIn| {
        let need = match wanted {
            Wanted::TypeOf(tags) => {
                let ask =
                    |tag| quote_spanned!(ends(tag).0=> __rt::need::is_tag::<#whole, _>(&(#tag)););
                let asked = tags.iter().map(ask);
                return alias(name, &quote!(let _ = || { #(#asked)* };));
            }
            Wanted::Numbered => quote!(Numbered),
            Wanted::List => quote!(List),
            Wanted::Array => quote!(Array),
            Wanted::Key => quote!(Keyed),
            Wanted::Parameters => {
                let sign = sign("Named", direction);
                quote!(Parametric<#sign>)
            }
        };
        let asked = (direction == Direction::Read || !is_in_view)
            .then(|| quote!(let () = <#whole as __rt::need::#need>::OK;));
        alias(name, &asked)
    };
    container.stand_ins.iter().map(declare).collect()
}

fn alias(name: &syn::Ident, asked: &impl ToTokens) -> TokenStream {
    quote!(type #name<__T> = __rt::need::StandIn<__T, { #asked true }>;)
}

/// The type of a length, size, offset or flag that no field holds.
fn prefix(node: &Node) -> Option<&Type> {
    match &node.layer {
        Layer::SizePrefix(ty)
        | Layer::Optional(Presence::Prefix(ty))
        | Layer::List(Extent::Prefix(ty))
        | Layer::Sequence { extent: Extent::Prefix(ty), .. } => Some(ty),
        Layer::Pointer(pointer) => Some(pointer.offset_type()),
        _ => None,
    }
}

/// The value, after those statements.
pub fn before(needs: &TokenStream, value: TokenStream) -> TokenStream {
    if needs.is_empty() { value } else { quote!({ #needs #value }) }
}

fn ways(node: &Node) -> &'static [&'static str] {
    let names = |args: &[_]| !args.is_empty() && node.for_arguments.is_none();
    match &node.layer {
        Layer::Value { args: Some(args), tag: Some(_) } if names(args) => &["Variant", "Named"],
        Layer::Value { tag: Some(_), .. } => &["Variant"],
        Layer::Value { args: Some(args), .. } if names(args) => &["With", "Named"],
        Layer::Value { args: Some(_), .. } => &["With"],
        Layer::Sequence { .. } if matches!(ty::kind(&node.ty), Kind::Other) => &["List"],
        Layer::Value { .. } | Layer::Sequence { .. } => &["Value"],
        Layer::Fill(_) => &["Fill"],
        Layer::InStream(InStream::Number(Coding::Rice, _)) => &["Rice"],
        Layer::Bits(_) | Layer::InStream(InStream::Number(..)) => &["Bits"],
        _ => &[],
    }
}

fn statement(
    ty: &Type,
    way: &str,
    direction: Direction,
    wanted: &dyn Fn(&Type) -> bool,
) -> Option<TokenStream> {
    if let ("Value", Direction::Read, Type::Reference(_), Kind::Other) =
        (way, direction, ty::bare(ty), ty::kind(ty))
    {
        let sign = sign(way, direction);
        return wanted(ty).then(|| quote_spanned!(expr::located(ty)=> let _ = <#ty as __rt::need::Borrowed<#sign>>::OK;));
    }
    let parts = match (way, ty::kind(ty)) {
        ("Rice", Kind::Integer(..=64, _)) => Vec::new(),
        ("Rice", _) => vec![ty],
        _ => own_parts(ty),
    };
    let [part] = parts[..] else { return None };
    let Type::Path(syn::TypePath { qself: None, path, .. }) = ty::bare(part) else { return None };
    let way = match path.segments.iter().any(has_type_arguments) {
        _ if !wanted(ty) => return None,
        true if way == "Value" && std::ptr::eq(part, ty) => "Whole",
        true if way == "List" => way,
        true => return None,
        false => way,
    };
    let (span, sign) = (expr::located(ty), sign(way, direction));
    let need = match way {
        "Whole" => quote!(StoredWhole<#sign>),
        "Value" if std::ptr::eq(part, ty) && path.is_ident("char") => quote!(Character<#sign>),
        "Value" | "Fill" if std::ptr::eq(part, ty) => quote!(Stored<#sign>),
        "Value" | "Fill" => quote!(Stored<#sign, #part>),
        "List" => quote!(Listed<#sign>),
        "Bits" => quote!(InBits<#sign>),
        "Rice" => return Some(quote_spanned!(span=> let _ = <#ty as __rt::Rice>::OK;)),
        "Variant" => quote!(Tagged<#sign>),
        _ => quote!(Parametric<#sign>),
    };
    Some(quote_spanned!(span=> let _ = <#ty as __rt::need::#need>::OK;))
}

/// The type that stands for a way in one direction.
pub fn sign(way: &str, direction: Direction) -> TokenStream {
    let verb = if direction == Direction::Read { "Reads" } else { "Writes" };
    let sign = format_ident!("{verb}{way}");
    quote!(__rt::need::Way<__rt::need::#sign>)
}

/// A reference to the value of an attribute, passed through the runtime's `function`.
pub fn value(function: &str, code: &Code) -> TokenStream {
    let span = ends(&code.source).0;
    let function = format_ident!("{function}", span = span);
    quote_spanned!(span=> __rt::need::#function(&(#code)))
}

/// A `method` of the `#[auto]` field that `#[tag_from]` names at `span`.
pub fn auto_tag(method: &str, span: Span, direction: Direction) -> TokenStream {
    let (sign, method) = (sign("Value", direction), syn::Ident::new(method, span));
    quote_spanned!(span=> __rt::need::AutoTag::<#sign, _>::#method)
}

/// A statement by which a place that is no integer fails first, as it does in an expression.
pub fn number(place: &Place, value: &TokenStream) -> Option<TokenStream> {
    place.doubt.map(|span| quote_spanned!(span=> _ = __rt::Num::of(&(#value));))
}

/// A statement that asks whether a `ty` holds what the `algorithm` gives, unless it is an integer.
pub fn sum(ty: &Type, algorithm: &syn::Ident, direction: Direction) -> Option<TokenStream> {
    let sign = sign("Value", direction);
    (!matches!(ty::kind(ty), Kind::Integer(..)))
        .then(|| quote_spanned!(algorithm.span()=> __rt::need::sum::<#sign, #ty, _>(#algorithm);))
}

/// The types in it that are not the standard ones.
fn own_parts(ty: &Type) -> Vec<&Type> {
    match ty::kind(ty) {
        Kind::List(inner) | Kind::Array(inner) | Kind::Option(inner) | Kind::Box(inner) => {
            own_parts(inner)
        }
        Kind::Map(key, value) => [key, value].into_iter().flat_map(own_parts).collect(),
        Kind::Tuple(parts) => parts.into_iter().flat_map(own_parts).collect(),
        Kind::Other => vec![ty],
        _ => Vec::new(),
    }
}

fn has_type_arguments(segment: &syn::PathSegment) -> bool {
    let syn::PathArguments::AngleBracketed(list) = &segment.arguments else { return false };
    list.args.iter().any(|argument| matches!(argument, syn::GenericArgument::Type(_)))
        && !segment.ident.to_string().starts_with(StandIn::PREFIX)
}

/// The value of an optional layer as an `Option`, by the runtime's `Optional::of` or `get`, if its
/// type is not written as one.
pub fn option(node: &Node, function: &str, value: &impl ToTokens) -> Option<TokenStream> {
    (node.layer.is_option() && matches!(ty::kind(&node.ty), Kind::Other))
        .then(|| call(&node.ty, &quote!(Optional), function, value.to_token_stream()))
}

/// A statement that does so for the writer's `__v`.
pub fn rebind_option(node: &Node) -> TokenStream {
    option(node, "get", &quote!(__v)).map(|own| quote!(let __v = #own;)).unwrap_or_default()
}
