//! What can be told about a type from how it is written.
//!
//! An alias is `Other`, and is then left to the traits. So this serves to pass attributes inward,
//! to group primitives and to word errors, and never decides a value's bytes.

use std::ops::RangeInclusive;

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{GenericArgument, PathArguments, Type};

pub enum Kind<'a> {
    /// An integer of so many bits, and whether it is signed.
    Integer(u32, bool),
    Float(usize),
    Bool,
    /// `usize` or `isize`.
    PointerSized,
    /// Whether it is a `&str`.
    Text {
        borrowed: bool,
    },
    CString,
    List(&'a Type),
    Map(&'a Type, &'a Type),
    Array(&'a Type),
    Tuple(Vec<&'a Type>),
    Option(&'a Type),
    Box(&'a Type),
    /// One of binform's integers, and whether its width is fixed.
    Wire {
        fixed: bool,
    },
    Other,
}

pub fn kind(ty: &Type) -> Kind<'_> {
    match bare(ty) {
        Type::Array(array) => Kind::Array(&array.elem),
        Type::Slice(slice) => Kind::List(&slice.elem),
        Type::Tuple(tuple) => Kind::Tuple(tuple.elems.iter().collect()),
        Type::Reference(reference) => match kind(&reference.elem) {
            Kind::Text { .. } => Kind::Text { borrowed: true },
            list @ Kind::List(_) => list,
            _ => Kind::Other,
        },
        Type::Path(path) if path.qself.is_none() => path_kind(&path.path),
        _ => Kind::Other,
    }
}

fn path_kind(path: &syn::Path) -> Kind<'_> {
    let Some(last) = path.segments.last() else { return Kind::Other };
    if path.segments.len() > 1
        && !["std", "core", "alloc", "binform"].iter().any(|root| path.segments[0].ident == root)
    {
        return Kind::Other;
    }
    let name = last.ident.to_string();
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return named(&name) };
    let mut types = arguments.args.iter().filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    });
    match (types.next(), types.next(), name.as_bytes()) {
        (None, ..) => named(&name),
        (Some(item), None, b"Vec") => Kind::List(item),
        (Some(key), Some(value), b"BTreeMap" | b"HashMap") => Kind::Map(key, value),
        (Some(inner), None, b"Option") => Kind::Option(inner),
        (Some(inner), None, b"Box" | b"Rc" | b"Arc" | b"Cow") if is_unsized(inner) => kind(inner),
        // No attribute needs to reach a number in one, and `Arc<f32>` may well be the user's own.
        (Some(inner), None, b"Rc" | b"Arc")
            if matches!(kind(inner), Kind::Integer(..) | Kind::Float(_)) =>
        {
            Kind::Other
        }
        (Some(inner), None, b"Box" | b"Rc" | b"Arc") => Kind::Box(inner),
        _ => Kind::Other,
    }
}

/// A type without type arguments. Unoptimised, as derives are run, bytes match much faster than text.
fn named(name: &str) -> Kind<'static> {
    match name.as_bytes() {
        [sign @ (b'u' | b'i'), width @ ..] => match width {
            b"8" => Kind::Integer(8, *sign == b'i'),
            b"16" => Kind::Integer(16, *sign == b'i'),
            b"32" => Kind::Integer(32, *sign == b'i'),
            b"64" => Kind::Integer(64, *sign == b'i'),
            b"128" => Kind::Integer(128, *sign == b'i'),
            b"size" => Kind::PointerSized,
            _ => Kind::Other,
        },
        b"f32" => Kind::Float(4),
        b"f64" => Kind::Float(8),
        b"bool" => Kind::Bool,
        b"String" | b"str" => Kind::Text { borrowed: false },
        b"CString" => Kind::CString,
        b"U24" | b"I24" | b"U48" | b"I48" | b"Syncsafe" => Kind::Wire { fixed: true },
        b"Vlq" | b"Leb128" | b"Sleb128" | b"ZigZag" => Kind::Wire { fixed: false },
        _ => Kind::Other,
    }
}

fn is_unsized(ty: &Type) -> bool {
    matches!(bare(ty), Type::Slice(_))
        || matches!(bare(ty), Type::Path(path) if path.path.is_ident("str"))
}

/// Without parentheses, nor the invisible ones around a `macro_rules!` fragment.
pub fn bare(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => bare(&group.elem),
        Type::Paren(paren) => bare(&paren.elem),
        _ => ty,
    }
}

pub fn is_byte(ty: &Type) -> bool {
    matches!(kind(ty), Kind::Integer(8, false))
}

/// Whether it is a string or list, which needs to be told where it ends.
pub fn is_sequence(ty: &Type) -> bool {
    match kind(ty) {
        Kind::Option(inner) | Kind::Box(inner) => is_sequence(inner),
        Kind::Other => kept(ty).is_some_and(is_sequence),
        kind => matches!(kind, Kind::Text { .. } | Kind::List(_) | Kind::Map(..)),
    }
}

