//! The flag that marks the last item of a list.

/// Gives the flag `last` in the last item and the opposite in all others. Says if that changed any.
#[inline]
pub fn flag_last<'a, T: 'a>(
    items: impl ExactSizeIterator<Item = &'a mut T>,
    last: bool,
    mut flag: impl FnMut(&mut T) -> &mut bool,
) -> bool {
    let len = items.len();
    items.enumerate().fold(false, |changed, (index, item)| {
        let value = (index + 1 == len) == last;
        changed | (core::mem::replace(flag(item), value) != value)
    })
}
