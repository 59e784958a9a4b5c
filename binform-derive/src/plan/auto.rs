//! Which expressions fill in each `#[auto]` field, and when.
//!
//! A count, tag or flag is known before anything is written. A size or offset is known only after
//! what it describes, so its field is left as a hole and filled in then. Where something needs a
//! size sooner than that, the window is measured first instead.

use crate::{
    errors::Errors,
    expr,
    model::{Auto, Field, Layer, Node, Plan, Record},
    ty::{self, Kind},
};

pub(super) fn plan(record: &mut Record, errors: &Errors, sound: bool) -> Vec<Auto> {
    let autos: Vec<usize> =
        (0..record.fields.len()).filter(|&index| record.fields[index].auto.is_some()).collect();
    let solved = assign_solvers(record, &autos);
    for &field in autos.iter().filter(|field| !solved.contains(field) && !has_flag(record, **field))
    {
        explain_unsolved(record, field, errors, sound);
    }

    let mut late: Vec<Auto> = solved.iter().filter_map(|&field| as_late(record, field)).collect();
    // What an early field's solution looks at must be early too.
    let is_needed = |late: &[Auto], field: usize| {
        let mut early = autos.iter().filter(|&&other| !late.iter().any(|auto| auto.field == other));
        early.any(|&other| dependencies(record, other).contains(&field))
    };
    while let Some(index) = late.iter().position(|auto| is_needed(&late, auto.field)) {
        late.remove(index);
    }

    let mut ordered = Vec::new();
    for &field in &autos {
        visit(record, field, &autos, &mut Vec::new(), &mut ordered);
    }
    let plan = |field: usize| match late.iter().position(|auto| auto.field == field) {
        Some(index) => late.remove(index),
        None => {
            refuse_early_offset(record, field, errors);
            Auto { field, filled_after: None, may_grow: false }
        }
    };
    ordered.into_iter().map(plan).collect()
}

/// Gives each describing expression the one `auto` field in it that nothing else has solved, and
/// returns the fields that were solved.
fn assign_solvers(record: &mut Record, autos: &[usize]) -> Vec<usize> {
    fn assign(node: &mut Node, autos: &[usize], solved: &mut Vec<usize>) {
        if let Some(amount) = node.layer.describer_mut().filter(|amount| amount.solves.is_none()) {
            let named: Vec<usize> =
                amount.code.fields.iter().copied().filter(|field| autos.contains(field)).collect();
            let open: Vec<usize> =
                named.iter().copied().filter(|field| !solved.contains(field)).collect();
            if let ([field], _) | (_, [field]) = (&open[..], &named[..])
                && amount.line(*field).is_some()
            {
                amount.solves = Some(*field);
                solved.extend(open);
            }
        }
        node.inner.iter_mut().for_each(|inner| assign(inner, autos, solved));
    }

    let mut solved = Vec::new();
    for _ in autos {
        record.fields.iter_mut().for_each(|field| assign(&mut field.node, autos, &mut solved));
    }
    solved
}

fn is_flag(layer: &Layer, field: usize) -> bool {
    layer
        .condition()
        .and_then(|condition| condition.flag.as_ref())
        .is_some_and(|flag| flag.field == field)
}

fn has_flag(record: &Record, field: usize) -> bool {
    record.fields.iter().flat_map(Field::nodes).any(|node| is_flag(&node.layer, field))
}

fn explain_unsolved(record: &Record, field: usize, errors: &Errors, sound: bool) {
    let Field { name, auto, .. } = &record.fields[field];
    let nodes: Vec<_> = record.fields.iter().flat_map(Field::nodes).collect();
    let names = |code: &&expr::Code| code.fields.contains(&field);
    let amounts = nodes.iter().filter_map(|node| node.layer.describer());
    let conditions = nodes.iter().filter_map(|node| node.layer.condition());
    if let Some(amount) = amounts.clone().find(|amount| names(&&amount.code)) {
        let message = match amount.line(field) {
            Some(_) => format!(
                "`{name}` cannot be filled in, because this has another unknown `#[auto]` field; \
                    remove `#[auto]` from one"
            ),
            None => format!(
                "`{name}` cannot be filled in, because this is not linear in it; use a form like \
                    `{name} * 4 - 20`, or remove `#[auto]`"
            ),
        };
        errors.at(&amount.code.source, message);
    } else if let Some(code) = conditions.map(|condition| &condition.code).find(names) {
        let message = format!(
            "`{name}` cannot be filled in from this; write `{name}`, `!{name}`, `{name} != 0` or \
                `{name} & MASK != 0`, or remove `#[auto]`"
        );
        errors.at(&code.source, message);
    } else if sound {
        errors.at(
            auto,
            format!(
                "nothing fills in `{name}`; name it in a later field's `count`, \
            `size`, `tag_from`, `at` or `when`, or remove `#[auto]`"
            ),
        );
    }
}

