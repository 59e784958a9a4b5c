//! A declaration after lowering: all that the emitters need, and nothing left to check.

mod bits;
mod layer;
mod node;
mod offset;
mod plan;

use proc_macro2::TokenStream;
use syn::{Generics, Ident, Member, Path, Type, WherePredicate};

pub use self::{
    bits::{BitStream, Coding, InStream, RunLen, Width},
    layer::{Condition, Conversion, Escape, Extent, Gap, Layer, Lazy, Presence, TagFrom, Trial},
    node::Node,
    offset::{Inline, Placing, Pointer, Pooled},
    plan::{Auto, Digest, Ending, Group, Part, Plan, Reason, Sight, Watch},
};
use crate::{
    expr::{Amount, Code, Place, Var},
    ty::{self, Kind},
};

pub struct Container {
    pub ident: Ident,
    pub generics: Generics,
    pub krate: Option<Path>,
    pub bounds: Vec<WherePredicate>,
    pub params: Vec<(Ident, Type)>,
    pub origin: bool,
    pub bit_stream: Option<BitStream>,
    /// It is `origin(shared)`.
    pub is_shared: bool,
    /// Its `#[layout]` field, and whether that has `#[rest]`.
    pub layout: Option<(Member, bool)>,
    /// It is `#[repr(packed)]`, so its fields cannot be borrowed.
    pub packed: bool,
    /// It has `#[wire]`, and its one field stands for the value itself.
    pub is_converted: bool,
    pub version: Option<Version>,
    pub stand_ins: Vec<StandIn>,
    pub data: Data,
}

/// An alias of its argument, which asks that `whole` be what is wanted.
pub struct StandIn {
    pub name: Ident,
    pub whole: Type,
    pub wanted: Wanted,
    /// The writer asks nothing of it.
    pub is_in_view: bool,
}

impl StandIn {
    pub const PREFIX: &str = "__Type";
}

pub enum Wanted {
    List,
    Array,
    /// A map or set whose keys have an order.
    Key,
    Parameters,
    /// The type of tags that are numbers.
    Numbered,
    /// The type of these constants, which are tags.
    TypeOf(Vec<TokenStream>),
}

pub struct Version {
    pub ty: Type,
    pub min: Amount,
    pub current: Amount,
}

#[expect(clippy::large_enum_variant, reason = "there is one for each derive")]
pub enum Data {
    Struct(Record),
    Enum(Enum),
}

pub struct Enum {
    /// The enum's own byte order, magic and checks. It has no fields.
    pub header: Record,
    /// `None` if untagged.
    pub tags: Option<Tags>,
    pub variants: Vec<Record>,
}

pub struct Tags {
    pub ty: Type,
    /// The same as it is named where tags are matched, which may be by a stand-in.
    pub matched: Type,
    /// Tags are matched as `i128`, because they are numbers and their type is not a primitive.
    pub widened: bool,
    /// Its width in a bit stream, if that is stated.
    pub bits: Option<Amount>,
    /// One for each variant.
    pub variants: Vec<Tag>,
}

pub enum Tag {
    /// A pattern, and the value that matches it.
    One {
        pattern: TokenStream,
        value: TokenStream,
        literal: bool,
    },
    /// A pattern of several tags, of which the first field holds one.
    Several(TokenStream),
    Other,
}

/// A struct or a variant.
pub struct Record {
    /// Its place among the variants.
    pub number: usize,
    pub variant: Option<Ident>,
    /// With how many fields are read before it applies.
    pub endian: Option<(Code, usize)>,
    pub in_bit_stream: bool,
    /// The order that the whole bit stream starts in.
    pub bit_order: Option<Code>,
    pub magic: Vec<Code>,
    pub checks: Vec<Check>,
    pub fields: Vec<Field>,
    /// What `#[auto]` fills in, and how some of that is computed.
    pub vars: Vec<Var>,
    pub computed: Vec<Computed>,
    pub plan: Plan,
}

/// `#[auto(place = value, verify = condition)]`.
pub struct Computed {
    pub place: Place,
    pub value: Code,
    /// The value is the runtime's `Num`.
    pub is_number: bool,
    /// It goes into an `Option`, if that has a value.
    pub is_optional: bool,
    pub verify: Option<Code>,
}

