//! What the value of an attribute must be. Both derives pass it through the same function.

use super::{ReadsValue, Way, WritesValue};
use crate::{ReadCodec, WriteCodec, layer::magic::Magic};

#[inline]
pub const fn magic<T: Magic>(value: &T) -> &T {
    value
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