/// Each solver of `field`, with the index of the field that it is on.
fn solvers(record: &Record, field: usize) -> Vec<(usize, &Node)> {
    let nodes = record
        .fields
        .iter()
        .enumerate()
        .flat_map(|(index, user)| user.nodes().into_iter().map(move |node| (index, node)));
    nodes.filter(|(_, node)| node.layer.solves() == Some(field)).collect()
}

/// The plan for a size or offset that can wait for what it describes.
fn as_late(record: &Record, field: usize) -> Option<Auto> {
    let (own, solvers) = (&record.fields[field], solvers(record, field));
    let is_offset = solvers.iter().all(|(_, node)| matches!(node.layer, Layer::At { .. }));
    let is_size = solvers.iter().all(|(_, node)| matches!(node.layer, Layer::Size { .. }));
    let is_certain = |&&(index, solver): &&(usize, &Node)| {
        let mut outside =
            record.fields[index].node.outer().take_while(|node| !is_optional(&node.layer));
        outside.any(|node| std::ptr::eq(node, solver))
    };
    let after = solvers.iter().find(is_certain).or(solvers.last())?.0;

    // Several windows must all be measured to find the one that the others are padded to.
    let is_padded =
        solvers.iter().any(|(_, node)| matches!(node.layer, Layer::Size { pad: Some(_), .. }));
    let is_single = solvers.len() == 1
        && record.fields[after].node.outer().any(|node| std::ptr::eq(node, solvers[0].1));
    let repeats_in_a_field = solvers.windows(2).any(|pair| pair[0].0 == pair[1].0);
    // While targets are skipped, their sizes are unknown to the fields that are counted.
    let horizon = if is_size && record.fields[after].is_target() { usize::MAX } else { after };
    let is_needed_sooner = record.endian.iter().any(|(code, _)| code.fields.contains(&field))
        || record
            .fields
            .iter()
            .enumerate()
            .any(|(index, user)| index <= horizon && needs_value(user, field, index == after));
    if !(is_offset || is_size)
        || (is_padded && !is_single)
        || repeats_in_a_field
        || is_needed_sooner
        || own.is_target()
        || own.has(|layer| matches!(layer, Layer::Codec(_)))
    {
        return None;
    }

    let stored = own.node.all().last().map(|node| ty::kind(&node.ty));
    let is_fixed = own.bits.is_some()
        || matches!(stored, Some(Kind::Integer(..) | Kind::Wire { fixed: true }));
    let is_positional = |field: &Field| {
        field.has(|layer| matches!(layer, Layer::Padding { .. } | Layer::At { .. }))
    };
    // Fields that hold no position of their own, and so can be moved.
    let is_inert = |field: &Field| {
        let is_number = |node: &Node| node.is_plain() && ty::plain_len(&node.ty).is_some();
        field.auto.is_none()
            && (is_number(&field.node)
                || matches!(field.node.layer, Layer::Bits(_)) && field.nodes().len() == 1)
    };
    let may_grow = is_size
        && !is_fixed
        && is_single
        && record.fields[field + 1..after].iter().all(is_inert)
        && !is_positional(own)
        && !is_positional(&record.fields[after])
        && record.fields.iter().all(|field| field.checksum.is_none());
    let may_be_fixed = is_offset && !matches!(stored, Some(Kind::Wire { fixed: false }));
    (is_fixed || may_grow || may_be_fixed).then_some(Auto {
        field,
        filled_after: Some(after),
        may_grow,
    })
}

fn is_optional(layer: &Layer) -> bool {
    matches!(
        layer,
        Layer::Versioned { .. }
            | Layer::When { .. }
            | Layer::Optional(_)
            | Layer::At { null: Some(_), .. }
    )
}