pub struct Field {
    pub member: Member,
    /// As expressions name it.
    pub name: String,
    /// As errors and inspections name it.
    pub site: String,
    /// The tokens of its `#[auto]`.
    pub auto: Option<TokenStream>,
    pub checksum: Option<Checksum>,
    pub bits: Option<Bits>,
    pub node: Node,
}

pub struct Checksum {
    pub algorithm: Code,
    pub first: usize,
    pub last: usize,
    /// It covers its origin, and the range is its own field.
    pub is_of_origin: bool,
    pub is_decoded: bool,
    pub blank: Option<Code>,
    pub prefix: Vec<Code>,
    pub verify: Option<Code>,
    pub tokens: TokenStream,
}

pub struct Bits {
    pub width: Width,
    pub msb: bool,
    /// Padding and magic that come before the run that it starts, and after the one that it ends.
    pub before: Option<Node>,
    pub after: Option<Node>,
    pub tokens: TokenStream,
}

#[derive(Clone)]
pub struct Check {
    pub condition: Code,
    pub message: String,
}

impl Checksum {
    /// The expressions that its value depends on.
    pub fn inputs(&self) -> impl Iterator<Item = &Code> {
        [&self.algorithm].into_iter().chain(&self.blank).chain(&self.prefix)
    }

    pub fn codes(&self) -> impl Iterator<Item = &Code> {
        self.inputs().chain(&self.verify)
    }
}

impl Tag {
    pub fn pattern(&self) -> Option<&TokenStream> {
        match self {
            Self::One { pattern, .. } | Self::Several(pattern) => Some(pattern),
            Self::Other => None,
        }
    }
}

impl Field {
    /// For an `auto` field that is not stored, the expression that reading takes it from.
    pub fn derivation(&self) -> Option<&Code> {
        self.node.outer().filter(|_| self.auto.is_some()).find_map(|node| match &node.layer {
            Layer::Skip(value) => value.as_ref(),
            _ => None,
        })
    }

    /// Its nodes, with those that stand around a run of bit fields.
    pub fn nodes(&self) -> Vec<&Node> {
        let around = self.bits.iter().flat_map(|bits| bits.before.iter().chain(&bits.after));
        around.chain([&self.node]).flat_map(Node::all).collect()
    }

    pub fn has(&self, wanted: impl Fn(&Layer) -> bool) -> bool {
        self.node.outer().any(|node| wanted(&node.layer))
    }

    /// The layers whose expressions only verify the field, and so can wait when writing.
    pub fn verifiers(&self) -> Vec<&Node> {
        let mut found = Vec::new();
        for node in self.node.outer() {
            if matches!(node.layer, Layer::Check(_) | Layer::Optional(Presence::When(_))) {
                found.push(node);
            }
            if node.layer.is_option() {
                break;
            }
        }
        found
    }

    pub fn is_escaped(&self) -> bool {
        self.has(|layer| matches!(layer, Layer::Escape(_)))
    }

    /// Whether its bytes lie elsewhere.
    pub fn is_target(&self) -> bool {
        self.has(|layer| matches!(layer, Layer::At { .. }))
    }

    /// Whether it can have bytes among the other fields'.
    pub fn is_inline(&self) -> bool {
        let is_tag = self.has(|layer| matches!(layer, Layer::HeldTag)) && !self.is_escaped();
        !is_tag
            && !self.has(|layer| {
                matches!(
                    layer,
                    Layer::At { .. } | Layer::Skip(_) | Layer::View(_) | Layer::Pooled(_)
                )
            })
    }
}

impl Record {
    pub fn variant_name(&self) -> Option<String> {
        self.variant.as_ref().map(|name| syn::ext::IdentExt::unraw(name).to_string())
    }

    /// The expressions that belong to no field's layers.
    pub fn own_codes(&self) -> impl Iterator<Item = &Code> {
        let checks = self.checks.iter().map(|check| &check.condition);
        let sums = self.fields.iter().flat_map(|field| &field.checksum).flat_map(Checksum::codes);
        let computed = self.computed.iter().flat_map(|own| own.verify.iter().chain([&own.value]));
        checks.chain(self.endian.iter().map(|endian| &endian.0)).chain(sums).chain(computed)
    }

    /// Every expression.
    pub fn codes(&self) -> impl Iterator<Item = &Code> {
        let nodes = self.fields.iter().flat_map(Field::nodes);
        nodes.flat_map(|node| node.layer.codes()).chain(self.own_codes())
    }

