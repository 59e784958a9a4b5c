//! A field's layers.

use proc_macro2::{TokenStream, TokenTree};
use syn::{Ident, Type};

use super::{Check, InStream, Node, Placing, Pointer, Pooled};
use crate::expr::{Amount, Code, Flag, Line, Var};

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
        placing: Box<Placing>,
    },
    Pointer(Box<Pointer>),
    Pooled(Box<Pooled>),
    /// A target that is only read. It is no inner layer, since writing knows nothing of it.
    View(Box<Node>),
    Padding {
        before: Vec<Gap>,
        after: Vec<Gap>,
    },
    /// Notes where the bytes lie, for a checksum or an expression that asks.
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
    /// A window of all that is left but so many bytes.
    Leave(Amount),
    /// A window whose size this function finds by looking ahead.
    Found(Code),
    /// A window that ends at these code units, in this encoding.
    Ended(Code, Option<(Code, bool)>),
    /// Notes the content of the transforms inside it, for a checksum.
    Decoded,
    /// The value is a `Kept`, and the inner layer its content.
    Kept,
    /// Stands directly around a value of this type, which is called `Lazy`.
    Lazy(Type, Lazy),
    /// Stands for the window of the transform inside it.
    SelfEnding,
    Transform(Code),
    Wire(Conversion),
    /// The inner layer is the first number, which may announce a wider one.
    Escape(Escape),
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
    /// A field of a run, with its width if that is a literal.
    Bits(Option<u32>),
    InStream(InStream),
    /// The enum's tag, which the field holds.
    HeldTag,
    Skip(Option<Code>),
}

/// What a `Lazy` cannot tell by itself.
pub enum Lazy {
    /// It is a target with no window. If it `is_followed`, its end is needed at once.
    Unsized { is_followed: bool },
    /// Nothing says where it lies.
    Unplaced,
    /// This attribute would have to reach its content.
    Hidden(TokenStream),
}

/// The functions of `wire`, each with whether it may fail. Without one, `TryFrom` converts.
pub struct Conversion {
    pub read: Option<(Code, bool)>,
    pub write: Option<(Code, bool)>,
}

pub struct Escape {
    /// The runtime's `Direct`.
    pub direct: TokenStream,
    /// Each value, as an `i128`, with the type that it announces. The narrowest comes first.
    pub wider: Vec<(TokenTree, Type)>,
}

pub struct Condition {
    pub code: Code,
    pub flag: Option<Flag>,
}

#[expect(clippy::large_enum_variant, reason = "there is at most one for each field")]
pub enum Presence {
    When(Condition),
    Prefix(Type),
    /// This function finds it by looking ahead.
    Ahead(Code),
    /// `rest`.
    Trailing,
    /// Present in every version that has the field.
    Always,
}

pub struct Gap {
    pub amount: Amount,
    pub aligns: bool,
    pub in_bits: bool,
    pub fill: Option<Code>,
}

pub enum Extent {
    Prefix(Type),
    Count(Amount),
    /// A code unit, as a `Num`, and whether it is optional.
    Unit(Amount, bool),
    Terminator(Code),
    Until(Code),
    WhileValid(Trial),
    Rest,
    /// The rest of a bit stream, but for its padding.
    Bits,
    Padded(Code),
}

/// What ends a `while_valid` list.
pub struct Trial {
    /// Says which errors do.
    pub accepts: Option<Box<Code>>,
    /// Says whether an item lies ahead.
    pub ahead: Option<Box<Code>>,
    /// Says whether an item is the last.
    pub until: Option<Code>,
}

pub struct TagFrom {
    /// The expression as it stands.
    pub value: Code,
    /// The same widened, which is used if it is arithmetic.
    pub amount: Amount,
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
            Self::Pooled(pooled) => Some(&pooled.offset),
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
            Self::Pooled(pooled) => Some(&mut pooled.offset),
            _ => None,
        }
    }

    /// How it fills in a variable.
    pub fn line(&self) -> Option<&Line> {
        self.describer()?.line(self.solves()?)
    }

    pub fn flag(&self) -> Option<&Flag> {
        self.condition()?.flag.as_ref()
    }

    pub fn uses(&self, var: &Var) -> bool {
        !matches!(self, Self::View(_)) && self.codes().iter().any(|code| var.is_in(code))
    }

    /// Whether it has a target to lay out.
    pub fn points(&self) -> bool {
        matches!(self, Self::At { .. } | Self::Pointer(_))
    }

    /// Whether its value is an `Option`, and the inner layer the content of that.
    pub fn is_option(&self) -> bool {
        match self {
            Self::Pointer(pointer) => pointer.null.is_some(),
            Self::Pooled(pooled) => pooled.null.is_some(),
            _ => matches!(self, Self::Optional(_) | Self::At { null: Some(_), .. }),
        }
    }

    /// The variable that this layer fills in.
    pub fn solves(&self) -> Option<usize> {
        self.describer()?.solves
    }

    /// Whether what is inside it cannot take the bytes after it.
    pub fn is_window(&self) -> bool {
        matches!(
            self,
            Self::Size { .. }
                | Self::SizePrefix(_)
                | Self::Leave(_)
                | Self::Found(_)
                | Self::Ended(..)
                | Self::SelfEnding
        )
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
            Self::Found(code) | Self::Optional(Presence::Ahead(code)) => codes.push(code),
            Self::Leave(amount) => codes.push(&amount.code),
            Self::Ended(_, encoding) => codes.extend(encoding.iter().map(|encoding| &encoding.0)),
            Self::Wire(Conversion { read, write }) => {
                codes.extend(read.iter().chain(write).map(|function| &function.0))
            }
            Self::When { default, .. } => codes.push(default),
            Self::InStream(InStream::Number(_, Amount { code, .. }) | InStream::Order(code, _)) => {
                codes.push(code)
            }
            Self::Versioned { condition, default } => {
                codes.extend(default.iter().chain([condition]))
            }
            Self::At { null, placing, .. } => {
                codes.extend(null.iter().map(|null| &null.code).chain(placing.codes()))
            }
            Self::Pointer(own) => codes.extend(
                own.base
                    .iter()
                    .chain(&own.null)
                    .map(|amount| &amount.code)
                    .chain(own.placing.codes()),
            ),
            Self::Pooled(own) => codes.extend(
                own.null
                    .iter()
                    .map(|null| &null.code)
                    .chain([&own.pool])
                    .chain(own.placing.codes()),
            ),
            Self::View(target) => {
                codes.extend(target.all().into_iter().flat_map(|node| node.layer.codes()))
            }
            Self::Padding { before, after } => {
                codes.extend(before.iter().chain(after).flat_map(Gap::codes))
            }
            Self::Check(checks) => codes.extend(checks.iter().map(|check| &check.condition)),
            Self::Size { pad: code, .. } | Self::Skip(code) => codes.extend(code),
            Self::List(extent) | Self::Fill(extent) => codes.extend(extent.codes()),
            Self::Sequence { extent, encoding } => {
                codes.extend(
                    extent.codes().into_iter().chain(encoding.iter().map(|encoding| &encoding.0)),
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
    /// Its expressions, other than a count.
    fn codes(&self) -> Vec<&Code> {
        match self {
            Self::Unit(Amount { code, .. }, _)
            | Self::Terminator(code)
            | Self::Until(code)
            | Self::Padded(code) => vec![code],
            Self::WhileValid(own) => {
                own.accepts.iter().chain(&own.ahead).map(|code| &**code).chain(&own.until).collect()
            }
            Self::Prefix(_) | Self::Count(_) | Self::Rest | Self::Bits => Vec::new(),
        }
    }
}
