//! The inner layers of a field or item: its window, where it ends, and what it is.

use quote::quote;
use syn::{Expr, Ident, Lit, Type, parse_quote, parse_quote_spanned};

use super::{converted, position};
use crate::{
    attr::{Attrs, ENDS},
    expr::{self, Code, Scope},
    model::{Extent, Layer, Node, TagFrom},
    ty::{self, Kind},
};

const LENGTHS: &str = "len_prefix count size_prefix size nul_terminated terminator until while_valid rest each encoding";

/// `trailing` says that `rest` has gone to an `Option` around the content.
pub(super) fn lower(ty: &Type, attrs: &Attrs, trailing: bool, scope: &Scope<'_>) -> Node {
    let errors = scope.errors;
    let windowed = attrs.size.is_some() || attrs.size_prefix.is_some();
    let is_char_array =
        attrs.size.is_some() && attrs.nul_terminated.is_some() && attrs.transform.is_empty();
    let pad = attrs
        .size
        .as_ref()
        .and_then(|size| size.option.clone().or(is_char_array.then(|| parse_quote!(0))));
    if let Some(transform) = attrs.get("transform") {
        if !windowed && !attrs.has("rest") && !attrs.broken {
            errors.at(
                transform,
                "a transform needs a window; add `#[size(...)]`, `#[size_prefix(T)]` or `#[rest]`",
            );
        } else if pad.is_some() {
            errors.at(transform, "a transform cannot tell its bytes from padding; remove `pad`, or put the transformed field in a struct inside the padded window");
        }
        refuse_borrowing(attrs.wire.as_ref().unwrap_or(ty), scope);
    } else if let (Some(rest), Some((end, _)), false) =
        (attrs.get("rest"), attrs.first_of(ENDS), trailing)
    {
        errors.at(
            rest,
            format!(
                "`#[rest]` cannot stand with `#[{end}]`: each says where the value ends; keep one"
            ),
        );
    }

    let bounded = windowed || trailing || !attrs.transform.is_empty();
    let fill =
        bounded.then(|| pad.as_ref().map_or(Extent::Rest, |pad| Extent::Padded(scope.code(pad))));
    let item = Item { attrs, is_char_array, scope };
    let mut node = match &attrs.wire {
        Some(wire) => item.lower(wire, fill).wrap_as(ty, Layer::Wire),
        None => item.lower(ty, fill),
    };
    for transform in attrs.transform.iter().rev() {
        node = node.wrap(Layer::Transform(scope.code(transform)));
    }
    match (&attrs.size, &attrs.size_prefix) {
        (Some(size), _) => node.wrap(Layer::Size {
            size: scope.amount(&size.expr),
            pad: pad.map(|pad| scope.code(&pad)),
        }),
        (None, Some(prefix)) => node.wrap(Layer::SizePrefix(prefix.clone())),
        (None, None) => node,
    }
}

struct Item<'a> {
    attrs: &'a Attrs,
    is_char_array: bool,
    scope: &'a Scope<'a>,
}

