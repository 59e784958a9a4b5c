//! Reading lists and blobs.

#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, boxed::Box, vec::Vec};

#[cfg(feature = "alloc")]
use super::no_code_unit;
use crate::{
    BinRead, Endian, ReadSequence, Reader, Result, Source, base::end::End,
    layer::terminator::measure,
};
#[cfg(feature = "alloc")]
use crate::{
    cursor::reader::{items, memory::is_large},
    traits::{bulk, long},
    types::read_sequence,
};

#[cfg(feature = "alloc")]
impl<'de, T: BinRead<'de>> ReadSequence<'de> for Vec<T> {
    #[inline]
    fn __read_seq_bits<S: Source>(
        reader: &mut Reader<'de, S>,
        endian: Endian,
        end: End,
        text: crate::base::encoding::Text,
    ) -> Result<Self> {
        crate::layer::bit_stream::sequence::read_items(reader, endian, end, text)
    }

    read_sequence!(|reader, endian, end, _| {
        if const { T::__READ_SHAPE.stride() > 0 } {
            return read_fixed(reader, endian, end);
        }
        if let End::Unit { .. } = end {
            return Err(no_code_unit());
        }
        let mut items = Vec::new();
        if const {
            T::__READ_SHAPE.is_simple()
                && T::__READ_SHAPE.fixed_len().is_none()
                && S::LENDS
                && !S::TRACES
                && !is_large::<T>()
        } {
            bulk::read_simple(reader, endian, end, &mut items)?;
        }
        let result = if const { T::__READ_SHAPE.is_long() && !S::TRACES && !is_large::<T>() } {
            long::read_items(reader, endian, end, size_of::<T>(), &mut items)
        } else {
            items::read_items(
                reader,
                Some(end),
                &mut items,
                #[inline]
                |r| T::__read(r, endian),
                |_| false,
            )
        };
        match result {
            Ok(()) => Ok(items),
            Err(error) => Err(error),
        }
    });
}

/// How many items of `stride` bytes there are, if that is known, and the length of their terminator.
#[inline]
pub(super) fn count_fixed<S: Source>(
    reader: &mut Reader<'_, S>,
    endian: Endian,
    end: End,
    stride: usize,
) -> Result<(Option<u64>, usize)> {
    let room = (!reader.window.is_open()).then(|| reader.window.end - reader.position());
    Ok(match (end, room) {
        (End::Count(count), _) => (Some(count), 0),
        (End::Unit { .. }, _) => {
            let span = measure(reader, end, stride, endian)?;
            (Some((span.len / stride) as u64), span.trailer)
        }
        (End::Padded(_), Some(room)) => (Some(room / stride as u64), 0),
        (End::Rest, Some(room)) => (Some(room.div_ceil(stride as u64)), 0),
        (End::Rest | End::Padded(_), None) => (None, 0),
    })
}

/// Shows an inspection a list of numbers as one value.
#[inline]
pub(super) fn note_list<'de, T: BinRead<'de>, S: Source>(
    reader: &mut Reader<'de, S>,
    count: Option<u64>,
    endian: Endian,
) {
    if S::TRACES {
        let ty = if T::__READ_SHAPE.is_byte() { "[u8]" } else { core::any::type_name::<T>() };
        let at_hand = reader.available().len().checked_div(T::__READ_SHAPE.stride()).unwrap_or(0);
        reader.note_numbers(ty, count.unwrap_or(u64::MAX).min(at_hand as u64) as usize, endian);
    }
}

#[cfg(feature = "alloc")]
#[inline]
fn read_fixed<'de, T: BinRead<'de>, S: Source>(
    reader: &mut Reader<'de, S>,
    endian: Endian,
    end: End,
) -> Result<Vec<T>> {
    let stride = const { T::__READ_SHAPE.stride() };
    let (count, trailer) = count_fixed(reader, endian, end, stride)?;
    let searched_to =
        reader.position().saturating_add(count.unwrap_or(0).saturating_mul(stride as u64));
    let mut items = Vec::new();
    // An inspection shows a list of numbers as one value, and other items one by one.
    let stays_off_stack = const { T::__EXTENDS_IN_PLACE } && !reader.has_stack_for::<T>();
    if !S::TRACES || const { T::__READ_SHAPE.is_number() } || stays_off_stack {
        note_list::<T, S>(reader, count, endian);
        if const { T::__READ_SHAPE.is_byte() }
            && let Some(count) = count
        {
            let enough = count <= reader.available().len() as u64;
            if S::DECODED && enough {
                reader.build(count as usize)?;
            }
            items.reserve_exact(if enough { count as usize } else { 0 });
            reader.drain(
                count,
                #[inline]
                |bytes| T::__extend(&mut items, bytes, endian),
            )?;
        } else {
            bulk::read_many(reader, endian, count.unwrap_or(u64::MAX), &mut items)?;
        }
    }
    let done = match count {
        Some(count) => items.len() as u64 == count,
        None => reader.is_at_end()?,
    };
    if !done && stays_off_stack {
        return Err(reader.shortage(stride as u64).in_item(items.len(), reader.position()));
    } else if !done {
        let end = Some(count.map_or(End::Rest, End::Count));
        let result = items::read_items(
            reader,
            end,
            &mut items,
            #[inline]
            |r| T::__read(r, endian),
            |_| false,
        );
        if result.is_err() && trailer > 0 {
            // Moving over what was searched makes an `#[untagged]` enum pay for the search.
            reader.consume((searched_to - reader.position()) as usize);
        }
        result?;
    }
    reader.consume(trailer);
    Ok(items)
}

impl<'de: 'a, 'a> ReadSequence<'de> for &'a [u8] {
    // Only the caller knows the kind of end, and the two common kinds cost less than a call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __read_seq<S: Source>(
        reader: &mut Reader<'de, S>,
        endian: Endian,
        end: End,
        _: crate::base::encoding::Text,
    ) -> Result<Self> {
        let at_hand = reader.available().len() as u64;
        let len = match end {
            End::Count(count) => count,
            End::Rest => reader.window.end - reader.position(),
            _ => u64::MAX,
        };
        if cfg!(feature = "alloc") && !S::TRACES && len <= at_hand {
            return reader.lend(len as usize);
        }
        lend_measured(reader, endian, end)
    }
}

#[inline]
fn lend_measured<'de, S: Source>(
    reader: &mut Reader<'de, S>,
    endian: Endian,
    end: End,
) -> Result<&'de [u8]> {
    let span = measure(reader, end, 1, endian)?;
    reader.note_numbers("[u8]", span.len, endian);
    Ok(&reader.lend(span.len + span.trailer)?[..span.len])
}

#[cfg(feature = "alloc")]
impl<'de: 'a, 'a> ReadSequence<'de> for Cow<'a, [u8]> {
    read_sequence!(|reader, endian, end, text| {
        if S::LENDS {
            <&[u8]>::__read_seq(reader, endian, end, text).map(Cow::Borrowed)
        } else {
            Vec::__read_seq(reader, endian, end, text).map(Cow::Owned)
        }
    });
}

#[cfg(feature = "alloc")]
crate::traits::sequence::read_as! {
    [T: BinRead<'de>] Box<[T]> => Vec<T>;
    [T: BinRead<'de>] alloc::rc::Rc<[T]> => Vec<T>;
}

#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
crate::traits::sequence::read_as!([T: BinRead<'de>] alloc::sync::Arc<[T]> => Vec<T>;);
