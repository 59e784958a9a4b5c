//! How the fields of one struct or variant bear on each other.

mod auto;
mod checksum;
mod group;

pub use self::{
    auto::Auto,
    checksum::{Digest, Part},
    group::Group,
};
use crate::{
    errors::Errors,
    model::{Extent, Layer, Node, Presence, Record},
};

#[derive(Default)]
pub struct Plan {
    /// In the order in which the early ones are solved.
    pub autos: Vec<Auto>,
    /// For each field, the later one after which its checks and condition can be verified.
    pub deferred: Vec<Option<usize>>,
    /// In the order in which they are written.
    pub digests: Vec<Digest>,
    pub groups: Vec<Group>,
    /// A nested value may be given a size or offset before that is final.
    pub passes_differ: bool,
}

impl Plan {
    /// The field after which an `auto` field is filled in, if it is not known before it is written.
    pub fn filled_after(&self, field: usize) -> Option<usize> {
        self.autos.iter().find(|auto| auto.field == field)?.filled_after
    }
}

/// Unless the fields are `sound`, only what does not depend on their layers is checked.
pub fn plan(record: &mut Record, errors: &Errors, sound: bool) -> Plan {
    let mut plan = Plan::default();
    plan.autos = auto::plan(record, errors, sound);
    plan.deferred = auto::deferred(record, &plan);
    plan.passes_differ = auto::passes_differ(record, &plan);
    plan.digests = checksum::plan(record, errors);
    plan.groups = group::plan(record, &plan, errors);
    if sound {
        check_rest(record, errors);
    }
    plan
}

/// Nothing could be read after a field that takes the rest.
fn check_rest(record: &Record, errors: &Errors) {
    let fields: Vec<_> = record.fields.iter().filter(|field| field.is_inline()).collect();
    let is_bounded = |node: &&Node| matches!(node.layer, Layer::Size { .. } | Layer::SizePrefix(_));
    let is_conditional = |layer: &Layer| {
        matches!(layer, Layer::Optional(_) | Layer::When { .. } | Layer::Versioned { .. })
    };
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
