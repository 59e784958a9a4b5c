//! The attributes that take named options.

use syn::{Expr, Token, parse::ParseStream};

use super::parse::{expression, length, more, word};

/// The functions of `#[wire]`, each with whether it may fail.
#[derive(Clone, Default)]
pub struct Functions {
    pub read: Option<(Expr, bool)>,
    pub write: Option<(Expr, bool)>,
}

pub(super) fn functions(input: ParseStream<'_>) -> syn::Result<Functions> {
    let mut functions = Functions::default();
    while more(input)? {
        let (span, index) =
            (input.span(), word(input, &["read", "try_read", "write", "try_write"])?);
        let function = if index < 2 { &mut functions.read } else { &mut functions.write };
        if function.replace((value(input)?, index % 2 == 1)).is_some() {
            return Err(syn::Error::new(span, "this direction has a function already"));
        }
    }
    Ok(functions)
}

pub(super) fn leave(input: ParseStream<'_>) -> syn::Result<Option<Expr>> {
    if input.is_empty() {
        return Ok(None);
    }
    word(input, &["leave"])?;
    input.parse::<Token![=]>()?;
    length(input).map(Some)
}

fn value(input: ParseStream<'_>) -> syn::Result<Expr> {
    input.parse::<Token![=]>()?;
    expression(input)
}
