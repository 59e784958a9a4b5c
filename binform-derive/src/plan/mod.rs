//! Working out how the fields of one struct or variant bear on each other.

mod auto;
mod checksum;
mod group;
mod mark;
mod uses;
mod watch;

pub use self::{
    auto::last_flag,
    uses::{pointee, spelling},
    watch::{has_free_input, watches},
};
use crate::{
    errors::Errors,
    model::{Extent, Layer, Node, Plan, Presence, Record},
};

/// Unless the fields are `sound`, only what does not depend on their layers is checked.
pub fn plan(record: &mut Record, errors: &Errors, sound: bool) -> Plan {
    let mut plan = Plan::default();
    plan.autos = auto::plan(record, errors, sound);
    plan.deferred = auto::deferred(record, &plan);
    plan.digests = checksum::plan(record, errors);
    plan.marks = mark::plan(record, &plan.digests);
    plan.groups = group::plan(record, &plan, errors);
    if sound {
        check_rest(record, errors);
    }
    plan
}

/// Nothing could be read after a field that takes the rest.
fn check_rest(record: &Record, errors: &Errors) {
    let fields: Vec<_> = record.fields.iter().filter(|field| field.is_inline()).collect();
    let is_bounded = |node: &&Node| node.layer.is_window() || node.layer.points();
    let is_conditional = |layer: &Layer| {
        matches!(layer, Layer::Optional(_) | Layer::When { .. } | Layer::Versioned { .. })
    };
    let is_elsewhere =
        |node: &Node| matches!(node.layer, Layer::At { .. } | Layer::Pooled(_) | Layer::View(_));
    for pair in fields.windows(2) {
        let mut unbounded = pair[0].node.outer().take_while(|node| !is_bounded(node));
        let takes_rest = unbounded.any(|node| {
            matches!(
                node.layer,
                Layer::List(Extent::Rest)
                    | Layer::Sequence { extent: Extent::Rest, .. }
                    | Layer::Transform(_)
            )
        });
        let may_be_empty = pair[1].has(is_conditional)
            && !pair[1].has(|layer| matches!(layer, Layer::Optional(Presence::Prefix(_))))
            || pair[1]
                .node
                .outer()
                .last()
                .is_some_and(|list| list.repeats() && list.inner[0].outer().any(is_elsewhere))
            || crate::ty::mentions(&pair[1].node.ty, &|name| name == "PhantomData");
        if takes_rest && !pair[0].has(is_conditional) && !may_be_empty {
            let message = format!(
                "`{0}` takes the rest, so nothing is left for this field; give `{0}` a window \
                    with `#[size]` or `#[size_prefix]`",
                pair[0].name
            );
            match &pair[1].member {
                syn::Member::Named(name) => errors.at(name, message),
                syn::Member::Unnamed(_) => errors.at(&pair[1].node.ty, message),
            }
        }
    }
}
