//! The variables that can wait for what they describe.

use crate::{
    expr::{Code, Var},
    model::{Auto, Coding, Computed, Field, InStream, Layer, Node, Record},
    ty::{self, Kind},
};

/// `earlier` has the plans for all that `var` depends on.
pub(super) fn plan(record: &Record, var: &Var, earlier: &[Auto]) -> Option<Auto> {
    let own = &record.fields[var.field];
    let (wait, users) = match record.computation(var.id) {
        Some(computed) => (for_value(record, computed, earlier)?, Vec::new()),
        None => (for_users(record, var)?, record.solvers(var.id)),
    };
    let Wait { after, horizon, must, .. } = wait;
    let is_last_solver = |index: usize| index == after && !users.is_empty();
    let is_needed_sooner =
        record.endian.iter().any(|(code, _)| var.is_in(code))
            || record.fields.iter().enumerate().any(|(index, user)| {
                index <= horizon && needs_value(user, var, is_last_solver(index))
            });
    if is_needed_sooner {
        return None;
    }
    let auto = Auto { filled_after: Some(after), ..Auto::early(var) };
    if after < var.field {
        return Some(auto);
    } else if own.has(|layer| matches!(layer, Layer::HeldTag | Layer::Escape(_))) {
        return None;
    } else if record.in_bit_stream {
        return (!record.is_holder(var.field) && has_fixed_bits(own, must)).then_some(auto);
    } else if record.is_holder(var.field) {
        return Some(Auto { is_optional: !must, ..auto });
    } else if own.is_target() || own.has(|layer| matches!(layer, Layer::Codec(_))) {
        return None;
    }

    let stored = own.node.all().last().map(|node| ty::kind(&node.ty));
    let is_fixed = own.bits.is_some()
        || matches!(stored, Some(Kind::Integer(..) | Kind::Wire { fixed: true }));
    let may_grow = !is_fixed && wait.is_one_size && can_move(record, var, after);
    let may_be_fixed = must && !matches!(stored, Some(Kind::Wire { fixed: false }));
    (is_fixed || may_grow || may_be_fixed).then_some(Auto { may_grow, ..auto })
}

/// Whether room can be left for a field of a bit stream. If it `must` be, the runtime decides.
fn has_fixed_bits(field: &Field, must: bool) -> bool {
    field.node.all().last().is_some_and(|stored| match &stored.layer {
        Layer::InStream(InStream::Number(coding, _)) => *coding == Coding::Plain,
        _ => stored.is_plain() && (must || ty::plain_len(&stored.ty).is_some()),
    })
}

#[derive(Clone, Copy)]
struct Wait {
    after: usize,
    /// The last field that cannot have its value.
    horizon: usize,
    /// It cannot be known beforehand.
    must: bool,
    /// It depends on nothing but the size of field `after`.
    is_one_size: bool,
}

fn for_users(record: &Record, var: &Var) -> Option<Wait> {
    let solvers = record.solvers(var.id);
    let lines = || solvers.iter().filter_map(|(_, node)| node.layer.line());
    let count = |wanted: fn(&Node) -> bool| solvers.iter().filter(|own| wanted(own.1)).count();
    let offsets = count(|node| matches!(node.layer, Layer::At { .. }));
    let sizes = count(|node| matches!(node.layer, Layer::Size { .. }));
    // Its users may each give another part of it.
    let has_parts = var.is_table() || lines().all(|line| line.bits.is_some());
    let must = offsets > 0 && (offsets == solvers.len() || has_parts)
        || count(|node| node.layer.describer().is_some_and(|own| !own.code.marks().is_empty())) > 0;
    let is_certain = |&&(index, solver): &&(usize, &Node)| {
        let mut outside =
            record.fields[index].node.outer().take_while(|node| !is_optional(&node.layer));
        !has_parts && outside.any(|node| std::ptr::eq(node, solver))
    };
    let after = solvers.iter().find(is_certain).or(solvers.last())?.0;

    // Several windows must all be measured to find the one that the others are padded to.
    let is_padded = count(|node| matches!(node.layer, Layer::Size { pad: Some(_), .. })) > 0;
    let is_single = solvers.len() == 1
        && (record.fields[after].node.outer().any(|node| std::ptr::eq(node, solvers[0].1))
            || lines().all(|line| line.place.shift.is_some()) && lists_in(record, after) == 1);
    let repeats_in_a_field = solvers.windows(2).any(|pair| pair[0].0 == pair[1].0);
    // It is as well to know a size at once if that costs nothing, or to verify each of several.
    let is_better_early = has_parts && solvers.len() > 1
        || record.is_holder(var.field) && count(Node::is_plain_window) == solvers.len();
    if !must && (sizes < solvers.len() || is_better_early)
        || is_padded && !is_single && !(must && has_parts)
        || repeats_in_a_field && !has_parts
        || count(|node| matches!(node.layer, Layer::Value { .. })) > 0 && !has_parts
    {
        return None;
    }
    // While targets are skipped, their sizes are unknown to the fields that are counted.
    let is_skipped = record.fields[after].nodes().iter().any(|node| node.layer.points());
    let horizon = if !must && is_skipped { usize::MAX } else { after };
    Some(Wait { after, horizon, must, is_one_size: !must && is_single })
}

