//! What the value of an attribute must be. Both derives pass it through the same function.

use super::{ReadsValue, Way, WritesValue};
use crate::{
    Integer, ReadCodec, Result, WriteCodec,
    checksum::Checksum,
    layer::{auto::Unknown, magic::Magic, variant::convert_tag},
};

/// By their own names, these would be needlessly qualified in the user's code.
pub type Flag = bool;
pub type Byte = u8;

#[inline]
pub const fn magic<T: Magic>(value: &T) -> &T {
    value
}

#[inline]
pub fn condition<T: Condition>(value: T) -> bool {
    value.holds()
}

#[diagnostic::on_unimplemented(
    message = "a condition is a `bool`, but this is `{Self}`",
    label = "compare it, as in `flags != 0`, or ask of it, as in `name.is_some()`"
)]
pub trait Condition: Integer {
    fn holds(self) -> bool;
}

#[diagnostic::do_not_recommend]
impl Condition for bool {
    #[inline]
    fn holds(self) -> bool {
        self
    }
}

/// For `#[endian]` and `#[encoding]`.
#[inline]
pub fn convert<To, T: Chooses<To>>(value: T) -> To {
    value.choice()
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` does not convert to `{To}`",
    label = "choose a variant of `{To}` with `if` or `match`, or implement `From<{Self}>` for it"
)]
pub trait Chooses<To> {
    fn choice(self) -> To;
}

#[diagnostic::do_not_recommend]
impl<To, T: Into<To>> Chooses<To> for T {
    #[inline]
    fn choice(self) -> To {
        self.into()
    }
}

/// For `#[tag_from]`.
#[inline]
pub fn tag<T: Tags<Tag>, Tag>(value: &T) -> Result<Tag> {
    value.tag()
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` does not convert to the enum's tag, which is `{Tag}`",
    label = "name a value of the enum's `#[tag_type]`, or one that is `Clone` and converts with `TryFrom`"
)]
pub trait Tags<Tag> {
    fn tag(&self) -> Result<Tag>;
}

#[diagnostic::do_not_recommend]
impl<T: Clone, Tag: TryFrom<T>> Tags<Tag> for T {
    #[inline]
    fn tag(&self) -> Result<Tag> {
        convert_tag(self)
    }
}

/// The same for an `#[auto]` field, which the writer also converts the other way.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not convert to and from the enum's tag, which is `{Tag}`",
    label = "make this a `{Tag}`, or give it `Clone` and `TryFrom` in both directions",
    note = "to be filled in, the tag needs `Clone` and `PartialEq` as well"
)]
pub trait AutoTag<Way, Tag> {
    fn tag(&self) -> Result<Tag>;

    /// Says whether that changed it, which reading never does.
    fn set(&mut self, _: &mut Unknown, _name: &'static str, _: &Tag) -> Result<bool> {
        Ok(false)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Tags<Tag>, Tag> AutoTag<Way<ReadsValue>, Tag> for T {
    #[inline]
    fn tag(&self) -> Result<Tag> {
        Tags::tag(self)
    }
}

#[diagnostic::do_not_recommend]
impl<T, Tag> AutoTag<Way<WritesValue>, Tag> for T
where
    T: Clone + TryFrom<Tag>,
    Tag: Clone + PartialEq + TryFrom<T>,
{
    #[inline]
    fn tag(&self) -> Result<Tag> {
        Tags::tag(self)
    }

    #[inline]
    fn set(&mut self, state: &mut Unknown, name: &'static str, tag: &Tag) -> Result<bool> {
        state.set_tag(self, name, tag)
    }
}

#[cfg(feature = "alloc")]
#[inline]
pub fn transform<T: crate::transform::Transform>(value: &T) -> &T {
    value
}

#[cfg(feature = "alloc")]
#[inline]
pub fn self_ending<T: crate::transform::SelfEnding>(value: &T) -> &T {
    value
}

#[inline]
pub fn codec<Way, T, C: Codec<Way, T>>(codec: &mut C) -> &mut C {
    codec
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a codec for `{T}`",
    label = "needs `binform::ReadCodec` to derive `BinRead`, and `WriteCodec` to derive `BinWrite`",
    note = "for the items of a list, write `#[each(with(...))]`"
)]
pub trait Codec<Way, T> {}

#[diagnostic::do_not_recommend]
impl<'de, T, C: ReadCodec<'de, T>> Codec<Way<ReadsValue>, T> for C {}

#[diagnostic::do_not_recommend]
impl<T, C: WriteCodec<T>> Codec<Way<WritesValue>, T> for C {}

/// For `#[wire]` without a function.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no conversion to and from `{Wire}`",
    label = "needs `From` or `TryFrom` in each direction that is derived, and `Clone` for writing",
    note = "or give the conversions, as in `#[wire({Wire}, read = f, write = g)]`"
)]
pub trait Converts<Way, Wire> {
    const OK: () = ();
}

#[diagnostic::do_not_recommend]
impl<T: TryFrom<Wire>, Wire> Converts<Way<ReadsValue>, Wire> for T {}

#[diagnostic::do_not_recommend]
impl<T: Clone + TryInto<Wire>, Wire> Converts<Way<WritesValue>, Wire> for T {}

/// For a field of type `T` that holds the checksum.
#[inline]
pub fn sum<Way, T: HoldsSum<Way, C::Value>, C: Checksum>(_: &C) {}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot hold this checksum, which is a `{Value}`",
    label = "make the field a `{Value}`, or a type that converts to and from it"
)]
pub trait HoldsSum<Way, Value> {}

#[diagnostic::do_not_recommend]
impl<T: Clone + TryInto<Value>, Value> HoldsSum<Way<ReadsValue>, Value> for T {}

#[diagnostic::do_not_recommend]
impl<T: TryFrom<Value>, Value> HoldsSum<Way<WritesValue>, Value> for T {}
