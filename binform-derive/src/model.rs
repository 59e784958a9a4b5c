//! A declaration after lowering: all that the emitters need, and nothing left to check.

use proc_macro2::TokenStream;
use syn::{Generics, Ident, Member, Path, Type, WherePredicate};

use crate::{
    expr::{Amount, Code, Flag},
    plan::Plan,
};

pub struct Container {
    pub ident: Ident,
    pub generics: Generics,
    pub krate: Option<Path>,
    pub bounds: Vec<WherePredicate>,
    pub params: Vec<(Ident, Type)>,
    pub origin: bool,
    /// It is `#[repr(packed)]`, so its fields cannot be borrowed.
    pub packed: bool,
    pub version: Option<Version>,
    pub data: Data,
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
    /// Tags are matched as `i128`, because they are numbers and their type is not a primitive.
    pub widened: bool,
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
    pub variant: Option<Ident>,
    /// With how many fields are read before it applies.
    pub endian: Option<(Code, usize)>,
    pub magic: Vec<Code>,
    pub checks: Vec<Check>,
    pub fields: Vec<Field>,
    pub plan: Plan,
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
    pub tokens: TokenStream,
}

pub struct Bits {
    pub width: u32,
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

/// One layer of a field, and the layers inside it.
pub struct Node {
    /// The type of the value at this layer.
    pub ty: Type,
    pub layer: Layer,
    /// One for most layers, two for `Entry`, and none for an item.
    pub inner: Vec<Node>,
}

/// From the outside in: condition, position, window, transform, extent, item.
pub enum Layer {
    Endian(Code),
    /// `since` and `removed_in`. With no expression, the default is `Default`'s.
    Versioned {
        condition: Code,
        default: Option<Code>,
    },
    /// `when` with a default.
    When {
        condition: Condition,
        default: Code,
    },
    /// The value is an `Option`, and the inner layer its content.
    Optional(Presence),
    /// With the offset that means `None`, if the value is an `Option`.
    At {
        offset: Amount,
        null: Option<Amount>,
    },
    Padding {
        before: Vec<Gap>,
        after: Vec<Gap>,
    },
    /// Notes where the bytes lie, for a checksum.
    Mark,
    Magic(Code),
    Check(Vec<Check>),
    /// Where an `auto` or `checksum` field may be filled in later.
    Hole,
    Size {
        size: Amount,
        pad: Option<Code>,
    },
    SizePrefix(Type),
    Transform(Code),
    Wire,
    Boxed,
    /// A list whose items have layers of their own.
    List(Extent),
    Array,
    /// A map's key and value.
    Entry,

    /// A string or list whose items have none.
    Sequence {
        extent: Extent,
        encoding: Option<(Code, bool)>,
    },
    /// A window's content, which may or may not be a string or list.
    Fill(Extent),
    Value {
        args: Option<Vec<(Ident, Code)>>,
        tag: Option<TagFrom>,
    },
    Codec(Code),
    Bits(u32),
    /// The enum's tag, which the field holds.
    HeldTag,
    Skip(Option<Code>),
}

pub struct Condition {
    pub code: Code,
    pub flag: Option<Flag>,
}

pub enum Presence {
    When(Condition),
    Prefix(Type),
    /// `rest`.
    Trailing,
    /// Present in every version that has the field.
    Always,
}

pub struct Gap {
    pub amount: Amount,
    pub aligns: bool,
    pub fill: Option<Code>,
}

pub enum Extent {
    Prefix(Type),
    Count(Amount),
    /// A code unit, as a `Num`, and whether it is optional.
    Unit(Amount, bool),
    Terminator(Code),
    Until(Code),
    /// With the closure that says which errors end the list.
    WhileValid(Option<Code>),
    Rest,
    Padded(Code),
}

pub struct TagFrom {
    /// The expression as it stands.
    pub value: Code,
    /// The same widened, which is used if it is arithmetic.
    pub amount: Amount,
}

impl Node {
    pub fn leaf(ty: &Type, layer: Layer) -> Self {
        Self { ty: ty.clone(), layer, inner: Vec::new() }
    }

    /// Puts a layer around this one that does not change the value's type.
    pub fn wrap(self, layer: Layer) -> Self {
        let ty = self.ty.clone();
        self.wrap_as(&ty, layer)
    }

    pub fn wrap_as(self, ty: &Type, layer: Layer) -> Self {
        Self { ty: ty.clone(), layer, inner: vec![self] }
    }

    /// This node and all inside it, from the outside in.
    pub fn all(&self) -> Vec<&Node> {
        std::iter::once(self).chain(self.inner.iter().flat_map(Node::all)).collect()
    }

    /// The layers that apply to the field as a whole, not to the items of a list.
    pub fn outer(&self) -> impl Iterator<Item = &Node> {
        std::iter::successors(Some(self), |node| node.inner.first().filter(|_| !node.repeats()))
    }

    pub fn repeats(&self) -> bool {
        matches!(self.layer, Layer::List(_) | Layer::Array)
    }