/// The length of a number or a byte array, which any bytes are a value of.
pub fn plain_len(ty: &Type) -> Option<usize> {
    match (kind(ty), bare(ty)) {
        (Kind::Integer(bits, _), _) => Some(bits as usize / 8),
        (Kind::Float(len), _) => Some(len),
        (Kind::Array(item), Type::Array(array)) if is_byte(item) => {
            usize::try_from(crate::expr::literal(&array.len)?).ok().filter(|&len| len <= 1 << 20)
        }
        _ => None,
    }
}

/// The numbers that a type holds, or all if that is not known.
pub fn range(ty: &Type) -> RangeInclusive<i128> {
    match kind(ty) {
        Kind::Integer(bits @ ..128, true) => -(1 << (bits - 1))..=(1 << (bits - 1)) - 1,
        Kind::Integer(bits @ ..128, false) => 0..=(1 << bits) - 1,
        _ => i128::MIN..=i128::MAX,
    }
}

/// Whether any identifier in `tokens` satisfies `wanted`.
pub fn mentions(tokens: &impl ToTokens, wanted: &dyn Fn(&Ident) -> bool) -> bool {
    fn search(tokens: TokenStream, wanted: &dyn Fn(&Ident) -> bool) -> bool {
        tokens.into_iter().any(|token| match token {
            TokenTree::Ident(ident) => wanted(&ident),
            TokenTree::Group(group) => search(group.stream(), wanted),
            _ => false,
        })
    }
    search(tokens.to_token_stream(), wanted)
}

/// Tokens as one line of text, spaced as a person would write a type.
pub fn display(ty: &Type) -> String {
    let text = crate::expr::text(ty);
    let tight = [
        (" <", "<"),
        ("< ", "<"),
        (" >", ">"),
        (" ::", "::"),
        (":: ", "::"),
        ("& ", "&"),
        (" ,", ","),
        (" ;", ";"),
    ];
    tight.iter().fold(text, |text, (loose, tight)| text.replace(loose, tight))
}

pub fn has_lifetime(tokens: &impl ToTokens) -> bool {
    tokens.to_token_stream().into_iter().any(|token| match token {
        TokenTree::Punct(punct) => punct.as_char() == '\'',
        TokenTree::Group(group) => has_lifetime(&group.stream()),
        _ => false,
    })
}

/// Whether it is made of the standard types alone, and so has no attributes of its own.
pub fn is_builtin(ty: &Type) -> bool {
    match kind(ty) {
        Kind::List(inner) | Kind::Array(inner) | Kind::Option(inner) | Kind::Box(inner) => {
            is_builtin(inner)
        }
        Kind::Map(key, value) => is_builtin(key) && is_builtin(value),
        Kind::Tuple(parts) => parts.into_iter().all(is_builtin),
        Kind::Other => false,
        _ => true,
    }
}

/// The last segment of a type's path, with its type arguments if it has no lifetime arguments.
fn last_segment(ty: &Type) -> Option<(&syn::Path, String, Vec<&Type>)> {
    let Type::Path(syn::TypePath { qself: None, path, .. }) = bare(ty) else { return None };
    let (last, mut types) = (path.segments.last()?, Vec::new());
    if let PathArguments::AngleBracketed(arguments) = &last.arguments {
        for argument in &arguments.args {
            match argument {
                GenericArgument::Type(ty) => types.push(ty),
                GenericArgument::Lifetime(_) => return None,
                _ => {}
            }
        }
    }
    Some((path, last.ident.to_string(), types))
}

/// The content of a `Kept`.
pub fn kept(ty: &Type) -> Option<&Type> {
    let (path, name, types) = last_segment(ty)?;
    let is_ours = path.segments.len() == 1 || path.segments[0].ident == "binform";
    match types[..] {
        _ if name != "Kept" || !is_ours => None,
        [content] => Some(content),
        [content, bytes] if matches!(kind(bytes), Kind::List(_)) => Some(content),
        _ => None,
    }
}

/// Whether it is spelt as another crate's string or list of bytes.
pub fn is_foreign_units(ty: &Type) -> bool {
    last_segment(ty).is_some_and(|(_, name, types)| match (name.as_str(), types.first()) {
        ("String" | "ArrayString" | "Bytes" | "BytesMut", _) => true,
        ("Vec" | "VecDeque" | "ArrayVec" | "SmallVec", Some(item)) => {
            is_byte(item)
                || name == "SmallVec" && matches!(kind(item), Kind::Array(item) if is_byte(item))
        }
        _ => false,
    })
}

/// The item of a set.
pub fn set_item(ty: &Type) -> Option<&Type> {
    let (_, name, types) = last_segment(ty)?;
    types.first().copied().filter(|_| name == "BTreeSet" || name == "HashSet")
}
