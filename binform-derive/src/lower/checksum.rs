//! The range and the options of `#[checksum]`.

use quote::ToTokens;
use syn::{Expr, Lit, RangeLimits};

use crate::{
    attr::Attrs,
    expr::{self, Code, Scope},
    model::Checksum,
};

pub(super) fn lower(attrs: &Attrs, scope: &Scope<'_>) -> Option<Checksum> {
    let ((algorithm, range), options) = (attrs.checksum.as_ref()?, &attrs.sum_options);
    let everything = Scope { visible: scope.fields.len(), ..*scope };
    // A field of that name comes first.
    let is_of_origin = expr::as_ident(range).is_some_and(|name| name == "origin")
        && everything.as_field(range).is_none();
    let (first, last) =
        if is_of_origin { (scope.visible, scope.visible) } else { fields(range, scope)? };
    let sum = Checksum {
        algorithm: Scope { visible: last.max(scope.visible) + 1, ..*scope }.code(algorithm),
        first,
        last,
        is_of_origin,
        is_decoded: options.decoded,
        blank: options.blank.as_ref().map(|blank| everything.code(blank)),
        prefix: options.prefix.as_ref().map_or(Vec::new(), |values| prefix(values, &everything)),
        verify: options.verify.as_ref().map(|condition| everything.condition(condition)),
        tokens: range.to_token_stream(),
    };
    if options.blank.is_some() && !(first..=last).contains(&scope.visible) {
        let message = "`blank` is what the checksum's own bytes count as, but they lie outside \
            its range; remove it";
        scope.errors.at(&options.blank, message);
    }
    if is_of_origin {
        refuse_context(&sum, attrs, &everything);
    }
    Some(sum)
}

fn fields(range: &Expr, scope: &Scope<'_>) -> Option<(usize, usize)> {
    let everything = Scope { visible: scope.fields.len(), ..*scope };
    let ends = match expr::bare(range) {
        Expr::Range(range) if matches!(range.limits, RangeLimits::Closed(_)) => {
            range.start.as_deref().zip(range.end.as_deref())
        }
        single @ Expr::Path(_) => Some((single, single)),
        _ => None,
    };
    let Some((first, last)) = ends else {
        scope
            .errors
            .at(range, "name the first and the last field that it covers, as in `kind..=body`");
        return None;
    };
    let [first, last] = [first, last].map(|end| {
        everything.as_field(end).or_else(|| {
            scope.errors.at(end, format!("there is no field `{}` here", expr::text(end)));
            None
        })
    });
    let (first, last) = (first?, last?);
    if (first, last) == (scope.visible, scope.visible) {
        scope.errors.at(range, "the checksum covers only itself; name the fields that it protects");
    } else if first > last {
        scope.errors.at(range, "the range runs backwards; name the earlier field first");
        return None;
    }
    Some((first, last))
}

fn prefix(values: &Expr, scope: &Scope<'_>) -> Vec<Code> {
    let lower = |value: &Expr| {
        if let Some(Lit::Int(number)) = expr::as_lit(value)
            && number.suffix().is_empty()
        {
            let message =
                format!("this number needs a type to give its width, as in `{number}_u8`");
            scope.errors.at(value, message);
        }
        scope.code(value)
    };
    match expr::bare(values) {
        Expr::Tuple(tuple) => tuple.elems.iter().map(lower).collect(),
        single => vec![lower(single)],
    }
}

/// The checksum of an origin is computed when the record that has it is long gone.
fn refuse_context(sum: &Checksum, attrs: &Attrs, scope: &Scope<'_>) {
    for code in sum.inputs() {
        let is_param = |index| crate::ty::mentions(code, &|word| *word == expr::param_local(index));
        if !code.fields.is_empty() || (0..scope.params.len()).any(is_param) {
            let message = "the checksum of an origin is computed after all of it, where no field \
                or parameter is left to name; use a constant, or a range of fields";
            scope.errors.at(&code.source, message);
        }
    }
    if let Some(wire) = attrs.get("wire") {
        scope.errors.at(wire, "the checksum of an origin is not converted; give it the wire type");
    }
}