    /// Whether it is a type's own encoding, with no attributes.
    pub fn is_plain(&self) -> bool {
        matches!(self.layer, Layer::Value { args: None, tag: None })
    }
}

impl Layer {
    /// The expression that describes this layer's value, and so can fill in an `auto` field.
    pub fn describer(&self) -> Option<&Amount> {
        match self {
            Self::At { offset: amount, .. }
            | Self::Size { size: amount, .. }
            | Self::List(Extent::Count(amount))
            | Self::Sequence { extent: Extent::Count(amount), .. }
            | Self::Value { tag: Some(TagFrom { amount, .. }), .. } => Some(amount),
            _ => None,
        }
    }

    pub fn describer_mut(&mut self) -> Option<&mut Amount> {
        match self {
            Self::At { offset: amount, .. }
            | Self::Size { size: amount, .. }
            | Self::List(Extent::Count(amount))
            | Self::Sequence { extent: Extent::Count(amount), .. }
            | Self::Value { tag: Some(TagFrom { amount, .. }), .. } => Some(amount),
            _ => None,
        }
    }

    /// The `auto` field that this layer fills in.
    pub fn solves(&self) -> Option<usize> {
        self.describer()?.solves
    }

    pub fn condition(&self) -> Option<&Condition> {
        match self {
            Self::When { condition, .. } | Self::Optional(Presence::When(condition)) => {
                Some(condition)
            }
            _ => None,
        }
    }

    /// Every expression in this layer.
    pub fn codes(&self) -> Vec<&Code> {
        let mut codes: Vec<&Code> =
            self.describer().map(|amount| &amount.code).into_iter().collect();
        codes.extend(self.condition().map(|condition| &condition.code));
        match self {
            Self::Endian(code) | Self::Magic(code) | Self::Transform(code) | Self::Codec(code) => {
                codes.push(code)
            }
            Self::When { default, .. } => codes.push(default),
            Self::Versioned { condition, default } => {
                codes.extend(default.iter().chain([condition]))
            }
            Self::At { null, .. } => codes.extend(null.iter().map(|null| &null.code)),
            Self::Padding { before, after } => {
                codes.extend(before.iter().chain(after).flat_map(Gap::codes))
            }
            Self::Check(checks) => codes.extend(checks.iter().map(|check| &check.condition)),
            Self::Size { pad: code, .. } | Self::Skip(code) => codes.extend(code),
            Self::List(extent) | Self::Fill(extent) => codes.extend(extent.code()),
            Self::Sequence { extent, encoding } => {
                codes.extend(
                    extent.code().into_iter().chain(encoding.iter().map(|encoding| &encoding.0)),
                );
            }
            Self::Value { args, .. } => {
                codes.extend(args.iter().flatten().map(|argument| &argument.1))
            }
            _ => {}
        }
        codes
    }

    pub fn names(&self, field: usize) -> bool {
        self.codes().iter().any(|code| code.fields.contains(&field))
    }
}

impl Gap {
    pub fn codes(&self) -> impl Iterator<Item = &Code> {
        self.fill.iter().chain([&self.amount.code])
    }
}

impl Extent {
    /// Its expression, other than a count.
    fn code(&self) -> Option<&Code> {
        match self {
            Self::Unit(Amount { code, .. }, _)
            | Self::Terminator(code)
            | Self::Until(code)
            | Self::Padded(code) => Some(code),
            Self::WhileValid(code) => code.as_ref(),
            Self::Prefix(_) | Self::Count(_) | Self::Rest => None,
        }
    }
}

impl Field {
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
            if matches!(node.layer, Layer::Optional(_) | Layer::At { null: Some(_), .. }) {
                break;
            }
        }
        found
    }

    /// Whether its bytes lie elsewhere.
    pub fn is_target(&self) -> bool {
        self.has(|layer| matches!(layer, Layer::At { .. }))
    }

    /// Whether it can have bytes among the other fields'.
    pub fn is_inline(&self) -> bool {
        !self.has(|layer| matches!(layer, Layer::At { .. } | Layer::Skip(_) | Layer::HeldTag))
    }
}

impl Record {
    pub fn variant_name(&self) -> Option<String> {
        self.variant.as_ref().map(|name| syn::ext::IdentExt::unraw(name).to_string())
    }

    /// Whether any expression names the field, other than the field's own checks.
    pub fn names(&self, index: usize) -> bool {
        let own = self
            .checks
            .iter()
            .map(|check| &check.condition)
            .chain(self.endian.iter().map(|endian| &endian.0));
        let algorithms =
            self.fields.iter().filter_map(|field| Some(&field.checksum.as_ref()?.algorithm));
        own.chain(algorithms).any(|code| code.fields.contains(&index))
            || self.fields[index + 1..]
                .iter()
                .flat_map(Field::nodes)
                .any(|node| node.layer.names(index))
    }
}

impl Container {
    pub fn records(&self) -> &[Record] {
        match &self.data {
            Data::Struct(record) => std::slice::from_ref(record),
            Data::Enum(data) => &data.variants,
        }
    }
}
