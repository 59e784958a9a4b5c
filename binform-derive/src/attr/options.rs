//! The attributes that take named options.

use syn::{Expr, Token, parse::ParseStream};

use super::parse::{expression, length, more, word};

/// The functions of `#[wire]`, each with whether it may fail.
#[derive(Clone, Default)]
pub struct Functions {
    pub read: Option<(Expr, bool)>,
    pub write: Option<(Expr, bool)>,
}

#[derive(Clone, Default)]
pub struct SumOptions {
    pub decoded: bool,
    pub blank: Option<Expr>,
    pub prefix: Option<Expr>,
    pub verify: Option<Expr>,
}

pub(super) fn sum(input: ParseStream<'_>) -> syn::Result<SumOptions> {
    let mut options = SumOptions::default();
    while more(input)? {
        let span = input.span();
        let is_repeated = match word(input, &["decoded", "blank", "prefix", "verify"])? {
            0 => std::mem::replace(&mut options.decoded, true),
            1 => options.blank.replace(value(input)?).is_some(),
            2 => options.prefix.replace(value(input)?).is_some(),
            _ => options.verify.replace(value(input)?).is_some(),
        };
        if is_repeated {
            return Err(syn::Error::new(span, "this option is given twice"));
        }
    }
    Ok(options)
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
