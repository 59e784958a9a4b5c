//! The inner layers of a field or item: its window, where it ends, and what it is.

mod items;
mod refuse;

use quote::quote;
use syn::{Expr, Ident, Lit, Type, parse_quote};

use self::refuse::{refuse_borrowing, refuse_misfit};
use super::converted;
use crate::{
    attr::{Attrs, ENDS},
    expr::{self, Code, Scope},
    model::{Extent, Layer, Node, TagFrom},
    ty::{self, Kind},
};

const LENGTHS: &str = "len_prefix count size_prefix size nul_terminated terminator until \
    while_valid rest each encoding";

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
            errors.at(
                transform,
                "a transform cannot tell its bytes from padding; remove `pad`, \
                or put the transformed field in a struct inside the padded window",
            );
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
    if let Some(size) = &attrs.size {
        refuse_misfit(&node, &size.expr, pad.is_some(), scope);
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
        if self.refuse_misplaced(&kind, fill.is_some()) {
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
            self.scope.errors.at(
                value,
                "text and bytes end at one code unit, such as `b'\\n'`; \
                read a longer ending with a codec",
            );
        }
        let widest = if self.attrs.encoding.is_some() { 0xFFFF } else { 0xFF };
        if expr::literal(value).is_some_and(|unit| !(0..=widest).contains(&unit)) {
            let message = format!("no code unit has this value; use one from 0 to {widest:#X}");
            self.scope.errors.at(value, message);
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
            let message = "a `&str` is the input's own bytes, which this may have to change; use \
                `Cow<str>` or `String`";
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
}
