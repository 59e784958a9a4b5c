//! Names what each field needs of its type ahead of the code that uses it, so that a type which
//! lacks it gives one error for both derives. The runtime's `need` has the messages.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Type;

use super::Direction;
use crate::{
    errors::{call, ends},
    expr::{self, Code},
    model::{Coding, Container, Data, Enum, Extent, InStream, Layer, Node, Tags},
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
    needs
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
    let nodes = if direction == Direction::Read { node.all_read() } else { node.all() };
    let mut needs = TokenStream::new();
    for node in nodes {
        let own = ways(node).iter().filter_map(|way| statement(&node.ty, way, direction, wanted));
        needs.extend(own);
        if let Some(ty) = prefix(node).filter(|ty| !ty::is_builtin(ty) && wanted(ty)) {
            needs.extend(quote!(let _ = <#ty as __rt::Integer>::HOLDS_SPELLING;));
        }
    }
    needs
}

/// The type of a length or size that no field holds.
fn prefix(node: &Node) -> Option<&Type> {
    match &node.layer {
        Layer::SizePrefix(ty)
        | Layer::List(Extent::Prefix(ty))
        | Layer::Sequence { extent: Extent::Prefix(ty), .. } => Some(ty),
        _ => None,
    }
}

/// The value, after those statements.
pub fn before(needs: &TokenStream, value: TokenStream) -> TokenStream {
    if needs.is_empty() { value } else { quote!({ #needs #value }) }
}

fn ways(node: &Node) -> &'static [&'static str] {
    match &node.layer {
        Layer::Value { args: Some(args), tag: Some(_) } if !args.is_empty() => {
            &["Variant", "Named"]
        }
        Layer::Value { tag: Some(_), .. } => &["Variant"],
        Layer::Value { args: Some(args), .. } if !args.is_empty() => &["With", "Named"],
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
        true => return None,
        false => way,
    };
    let (span, sign) = (expr::located(ty), sign(way, direction));
    let need = match way {
        "Whole" => quote!(StoredWhole<#sign>),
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