impl Item<'_> {
    /// `fill` is where a string or list ends if no attribute says.
    fn lower(&self, ty: &Type, fill: Option<Extent>) -> Node {
        let (attrs, scope) = (self.attrs, self.scope);
        if let Some(codec) = &attrs.with {
            return Node::leaf(ty, Layer::Codec(scope.code(codec)));
        }
        let kind = ty::kind(ty);
        let passes_inward = attrs.first_of(LENGTHS).or(attrs.first_of("args tag_from")).is_some();
        match kind {
            Kind::Box(inner) if passes_inward => {
                return self.lower(inner, fill).wrap_as(ty, Layer::Boxed);
            }
            Kind::Option(_) => return self.refuse(ty),
            _ => {}
        }
        if let Some((name, tokens)) = self.misplaced(&kind, fill.is_some()) {
            let (what, fix) = match (name, &kind) {
                ("key" | "value", _) => {
                    ("the entries of a map", "write it inside the map's `#[each(...)]`")
                }
                ("args" | "tag_from", _) => {
                    ("derived types", "this type takes neither arguments nor a tag, so remove it")
                }
                (_, _) if attrs.wire.is_some() && ENDS.contains(name) => (
                    "strings and lists, which the wire type is not",
                    "to convert the items of a list, write `#[each(wire(T))]`",
                ),
                ("encoding", _) => ("text", "use `String`, `&str` or `Cow<str>`"),
                (_, Kind::Text { .. } | Kind::CString) => {
                    ("lists", "text ends with `#[nul_terminated]`, `#[terminator]` or a length")
                }
                (_, Kind::Map(..)) => {
                    ("strings and lists", "a map ends with a count, a window or `#[rest]`")
                }
                (_, Kind::Array(_)) => (
                    "strings and lists",
                    "an array's length is in its type, so use a `Vec` or remove this",
                ),
                ("rest", _) => {
                    ("strings, lists and `Option`s", "make the field one of those, or remove this")
                }
                _ => (
                    "strings and lists",
                    "to bound another type, use `#[size]` or `#[size_prefix]`",
                ),
            };
            scope.errors.at(tokens, format!("`#[{name}]` is for {what}; {fix}"));
            return Node::leaf(ty, Layer::Skip(None));
        }

        let is_list = matches!(kind, Kind::List(_) | Kind::Map(..) | Kind::Array(_));
        let is_units = matches!(kind, Kind::Text { .. } | Kind::CString)
            || attrs.encoding.is_some() && !is_list
            || matches!(kind, Kind::List(item) if ty::is_byte(item)) && attrs.each.is_none();
        let stated = self.extent(ty, is_units, fill.is_some());
        let has_item_layers = attrs.each.is_some()
            || matches!(
                stated,
                Some(Extent::Terminator(_) | Extent::Until(_) | Extent::WhileValid(_))
            )
            || attrs.first_of("args tag_from").is_some() && (is_list || stated.is_some())
            || attrs.encoding.is_some() && is_list;
        if has_item_layers {
            return self.list(ty, stated.or(fill));
        }
        let is_text = matches!(kind, Kind::Text { .. } | Kind::CString) || attrs.encoding.is_some();
        let layer = match (stated, fill) {
            (Some(extent), _) => Layer::Sequence { extent, encoding: self.encoding(&kind) },
            (None, Some(extent)) if is_text => {
                Layer::Sequence { extent, encoding: self.encoding(&kind) }
            }
            (None, Some(extent)) if attrs.first_of("args tag_from").is_none() => {
                Layer::Fill(extent)
            }
            (None, _) if ty::is_sequence(ty) || attrs.encoding.is_some() => return self.refuse(ty),
            (None, _) => self.value(),
        };
        self.check_parts(ty);
        Node::leaf(ty, layer)
    }

    /// An attribute that has no meaning for a type of this kind.
    fn misplaced(
        &self,
        kind: &Kind<'_>,
        bounded: bool,
    ) -> Option<(&'static str, &proc_macro2::TokenStream)> {
        let rest = || self.attrs.first_of("rest").filter(|_| !bounded);
        let is_builtin = |kind: &Kind<'_>| {
            matches!(
                kind,
                Kind::Integer(..)
                    | Kind::Float(_)
                    | Kind::Bool
                    | Kind::Text { .. }
                    | Kind::CString
                    | Kind::Wire { .. }
            )
        };
        let takes_nothing = match kind {
            Kind::List(item) | Kind::Array(item) => {
                self.attrs.each.is_none() && is_builtin(&ty::kind(item))
            }
            kind => is_builtin(kind),
        };
        let passed = self.attrs.first_of("args tag_from").filter(|_| takes_nothing);
        self.attrs.first_of("key value").or(passed).or_else(|| match kind {
            Kind::Text { .. } => self.attrs.first_of("each until while_valid"),
            Kind::CString => self.attrs.first_of("each until while_valid encoding"),
            Kind::List(item) | Kind::Array(item)
                if ty::plain_len(item).is_some() && self.attrs.has("encoding") =>
            {
                self.attrs.first_of("encoding")
            }
            Kind::Map(..) => self.attrs.first_of("nul_terminated terminator until"),
            Kind::Array(_) => self.attrs.first_of(ENDS).or_else(rest),
            Kind::List(_) | Kind::Other | Kind::Option(_) | Kind::Box(_) => None,
            _ => self.attrs.first_of(ENDS).or(self.attrs.first_of("each encoding")).or_else(rest),
        })
    }

    /// Where an attribute says that the value ends.
    fn extent(&self, ty: &Type, is_units: bool, bounded: bool) -> Option<Extent> {
        let (attrs, scope) = (self.attrs, self.scope);
        Some(if let Some(prefix) = &attrs.len_prefix {
            Extent::Prefix(prefix.clone())
        } else if let Some(count) = &attrs.count {
            Extent::Count(scope.amount(count))
        } else if let Some(optional) = attrs.nul_terminated {
            Extent::Unit(scope.amount(&parse_quote!(0)), optional || self.is_char_array)
        } else if let Some(value) = &attrs.terminator {
            if is_units {
                Extent::Unit(self.code_unit(value), false)
            } else {
                Extent::Terminator(self.terminator(value, ty))
            }
        } else if let Some(accepts) = &attrs.while_valid {
            Extent::WhileValid(accepts.as_ref().map(|accepts| scope.code(accepts)))
        } else if let Some(predicate) = &attrs.until {
            Extent::Until(scope.code(predicate))
        } else if attrs.has("rest") && !bounded {
            Extent::Rest
        } else {
            return None;
        })
    }

    fn code_unit(&self, value: &Expr) -> expr::Amount {
        if matches!(expr::as_lit(value), Some(Lit::Str(_) | Lit::ByteStr(_)))
            || matches!(expr::as_lit(value), Some(Lit::Char(c)) if !c.value().is_ascii())
        {
            self.scope.errors.at(value, "text and bytes end at one code unit, such as `b'\\n'`; read a longer ending with a codec");
        }
        self.scope.amount(value)
    }

    /// The terminator as a value of the item's type, which a string literal is not.
    fn terminator(&self, value: &Expr, list: &Type) -> Code {
        let code = self.scope.code(value);
        let tokens = match (expr::as_lit(value), ty::kind(list)) {
            (Some(Lit::ByteStr(_)), Kind::List(item))
                if matches!(ty::kind(item), Kind::Array(_)) =>
            {
                quote!(*#code)
            }
            (Some(Lit::ByteStr(_)), _) => quote!(__rt::Into::into(&#code[..])),
            (Some(Lit::Str(_) | Lit::CStr(_)), _) => quote!(__rt::Into::into(#code)),
            _ => return code,
        };
        Code { tokens, ..code }
    }

    fn list(&self, ty: &Type, extent: Option<Extent>) -> Node {
        let mut attrs = self.attrs.each.as_deref().cloned().unwrap_or_default();
        attrs.inherit(self.attrs, "args tag_from encoding");
        let kind = ty::kind(ty);
        let item = match kind {
            Kind::Map(key, value) => self.entry(key, value, &attrs),
            Kind::List(item) | Kind::Array(item) => position::lower(item, &attrs, None, self.scope),
            _ => {
                let item = parse_quote_spanned!(expr::located(ty)=> <#ty as __rt::Items>::Item);
                position::lower(&item, &attrs, None, self.scope)
            }
        };
        match (extent, kind) {
            (_, Kind::Array(_)) | (None, Kind::Other) => item.wrap_as(ty, Layer::Array),
            (Some(Extent::Unit(..)), _) => {
                let message = "items with attributes have no zero code unit; use `#[terminator(value)]`, or move this into `#[each(...)]`";
                self.scope.errors.at(self.attrs.get("nul_terminated"), message);
                item
            }
            (Some(extent), _) => item.wrap_as(ty, Layer::List(extent)),
            (None, _) => self.refuse(ty),
        }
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
        value_attrs.inherit(attrs, "endian pad_after align_after check at transform when presence_prefix tag_from wire with args");
        let inner = [(key, key_attrs), (value, value_attrs)]
            .map(|(ty, attrs)| position::lower(ty, &attrs, None, self.scope));
        Node { ty: parse_quote!((#key, #value)), layer: Layer::Entry, inner: inner.into() }
    }

    fn value(&self) -> Layer {
        let (attrs, scope) = (self.attrs, self.scope);
        let argument = |(name, value): &(Ident, Expr)| (name.clone(), scope.code(value));
        let tag = attrs.tag_from.as_ref().map(|tag| {
            let quiet = Scope { errors: &Default::default(), ..*scope };
            TagFrom { value: scope.code(tag), amount: quiet.amount(tag) }
        });
        Layer::Value {
            args: attrs.args.as_ref().map(|args| args.iter().map(argument).collect()),
            tag,
        }
    }

    fn encoding(&self, kind: &Kind<'_>) -> Option<(Code, bool)> {
        let (encoding, lossy) = self.attrs.encoding.as_ref()?;
        let name = expr::as_ident(encoding).map(Ident::to_string);
        let variant = match name.as_deref() {
            Some("utf8") => Some(quote!(Utf8)),
            Some("ascii") => Some(quote!(Ascii)),
            Some("latin1") => Some(quote!(Latin1)),
            Some("utf16") => Some(quote!(Utf16)),
            Some("utf16le") => Some(quote!(Utf16Le)),
            Some("utf16be") => Some(quote!(Utf16Be)),
            Some("utf16_bom") => Some(quote!(Utf16Bom)),
            _ => None,
        };
        let is_verbatim =
            !lossy && (variant.is_none() || matches!(name.as_deref(), Some("utf8" | "ascii")));
        if matches!(kind, Kind::Text { borrowed: true }) && !is_verbatim {
            let message = "a `&str` is the input's own bytes, which this may have to change; use `Cow<str>` or `String`";
            self.scope.errors.at(self.attrs.get("encoding"), message);
        }
        let code = match variant {
            Some(variant) => Code {
                tokens: quote!(__rt::Encoding::#variant),
                fields: Vec::new(),
                source: encoding.clone(),
            },
            None => {
                let keywords =
                    "`utf8`, `ascii`, `latin1`, `utf16`, `utf16le`, `utf16be`, `utf16_bom`";
                converted(encoding, name.as_deref(), "Encoding", keywords, self.scope)
            }
        };
        Some((code, *lossy))
    }

    /// Says what a type that cannot stand without attributes needs.
    fn refuse(&self, ty: &Type) -> Node {
        if !self.attrs.broken {
            self.scope.errors.at(ty, needs(ty).unwrap_or(NEEDS_AN_END));
        }
        Node::leaf(ty, Layer::Skip(None))
    }

    /// Refuses what has no encoding of its own in a type whose parts have no attributes.
    fn check_parts(&self, ty: &Type) {
        let (parts, fix) = match ty::kind(ty) {
            Kind::PointerSized => return drop(self.refuse(ty)),
            Kind::Box(inner) => (vec![inner], ""),
            Kind::List(item) | Kind::Array(item) => {
                (vec![item], "; for the items, put it in `#[each(...)]`")
            }
            Kind::Map(key, value) => (
                vec![key, value],
                "; for a map, put it in `#[each(key(...))]` or `#[each(value(...))]`",
            ),
            Kind::Tuple(parts) => (parts, "; a tuple's fields take no attributes, so use a struct"),
            _ => return,
        };
        for part in parts {
            match needs(part) {
                Some(message) if !self.attrs.broken => {
                    self.scope.errors.at(part, format!("{message}{fix}"))
                }
                Some(_) => {}
                None => self.check_parts(part),
            }
        }
    }
}

const NEEDS_AN_END: &str = "a string or list must say where it ends; add `#[len_prefix(T)]`, `#[count(n)]`, \
    `#[size_prefix(T)]`, `#[size(n)]`, `#[nul_terminated]`, `#[terminator(value)]`, `#[until(|item| ...)]` or `#[rest]`";

fn needs(ty: &Type) -> Option<&'static str> {
    Some(match ty::kind(ty) {
        Kind::Text { .. } | Kind::List(_) | Kind::Map(..) => NEEDS_AN_END,
        Kind::Option(_) => {
            "an `Option` must say when it is there; add `#[when(condition)]`, `#[presence_prefix(bool)]`, \
             `#[since(version)]`, `#[at(offset, null = 0)]` or `#[rest]`"
        }
        Kind::PointerSized => {
            "the width of `usize` and `isize` depends on the machine; use a fixed-width integer, or add `#[wire(u32)]`"
        }
        _ => return None,
    })
}

fn refuse_borrowing(ty: &Type, scope: &Scope<'_>) {
    match ty::kind(ty) {
        _ if matches!(ty::bare(ty), Type::Reference(_)) => {
            scope.errors.at(ty, "a transform's output is not in the input, so it cannot be borrowed; use `Cow` or an owned type");
        }
        Kind::List(inner) | Kind::Array(inner) | Kind::Option(inner) | Kind::Box(inner) => {
            refuse_borrowing(inner, scope)
        }
        _ => {}
    }
}
