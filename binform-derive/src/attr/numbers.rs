//! The arguments of `#[auto]` and `#[escape]`.

use syn::{Expr, RangeLimits, Token, Type, parse::ParseStream};

use super::parse::{more, stored_type};
use crate::expr;

/// One entry of `#[auto(...)]`.
#[derive(Clone)]
pub struct Filling {
    pub place: Expr,
    pub value: Option<Expr>,
    pub verify: Option<Expr>,
}

#[derive(Clone)]
pub struct Escapes {
    /// The first and last of the values that announce nothing.
    pub direct: Option<(Expr, Expr)>,
    pub wider: Vec<(Expr, Type)>,
}

pub(super) fn fillings(input: ParseStream<'_>) -> syn::Result<Vec<Filling>> {
    let mut all: Vec<Filling> = Vec::new();
    while !input.is_empty() {
        let Expr::Assign(assignment) = input.fork().parse()? else {
            all.push(Filling { place: input.parse()?, value: None, verify: None });
            more(input)?;
            continue;
        };
        input.parse::<Expr>()?;
        let (place, value) = (*assignment.left, Some(*assignment.right));
        match all.last_mut() {
            Some(last) if expr::as_ident(&place).is_some_and(|word| word == "verify") => {
                if last.value.is_none() || last.verify.is_some() {
                    let message = "`verify` follows the one `name = value` that it is for";
                    return Err(syn::Error::new_spanned(place, message));
                }
                last.verify = value;
            }
            _ => all.push(Filling { place, value, verify: None }),
        }
        if !more(input)? {
            break;
        }
    }
    Ok(all)
}

pub(super) fn escapes(input: ParseStream<'_>) -> syn::Result<Escapes> {
    let mut escapes = Escapes { direct: None, wider: Vec::new() };
    loop {
        match input.parse()? {
            Expr::Range(range) if escapes.direct.is_none() && escapes.wider.is_empty() => {
                let ends = range.start.as_deref().cloned().zip(range.end.as_deref().cloned());
                escapes.direct = ends.filter(|_| matches!(range.limits, RangeLimits::Closed(_)));
                if escapes.direct.is_none() {
                    return Err(syn::Error::new_spanned(range, "give both ends, with `..=`"));
                }
            }
            value if expr::is_constant(&value) => {
                input.parse::<Token![=>]>()?;
                escapes.wider.push((value, stored_type(input)?));
            }
            value => return Err(syn::Error::new_spanned(value, "expected a constant")),
        }
        if !more(input)? {
            break;
        }
    }
    match escapes.wider.is_empty() {
        true => Err(input.error("no value announces a wider number")),
        false => Ok(escapes),
    }
}
