//! Which expressions fill in each `#[auto]` variable, and when.
//!
//! A count, tag or flag is known before anything is written. A size or offset is known only after
//! what it describes, so room is left for its field, which is written then. Where something needs a
//! size sooner than that, the window is measured first instead.

mod last;
mod late;
mod refuse;
mod solvers;

pub use self::last::last_flag;
use crate::{
    errors::Errors,
    expr::{Code, Var},
    model::{Auto, Field, Layer, Node, Plan, Record},
};

pub(super) fn plan(record: &mut Record, errors: &Errors, sound: bool) -> Vec<Auto> {
    let solved = solvers::assign(record);
    let record = &*record;
    let mut ordered = Vec::new();
    // A pool has grown before anything measures it.
    let is_in_pool = |var: &&Var| {
        record.solvers(var.id).iter().any(|own| matches!(own.1.layer, Layer::Pooled(_)))
    };
    // In a cycle, a window is measured before what is computed from its size.
    let computed = record.vars.iter().filter(|var| record.computation(var.id).is_some());
    for var in record.vars.iter().filter(is_in_pool).chain(computed) {
        visit(record, var, &mut Vec::new(), &mut ordered);
    }
    for var in &record.vars {
        if !solved.contains(&var.id)
            && !solvers::has_flag(record, var)
            && last_flag(record, var).is_none()
        {
            refuse::unsolved(record, var, errors, sound);
        }
        visit(record, var, &mut Vec::new(), &mut ordered);
    }

    // What an early variable's solution looks at must be early too.
    let mut early: Vec<usize> = Vec::new();
    let autos = loop {
        let mut autos: Vec<Auto> = Vec::new();
        for var in &ordered {
            let late = (!early.contains(&var.id)).then(|| late::plan(record, var, &autos));
            autos.push(late.flatten().unwrap_or(Auto::early(var)));
        }
        let is_needed_by = |needed: &Auto, (user, var): (&Auto, &&Var)| {
            let is_alike = user.is_optional && needed.is_optional && user.field == needed.field;
            let is_sooner = user.filled_after.is_none() || user.is_optional && !is_alike;
            is_sooner && dependencies(record, var).iter().any(|own| own.id == needed.var)
        };
        let needed = autos
            .iter()
            .filter(|auto| auto.filled_after.is_some())
            .find(|auto| autos.iter().zip(&ordered).any(|user| is_needed_by(auto, user)));
        match needed {
            Some(auto) => early.push(auto.var),
            None => break autos,
        }
    };
    for (_, var) in autos.iter().zip(ordered).filter(|(auto, _)| auto.filled_after.is_none()) {
        refuse::early(record, var, errors);
    }
    autos
}

pub(super) fn deferred(record: &Record, plan: &Plan) -> Vec<Option<usize>> {
    let wait = |(index, field): (usize, &Field)| {
        let is_named = |auto: &&Auto| {
            field.verifiers().iter().any(|node| node.layer.uses(record.var(auto.var)))
        };
        let afters = plan.autos.iter().filter(is_named).filter_map(|auto| auto.filled_after);
        afters.filter(|&after| after >= index).max()
    };
    record.fields.iter().enumerate().map(wait).collect()
}

/// The variables that solving `var` before anything is written looks at.
fn dependencies<'r>(record: &'r Record, var: &Var) -> Vec<&'r Var> {
    fn collect<'r>(node: &'r Node, var: &Var, found: &mut Vec<&'r Code>) {
        let is_user =
            |node: &Node| node.layer.solves() == Some(var.id) || solvers::is_flag(&node.layer, var);
        if !node.all().into_iter().any(is_user) {
            return;
        }
        let evaluated = match &node.layer {
            Layer::Size { .. } | Layer::Pooled(_) if is_user(node) => node.all(),
            Layer::Endian(_) | Layer::Versioned { .. } | Layer::When { .. } => vec![node],
            _ => Vec::from_iter(is_user(node).then_some(node)),
        };
        found.extend(evaluated.iter().flat_map(|node| node.layer.codes()));
        node.inner.iter().for_each(|inner| collect(inner, var, found));
    }

    let mut codes = Vec::from_iter(record.computation(var.id).map(|computed| &computed.value));
    record.fields.iter().for_each(|user| collect(&user.node, var, &mut codes));
    let codes = record.with_stand_ins(codes);
    let is_named = |other: &&Var| other.id != var.id && codes.iter().any(|code| other.is_in(code));
    record.vars.iter().filter(is_named).collect()
}

impl Record {
    /// Adds the expressions that give their values to the skipped or absent fields that these name.
    pub fn with_stand_ins<'r>(&'r self, mut codes: Vec<&'r Code>) -> Vec<&'r Code> {
        let stands_in =
            |node: &&Node| matches!(node.layer, Layer::Skip(_) | Layer::Versioned { .. });
        for (index, field) in self.fields.iter().enumerate().rev() {
            if codes.iter().any(|code| code.fields.contains(&index)) && field.derivation().is_none()
            {
                codes.extend(
                    field.node.outer().filter(stands_in).flat_map(|node| node.layer.codes()),
                );
            }
        }
        codes
    }
}

/// Orders the variables so that each comes after those that it depends on.
fn visit<'r>(record: &'r Record, var: &'r Var, open: &mut Vec<usize>, ordered: &mut Vec<&'r Var>) {
    if open.contains(&var.id) || ordered.iter().any(|done| done.id == var.id) {
        return;
    }
    open.push(var.id);
    for dependency in dependencies(record, var) {
        visit(record, dependency, open, ordered);
    }
    ordered.push(var);
}
