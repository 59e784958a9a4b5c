//! Why a variable cannot be filled in.

use super::solvers::nodes;
use crate::{
    errors::Errors,
    expr::{Code, Var},
    model::{Layer, Node, Record},
    ty::{self, Kind},
};

pub(super) fn unsolved(record: &Record, var: &Var, errors: &Errors, sound: bool) {
    let name = &var.name;
    let mut amounts = nodes(record).filter_map(|node| node.layer.describer());
    let mut conditions = nodes(record).filter_map(|node| Some(&node.layer.condition()?.code));
    if let Some(amount) = amounts.find(|amount| var.is_in(&amount.code)) {
        let message = match amount.line(var.id) {
            Some(_) => format!(
                "`{name}` cannot be filled in, because this has another unknown `#[auto]` field; \
                    remove `#[auto]` from one"
            ),
            None => format!(
                "`{name}` cannot be filled in, because this is not linear in it; use a form like \
                    `{name} * 4 - 20`, or compute it with `#[auto({name} = ...)]`"
            ),
        };
        errors.at(&amount.code.source, message);
    } else if let Some(code) = conditions.find(|code| var.is_in(code)) {
        let message = format!(
            "`{name}` cannot be filled in from this; write `{name}`, `!{name}`, `{name} != 0` or \
                `{name} & MASK != 0`, or compute it with `#[auto({name} = ...)]`"
        );
        errors.at(&code.source, message);
    } else if sound {
        let message = format!(
            "nothing fills in `{name}`; name it in a later field's `count`, `size`, `tag_from`, \
                `at` or `when`, or remove `#[auto]`"
        );
        errors.at(&var.tokens, message);
    }
}

/// Refuses a variable that is needed before anything is written, if it cannot be known then.
pub(super) fn early(record: &Record, var: &Var, errors: &Errors) {
    let (name, own, solvers) = (&var.name, &record.fields[var.field], record.solvers(var.id));
    let any = |wanted: &dyn Fn(&Node) -> bool| solvers.iter().any(|solver| wanted(solver.1));
    let is_offset = any(&|node| matches!(node.layer, Layer::At { .. }));
    let asks = record.computation(var.id).is_some_and(|own| !own.value.marks().is_empty())
        || any(&|node| node.layer.describer().is_some_and(|own| !own.code.marks().is_empty()));
    let varies = own.node.all().iter().any(|node| {
        matches!(ty::kind(&node.ty), Kind::Wire { fixed: false })
            || matches!(node.layer, Layer::Codec(_) | Layer::Escape(_))
    });
    let is_tag = own.has(|layer| matches!(layer, Layer::HeldTag));
    let message = if is_tag
        && (is_offset
            || asks
            || any(&|node| matches!(node.layer, Layer::Size { .. }) && !node.is_plain_window()))
    {
        format!(
            "the tag `{name}` is needed before anything is written; it can give a count, a flag, \
                or the size of text or bytes"
        )
    } else if is_offset && varies {
        format!(
            "the width of `{name}` would move the target that it points to; give an `#[auto]` \
                offset a type of fixed size"
        )
    } else if is_offset {
        format!(
            "the offset `{name}` is known only once its target is laid out, so until then only \
                `#[at]`, `#[check]` and `#[when]` on an `Option` can name it, and it cannot have \
                `#[at]` itself; change that, or remove `#[auto]`"
        )
    } else if asks && varies {
        format!(
            "the width of `{name}` would move the fields that it asks about; give it a type of \
                fixed size, or name it in a `#[size]` with plain `#[auto]`"
        )
    } else if asks {
        format!(
            "`{name}` is known only once the fields that it asks about are written, so until then \
                only `#[check]` and `#[when]` on an `Option` can name it"
        )
    } else {
        return;
    };
    // An expression that takes the whole of a header takes this member too.
    let whole =
        nodes(record).filter(|node| node.layer.solves() != Some(var.id) && node.layer.uses(var));
    let is_whole =
        |code: &&Code| var.is_in(code) && !code.text().contains(name.trim_end_matches("[..]"));
    match whole.flat_map(|node| node.layer.codes()).find(is_whole).filter(|_| !var.is_table()) {
        Some(code) => {
            let root = &var.root;
            errors.at(
                &code.source,
                format!(
                    "this looks at all of `{root}`; name the members that it needs, since {message}"
                ),
            );
        }
        None => errors.at(&var.tokens, message),
    }
}