/// Whether writing `user` takes the value of `field`, rather than giving it or only verifying it.
fn needs_value(user: &Field, field: usize, is_last_solver: bool) -> bool {
    let waiting = user.verifiers();
    user.nodes().into_iter().any(|node| match &node.layer {
        _ if waiting.iter().any(|verifier| std::ptr::eq(*verifier, node)) => false,
        Layer::Padding { before, .. }
            if is_last_solver && user.node.outer().any(|outer| std::ptr::eq(outer, node)) =>
        {
            before.iter().flat_map(|gap| gap.codes()).any(|code| code.fields.contains(&field))
        }
        layer => layer.solves() != Some(field) && layer.names(field),
    })
}

pub(super) fn deferred(record: &Record, plan: &Plan) -> Vec<Option<usize>> {
    let wait = |(index, field): (usize, &Field)| {
        let named =
            |auto: &&Auto| field.verifiers().iter().any(|node| node.layer.names(auto.field));
        plan.autos
            .iter()
            .filter(named)
            .filter_map(|auto| auto.filled_after)
            .filter(|&after| after >= index)
            .max()
    };
    record.fields.iter().enumerate().map(wait).collect()
}

/// The fields that solving `field` before anything is written looks at.
fn dependencies(record: &Record, field: usize) -> Vec<usize> {
    fn collect(node: &Node, field: usize, found: &mut Vec<usize>) {
        let is_user =
            |node: &Node| node.layer.solves() == Some(field) || is_flag(&node.layer, field);
        if !node.all().into_iter().any(is_user) {
            return;
        }
        let evaluated = match &node.layer {
            Layer::Size { .. } if is_user(node) => node.all(),
            Layer::Endian(_) | Layer::Versioned { .. } | Layer::When { .. } => vec![node],
            _ => Vec::from_iter(is_user(node).then_some(node)),
        };
        found.extend(
            evaluated.iter().flat_map(|node| node.layer.codes()).flat_map(|code| &code.fields),
        );
        node.inner.iter().for_each(|inner| collect(inner, field, found));
    }

    let mut found = Vec::new();
    record.fields.iter().for_each(|user| collect(&user.node, field, &mut found));
    // A skipped or absent field has the value of an expression.
    let mut index = 0;
    while let Some(&named) = found.get(index) {
        let stands_in =
            |node: &&Node| matches!(node.layer, Layer::Skip(_) | Layer::Versioned { .. });
        let codes =
            record.fields[named].node.outer().filter(stands_in).flat_map(|node| node.layer.codes());
        let more: Vec<usize> = codes
            .flat_map(|code| code.fields.clone())
            .filter(|more| !found.contains(more))
            .collect();
        found.extend(more);
        index += 1;
    }
    found.retain(|&other| other != field);
    found
}

/// Orders the `auto` fields so that each comes after those that it depends on.
fn visit(
    record: &Record,
    field: usize,
    autos: &[usize],
    open: &mut Vec<usize>,
    ordered: &mut Vec<usize>,
) {
    if !autos.contains(&field) || open.contains(&field) || ordered.contains(&field) {
        return;
    }
    open.push(field);
    for dependency in dependencies(record, field) {
        visit(record, dependency, autos, open, ordered);
    }
    ordered.push(field);
}

fn refuse_early_offset(record: &Record, field: usize, errors: &Errors) {
    let Field { name, auto, node, .. } = &record.fields[field];
    if !solvers(record, field).iter().any(|(_, node)| matches!(node.layer, Layer::At { .. })) {
        return;
    }
    let message = if node.all().iter().any(|node| {
        matches!(ty::kind(&node.ty), Kind::Wire { fixed: false })
            || matches!(node.layer, Layer::Codec(_))
    }) {
        format!(
            "the width of `{name}` would move the target that it points to; give an `#[auto]` \
                offset a type of fixed size"
        )
    } else {
        format!(
            "the offset `{name}` is known only once its target is laid out, so until then only \
                `#[at]`, `#[check]` and `#[when]` on an `Option` can name it, and it cannot have \
                `#[at]` itself; change that, or remove `#[auto]`"
        )
    };
    errors.at(auto, message);
}
