//! The inner layers of a field or item: its window, where it ends, and what it is.

mod items;
mod kept;
mod lazy;
mod refuse;

use quote::quote;
use syn::{Expr, Ident, Lit, Type, parse_quote};

use self::refuse::{refuse_conflicts, refuse_misfit};
use super::{ahead, converted};
use crate::{
    attr::Attrs,
    expr::{self, Code, Scope},
    model::{Conversion, Extent, Layer, Node, TagFrom},
    ty::{self, Kind},
};

const LENGTHS: &str = "len_prefix count size_prefix size nul_terminated terminator until \
    while_valid rest each encoding";

/// `trailing` says that `rest` has gone to an `Option` around the content.
pub(super) fn lower(ty: &Type, attrs: &Attrs, trailing: bool, scope: &Scope<'_>) -> Node {
    let windowed = attrs.size.is_some() || attrs.size_prefix.is_some();
    let is_char_array =
        attrs.size.is_some() && attrs.nul_terminated.is_some() && attrs.transform.is_empty();
    let pad = attrs
        .size
        .as_ref()
        .and_then(|size| size.option.clone().or(is_char_array.then(|| parse_quote!(0))));
    let content = kept::content(ty, attrs);
    refuse_conflicts(content.unwrap_or(ty), attrs, pad.is_some(), trailing, scope);

    let bounded = windowed || trailing || !attrs.transform.is_empty() || attrs.leave.is_some();
    let fill =
        bounded.then(|| pad.as_ref().map_or(Extent::Rest, |pad| Extent::Padded(scope.fill(pad))));
    let (item, content_ty) = (Item { attrs, is_char_array, scope }, content.unwrap_or(ty));
    let mut node = match &attrs.wire {
        Some(wire) => item.lower(wire, fill).wrap_as(content_ty, conversion(attrs, scope)),
        None => item.lower(content_ty, fill),
    };
    node = lazy::wrap(node, attrs, bounded, pad.is_some());
    for transform in attrs.transform.iter().rev() {
        node = node.wrap(Layer::Transform(scope.code(transform)));
    }
    if !attrs.transform.is_empty() && !windowed && !attrs.has("rest") {
        node = node.wrap(Layer::SelfEnding);
    }
    if let Some(size) = &attrs.size {
        refuse_misfit(&node, &size.expr, pad.is_some(), scope);
    }
    let window = match (&attrs.size, &attrs.size_prefix) {
        (Some(size), _) => ahead::window(attrs, pad.is_some(), scope).or_else(|| {
            Some(Layer::Size {
                size: scope.amount(&size.expr),
                pad: pad.map(|pad| scope.fill(&pad)),
            })
        }),
        (None, Some(prefix)) => Some(Layer::SizePrefix(prefix.clone())),
        (None, None) => leave(attrs, scope).filter(|_| !trailing),
    };
    match (content, window) {
        (Some(_), window) => kept::wrap(node, ty, window, attrs),
        (None, Some(window)) => node.wrap(window),
        (None, None) => node,
    }
}

pub(super) fn leave(attrs: &Attrs, scope: &Scope<'_>) -> Option<Layer> {
    attrs.leave.as_ref().map(|leave| Layer::Leave(scope.amount(leave)))
}

pub(super) fn conversion(attrs: &Attrs, scope: &Scope<'_>) -> Layer {
    let [read, write] = [&attrs.functions.read, &attrs.functions.write]
        .map(|function| function.as_ref().map(|(code, fails)| (scope.code(code), *fails)));
    Layer::Wire(Conversion { read, write })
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
        if let Some(content) = kept::content(ty, attrs) {
            return self.lower(content, fill).wrap_as(ty, Layer::Kept);
        }
        if let Some(number) = super::bit_stream::number(ty, attrs, scope) {
            return number;
        }
        let kind = ty::kind(ty);
        let passes_inward = attrs.first_of(LENGTHS).or(attrs.first_of("args tag_from")).is_some();
        match kind {
            Kind::Box(inner) if passes_inward || kept::borrows(inner) => {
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
            || (matches!(kind, Kind::List(item) if ty::is_byte(item)) || ty::is_foreign_units(ty))
                && attrs.each.is_none();
        if let Some(units) = is_units.then(|| self.ending()).flatten() {
            let encoding = self.encoding(&kind);
            let content = Layer::Sequence { extent: Extent::Rest, encoding: encoding.clone() };
            return Node::leaf(ty, content).wrap(Layer::Ended(units, encoding));
        }
        let stated = self.extent(ty, is_units, fill.is_some());
        let has_item_layers = attrs.each.is_some()
            || matches!(
                stated,
                Some(Extent::Terminator(_) | Extent::Until(_) | Extent::WhileValid(_))
            )
            || attrs.first_of("args tag_from").is_some() && (is_list || stated.is_some())
            || attrs.encoding.is_some() && is_list
            || matches!(kind, Kind::List(item) | Kind::Array(item) if kept::borrows(item));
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
        } else if let Some(argument) = &attrs.while_valid {
            ahead::trial(argument.as_ref(), attrs, scope)
        } else if let Some(predicate) = &attrs.until {
            Extent::Until(scope.code(predicate))
        } else if attrs.has("rest") && !bounded {
            Extent::Rest
        } else {
            return None;
        })
    }

    /// The code units of a terminator that is a string.
    fn ending(&self) -> Option<Code> {
        let value = self.attrs.terminator.as_ref()?;
        let units = match expr::as_lit(value)? {
            Lit::ByteStr(bytes) => bytes.value(),
            Lit::Str(text) if text.value().is_ascii() || self.attrs.encoding.is_none() => {
                text.value().into_bytes()
            }
            _ => return None,
        };
        if units.is_empty() {
            self.scope.errors.at(value, "an empty terminator ends nothing; for that use `#[rest]`");
        }
        let units = proc_macro2::Literal::byte_string(&units);
        Some(Code { tokens: quote!(#units), ..self.scope.code(value) })
    }

    fn code_unit(&self, value: &Expr) -> expr::Amount {
        if matches!(expr::as_lit(value), Some(Lit::Str(_)))
            || matches!(expr::as_lit(value), Some(Lit::Char(c)) if !c.value().is_ascii())
        {
            let message = "the code units of this depend on the encoding; give them as a number \
                or a byte string";
            self.scope.errors.at(value, message);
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
            (Some(_), Kind::List(item)) => return self.scope.value_of(value, item),
            _ => return code,
        };
        Code { tokens, ..code }
    }

    fn value(&self) -> Layer {
        let (attrs, scope) = (self.attrs, self.scope);
        let argument = |(name, value): &(Ident, Expr)| (name.clone(), scope.typed(value));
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
