//! Which variable each describing expression fills in.

use crate::{
    expr::Var,
    model::{Field, Layer, Node, Record},
};

/// Gives each describing expression the one variable in it that nothing else has solved, and
/// returns the variables that are solved or computed.
pub(super) fn assign(record: &mut Record) -> Vec<usize> {
    let mut solved: Vec<usize> = record.computed.iter().map(|own| own.place.var).collect();
    solved.extend(record.vars.iter().filter(|var| var.is_pool).map(|var| var.id));
    let open = record.vars.iter().filter(|var| !solved.contains(&var.id));
    let open: Vec<Open> = open.map(|var| Open::new(record, var)).collect();
    for _ in &open {
        record.fields.iter_mut().for_each(|field| assign_in(&mut field.node, &open, &mut solved));
    }
    solved
}

struct Open {
    var: Var,
    /// Some expression gives all of it, so those that name a few bits only verify.
    is_given_whole: bool,
    /// It is a field of flags. A window or target that its other bits describe stays as stated.
    is_flags: bool,
}

impl Open {
    fn new(record: &Record, var: &Var) -> Self {
        let mut lines = nodes(record).filter_map(|node| node.layer.describer()?.line(var.id));
        Self {
            var: var.clone(),
            is_given_whole: lines.any(|line| line.bits.is_none()),
            is_flags: var.path.is_empty() && has_flag(record, var),
        }
    }
}

fn assign_in(node: &mut Node, vars: &[Open], solved: &mut Vec<usize>) {
    let has_choice = matches!(node.layer, Layer::At { .. } | Layer::Size { pad: Some(_), .. });
    if let Some(amount) = node.layer.describer_mut().filter(|amount| amount.solves.is_none()) {
        let named: Vec<&Open> = vars.iter().filter(|own| own.var.is_in(&amount.code)).collect();
        let open: Vec<&Open> =
            named.iter().copied().filter(|own| !solved.contains(&own.var.id)).collect();
        if let ([only], _) | (_, [only]) = (&open[..], &named[..])
            && let Some(line) = amount.line(only.var.id)
            && (line.bits.is_none() || !(only.is_given_whole || only.is_flags && has_choice))
        {
            amount.solves = Some(only.var.id);
            solved.push(only.var.id);
        }
    }
    node.inner.iter_mut().for_each(|inner| assign_in(inner, vars, solved));
}

pub(super) fn nodes(record: &Record) -> impl Iterator<Item = &Node> + Clone {
    record.fields.iter().flat_map(Field::nodes)
}

pub(super) fn is_flag(layer: &Layer, var: &Var) -> bool {
    layer.flag().is_some_and(|flag| flag.place.var == var.id)
}

pub(super) fn has_flag(record: &Record, var: &Var) -> bool {
    nodes(record).any(|node| is_flag(&node.layer, var))
}
