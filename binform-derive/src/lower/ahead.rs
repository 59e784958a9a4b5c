//! The option `ahead = f`, which takes the place of an attribute's expression.

use quote::quote_spanned;
use syn::Expr;

use crate::{
    attr::Attrs,
    expr::{self, Code, Scope},
    model::{Extent, Layer, Presence, Trial},
};

fn function(argument: &Expr, scope: &Scope<'_>) -> Option<Code> {
    let Expr::Assign(assignment) = argument else { return None };
    (expr::as_ident(&assignment.left)? == "ahead").then(|| scope.code(&assignment.right))
}

/// `skip` in all its forms.
pub(super) fn skipped(value: Option<&Expr>, in_bit_stream: bool, scope: &Scope<'_>) -> Layer {
    let Some(function) = value.and_then(|value| function(value, scope)) else {
        return Layer::Skip(value.map(|value| scope.code(value)));
    };
    if in_bit_stream {
        let message = "in a `#[bit_stream]`, `ahead` needs whole bytes; put this field in an \
            ordinary struct, which may stand in the stream";
        scope.errors.at(value, message);
    }
    let tokens = quote_spanned!(expr::located(&function.source)=> __rt::looking(#function));
    Layer::Codec(Code { tokens, ..function })
}

/// `when(ahead = f)`.
pub(super) fn presence(attrs: &Attrs, scope: &Scope<'_>) -> Option<Presence> {
    let when = attrs.when.as_ref()?;
    let function = function(&when.expr, scope)?;
    if when.option.is_some() {
        let message = "with `ahead`, only the value says whether to write it; remove `default`, \
            and make the field an `Option`";
        scope.errors.at(attrs.get("when"), message);
    } else if let Some((name, tokens)) = attrs.first_of("checksum") {
        let message = format!(
            "`#[{name}]` cannot stand with `ahead`; give `#[when]` a condition on other fields"
        );
        scope.errors.at(tokens, message);
    }
    Some(Presence::Ahead(function))
}

/// `size(ahead = f)`.
pub(super) fn window(attrs: &Attrs, is_padded: bool, scope: &Scope<'_>) -> Option<Layer> {
    let function = function(&attrs.size.as_ref()?.expr, scope)?;
    if is_padded {
        let message = "with `ahead`, the window is as long as its content, so nothing pads it; \
            remove `pad` or `#[nul_terminated]`";
        scope.errors.at(attrs.get("size"), message);
    }
    Some(Layer::Found(function))
}

/// `while_valid` in all its forms, with any `until` beside it.
pub(super) fn trial(argument: Option<&Expr>, attrs: &Attrs, scope: &Scope<'_>) -> Extent {
    let ahead = argument.and_then(|argument| function(argument, scope));
    let accepts = argument.filter(|_| ahead.is_none()).map(|accepts| scope.code(accepts));
    let until = attrs.until.as_ref().map(|until| scope.code(until));
    Extent::WhileValid(Trial { accepts: accepts.map(Box::new), ahead: ahead.map(Box::new), until })
}