    /// The variable `id`, which the record has.
    pub fn var(&self, id: usize) -> &Var {
        &self.vars[self.vars.iter().take_while(|var| var.id != id).count()]
    }

    pub fn computation(&self, var: usize) -> Option<&Computed> {
        self.computed.iter().find(|computed| computed.place.var == var)
    }

    /// The field after which all that a computed value names has been read.
    pub fn verified_after(&self, computed: &Computed) -> usize {
        let codes = computed.verify.iter().chain([&computed.value]);
        let named = codes.flat_map(|code| code.fields.iter().copied().chain(code.marks()));
        named.fold(computed.place.field, usize::max)
    }

    /// Each layer that solves a variable, with the index of the field that it is on.
    pub fn solvers(&self, var: usize) -> Vec<(usize, &Node)> {
        let users = self.fields.iter().enumerate();
        let nodes =
            users.flat_map(|(index, user)| user.nodes().into_iter().map(move |node| (index, node)));
        nodes.filter(|(_, node)| node.layer.solves() == Some(var)).collect()
    }

    /// Whether the field is filled in, and is more than a number: it is written whole again.
    pub fn is_holder(&self, index: usize) -> bool {
        let field = &self.fields[index];
        let is_number = field.node.all().last().is_some_and(|leaf| {
            leaf.is_plain() && matches!(ty::kind(&leaf.ty), Kind::Integer(..) | Kind::Wire { .. })
        }) && !field.is_target()
            && !matches!(ty::kind(&field.node.ty), Kind::Option(_));
        let is_part = |var: &Var| var.field == index && !var.path.is_empty();
        field.bits.is_none()
            && !field.has(|layer| matches!(layer, Layer::HeldTag))
            && (self.vars.iter().any(is_part)
                || self.computation(index).is_some() && !is_number && !self.in_bit_stream)
    }

    /// Whether any expression names the field, other than the field's own checks.
    pub fn names(&self, index: usize) -> bool {
        self.own_codes().any(|code| code.fields.contains(&index))
            || self.fields[index + 1..]
                .iter()
                .flat_map(Field::nodes)
                .any(|node| node.layer.names(index))
    }

    /// Whether the content of this target has no targets and no drafts in it.
    pub fn is_plain_target(&self, target: &Node) -> bool {
        let is_plain = |node: &&Node| match node.layer {
            Layer::Transform(_) | Layer::Codec(_) => false,
            Layer::SizePrefix(_) => node.inner[0].unit_width().is_some(),
            _ => !node.layer.points() && ty::is_builtin(&node.ty) && !self.is_gauged(node),
        };
        target.inner[0].all().iter().all(is_plain)
    }

    /// Whether this is a window or pooled target that is drafted before its turn, for an `auto` field.
    pub fn is_gauged(&self, node: &Node) -> bool {
        let Some(auto) = self.plan.solved_by(node) else { return false };
        match node.layer {
            Layer::Size { .. } => {
                !node.is_plain_window() && (auto.filled_after.is_none() || auto.is_optional)
            }
            Layer::Pooled(_) => true,
            _ => false,
        }
    }
}

impl Container {
    pub fn records_mut(&mut self) -> &mut [Record] {
        match &mut self.data {
            Data::Struct(record) => std::slice::from_mut(record),
            Data::Enum(data) => &mut data.variants,
        }
    }

    /// Whether the type has a lifetime in it, which `Self` may hide.
    pub fn borrows(&self, ty: &Type) -> bool {
        crate::ty::has_lifetime(ty)
            || self.generics.lifetimes().next().is_some()
                && crate::ty::mentions(ty, &|word| word == "Self")
    }

    /// The parameters that these layers name.
    pub fn params_in(&self, nodes: &[&Node]) -> Vec<usize> {
        let codes: Vec<_> = nodes.iter().flat_map(|node| node.layer.codes()).collect();
        let is_named = |index: &usize| {
            let local = crate::expr::param_local(*index);
            codes.iter().any(|code| crate::ty::mentions(code, &|word| *word == local))
        };
        (0..self.params.len()).filter(is_named).collect()
    }

    pub fn records(&self) -> &[Record] {
        match &self.data {
            Data::Struct(record) => std::slice::from_ref(record),
            Data::Enum(data) => &data.variants,
        }
    }
}
