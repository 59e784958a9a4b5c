//! A declaration after lowering: all that the emitters need, and nothing left to check.

mod layer;

use proc_macro2::TokenStream;
use syn::{Generics, Ident, Member, Path, Type, WherePredicate};

pub use self::layer::{Condition, Extent, Gap, Layer, Node, Presence, TagFrom};
use crate::{
    expr::{Amount, Code},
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

impl Tag {
    pub fn pattern(&self) -> Option<&TokenStream> {
        match self {
            Self::One { pattern, .. } | Self::Several(pattern) => Some(pattern),
            Self::Other => None,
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