fn lists_in(record: &Record, field: usize) -> usize {
    record.fields[field].node.all().iter().filter(|node| node.repeats()).count()
}

fn for_value(
    record: &Record,
    Computed { place, value, .. }: &Computed,
    earlier: &[Auto],
) -> Option<Wait> {
    let codes = record.with_stand_ins(vec![value]);
    let marks: Vec<usize> = codes.iter().flat_map(|code| code.marks()).collect();
    let awaited = || {
        let is_named = |auto: &&Auto| codes.iter().any(|code| record.var(auto.var).is_in(code));
        earlier.iter().filter(|auto| auto.filled_after.is_some()).filter(is_named)
    };
    // A nested value shows its filled fields once it is written.
    let named = codes.iter().flat_map(|code| code.fields.iter().map(move |&field| (field, *code)));
    let nested = named.filter_map(|(field, code)| {
        let Field { auto, node, .. } = &record.fields[field];
        (auto.is_none() && !ty::is_builtin(&node.ty) && looks_inside(record, field, code))
            .then_some(field)
    });
    let afters = awaited().filter_map(|auto| auto.filled_after);
    let mut after = afters.chain(marks.iter().copied()).chain(nested).max()?;
    // A run of bit fields is written at once.
    if after < place.field
        && record.fields[after..=place.field].iter().all(|own| own.bits.is_some())
    {
        after = place.field;
    }
    let must = !marks.is_empty()
        || awaited().any(|auto| {
            !auto.is_optional
                && record
                    .solvers(auto.var)
                    .iter()
                    .all(|own| !matches!(own.1.layer, Layer::Size { .. }))
        });
    let is_one_size = marks.iter().all(|&mark| mark > place.field)
        && awaited().next().is_none()
        && !codes.iter().any(|code| code.is_positional());
    Some(Wait { after, horizon: after, must, is_one_size })
}

/// Whether the expression asks more of a field than the length of a standard list.
fn looks_inside(record: &Record, field: usize, code: &Code) -> bool {
    let Field { name, node, .. } = &record.fields[field];
    let (text, is_list) =
        (code.text(), matches!(ty::kind(&node.ty), Kind::List(_) | Kind::Map(..)));
    !is_list
        || text.matches(name.as_str()).count()
            > text.matches(&format!("{name}.len()")).count()
                + text.matches(&format!("{name} . len ()")).count()
}

/// Whether the fields up to `after` hold no position, so that a size before them may grow.
fn can_move(record: &Record, var: &Var, after: usize) -> bool {
    let is_positional = |field: &Field| {
        field.has(|layer| matches!(layer, Layer::Padding { .. } | Layer::At { .. }))
    };
    let is_inert = |field: &Field| {
        let is_number = |node: &Node| node.is_plain() && ty::plain_len(&node.ty).is_some();
        field.auto.is_none()
            && (is_number(&field.node)
                || ty::is_builtin(&field.node.ty)
                    && record.computation(var.id).is_some()
                    && !is_positional(field)
                || matches!(field.node.layer, Layer::Bits(_)) && field.nodes().len() == 1)
    };
    let own = record.computation(var.id).map(|computed| &computed.value);
    let mut others = record.codes().filter(|code| own.is_none_or(|own| !std::ptr::eq(own, *code)));
    record.fields.iter().take(after).skip(var.field + 1).all(is_inert)
        && !is_positional(&record.fields[var.field])
        && !is_positional(&record.fields[after])
        && record.fields.iter().all(|field| field.checksum.is_none())
        && others.all(|code| code.marks().is_empty())
}

fn is_optional(layer: &Layer) -> bool {
    layer.is_option() || matches!(layer, Layer::Versioned { .. } | Layer::When { .. })
}

/// Whether writing `user` takes the value of `var`, rather than giving it or only verifying it.
fn needs_value(user: &Field, var: &Var, is_last_solver: bool) -> bool {
    let waiting = user.verifiers();
    user.nodes().into_iter().any(|node| match &node.layer {
        _ if waiting.iter().any(|verifier| std::ptr::eq(*verifier, node)) => false,
        Layer::Skip(_) if user.auto.is_some() => false,
        // What follows a window comes after its size is known, also in each item that has one.
        Layer::Padding { before, .. }
            if is_last_solver
                && (user.node.outer().any(|outer| std::ptr::eq(outer, node))
                    || node
                        .outer()
                        .take_while(|inner| !is_optional(&inner.layer))
                        .any(|inner| inner.layer.solves() == Some(var.id))) =>
        {
            before.iter().flat_map(|gap| gap.codes()).any(|code| var.is_in(code))
        }
        layer => layer.solves() != Some(var.id) && layer.uses(var),
    })
}
