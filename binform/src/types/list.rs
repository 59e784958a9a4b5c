//! Lists and blobs whose items have no attributes.

#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, boxed::Box, vec::Vec};

#[cfg(feature = "alloc")]
use crate::{
    BinRead,
    layer::bulk,
    sequence::{Collect, write_as},
};
use crate::{
    BinWrite, Encoding, Endian, Error, ErrorKind, ReadSequence, Reader, Result, Source,
    WriteSequence, Writer,
    layer::{
        End, list,
        terminator::{Terminator, holds_terminator, measure},
        window,
    },
    sequence::{Items, Sealed, fills_window},
    text::Text,
};

#[cfg(feature = "alloc")]
impl<'de, T: BinRead<'de>> ReadSequence<'de> for Vec<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __read_seq<S: Source>(
        reader: &mut Reader<'de, S>,
        endian: Endian,
        end: End,
        _: Text,
    ) -> Result<Self> {
        let mut items = Vec::new();
        if const { T::__READ_SHAPE.stride() > 0 } {
            return read_fixed(reader, endian, end);
        }
        if let End::Unit { .. } = end {
            return Err(no_code_unit());
        }
        list::read_items(
            reader,
            Some(end),
            &mut items,
            #[inline]
            |r| T::__read(r, endian),
            |_| false,
        )?;
        Ok(items)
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
    let room = (!reader.window.is_open()).then(|| reader.window.end - reader.position());
    let (count, trailer) = match (end, room) {
        (End::Count(count), _) => (Some(count), 0),
        (End::Unit { .. }, _) => {
            let span = measure(reader, end, stride, endian)?;
            (Some((span.len / stride) as u64), span.trailer)
        }
        (End::Padded(_), Some(room)) => (Some(room / stride as u64), 0),
        (End::Rest, Some(room)) => (Some(room.div_ceil(stride as u64)), 0),
        (End::Rest | End::Padded(_), None) => (None, 0),
    };
    let searched_to =
        reader.position().saturating_add(count.unwrap_or(0).saturating_mul(stride as u64));
    let mut items = Vec::new();
    // An inspection shows a list of numbers as one value, and other items one by one.
    if !S::TRACES || const { T::__READ_SHAPE.is_number() } {
        if S::TRACES {
            let ty = if const { T::__READ_SHAPE.is_byte() } {
                "[u8]"
            } else {
                core::any::type_name::<T>()
            };
            let at_hand = (reader.available().len() / stride) as u64;
            reader.note_numbers(ty, count.unwrap_or(at_hand).min(at_hand) as usize, endian);
        }
        if const { T::__READ_SHAPE.is_byte() }
            && let Some(count) = count
        {
            let enough = count <= reader.available().len() as u64;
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
    if !done {
        let end = Some(count.map_or(End::Rest, End::Count));
        let result = list::read_items(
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

#[cold]
fn no_code_unit() -> Error {
    let text = "`#[nul_terminated]` needs items of a fixed size; use `#[terminator]` or `#[until]`";
    Error::of(ErrorKind::Unsupported, text)
}

impl<T> Sealed for [T] {}

impl<T: BinWrite> WriteSequence for [T] {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __count(&self, _: Encoding) -> Result<u64> {
        Ok(self.len() as u64)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __write_seq(
        &self,
        writer: &mut Writer<'_>,
        endian: Endian,
        end: End,
        _: Encoding,
    ) -> Result<()> {
        if const { T::__WRITE_SHAPE.stride() == 0 } {
            return match end {
                End::Unit { .. } => Err(no_code_unit()),
                _ => list::write_list(
                    self,
                    writer,
                    end,
                    #[inline]
                    |item, writer| item.__write(writer, endian),
                ),
            };
        }
        let width = const { T::__WRITE_SHAPE.stride() };
        if let End::Unit { value, optional } = end {
            return write_terminated(self, writer, Terminator { value, width, endian }, optional);
        }
        T::__write_slice(self, writer, endian)?;
        match end {
            End::Rest => window::take_the_rest(writer, 0),
            End::Padded(_) => window::take_the_rest(writer, width as u64 - 1),
            End::Count(_) | End::Unit { .. } => {}
        }
        Ok(())
    }

    #[inline]
    fn __seq_hint(&self, depth: u8) -> usize {
        match T::BYTE_LEN {
            Some(len) => self.len().saturating_mul(len),
            None => list::sample(self, depth, T::__size_hint),
        }
    }
}

fn write_terminated<T: BinWrite>(
    items: &[T],
    writer: &mut Writer<'_>,
    terminator: Terminator,
    optional: bool,
) -> Result<()> {
    let start = writer.position();
    writer.holds += 1;
    T::__write_slice(items, writer, terminator.endian)?;
    writer.holds -= 1;
    let end = writer.position();
    match writer.output.written(start, end).and_then(
        #[inline]
        |bytes| terminator.find(bytes),
    ) {
        Some(offset) => Err(holds_terminator(terminator.value, offset)),
        None => terminator.write(writer, optional),
    }
}

impl<'de: 'a, 'a> ReadSequence<'de> for &'a [u8] {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __read_seq<S: Source>(
        reader: &mut Reader<'de, S>,
        endian: Endian,
        end: End,
        _: Text,
    ) -> Result<Self> {
        let span = measure(reader, end, 1, endian)?;
        reader.note_numbers("[u8]", span.len, endian);
        Ok(&reader.lend(span.len + span.trailer)?[..span.len])
    }
}

impl<T> Items for &[T] {
    type Item = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn items(&self) -> &[T] {
        self
    }
}

impl<T, const N: usize> Items for [T; N] {
    type Item = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn items(&self) -> &[T] {
        self
    }
}

/// For an alias of an array in a window, which the derive takes for a list.
#[cfg(feature = "alloc")]
impl<T, const N: usize> Collect for [T; N] {
    type Item = T;

    fn collect(items: Vec<T>) -> Result<Self> {
        items.try_into().map_err(|items: Vec<T>| {
            let kind =
                if items.len() < N { ErrorKind::WindowEnd } else { ErrorKind::TrailingBytes };
            Error::new(kind, format_args!("found {} items for an array of {N}", items.len()))
        })
    }
}

fills_window!(['a, T] &'a [T]);

#[cfg(feature = "alloc")]
impl<'de: 'a, 'a> ReadSequence<'de> for Cow<'a, [u8]> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __read_seq<S: Source>(
        reader: &mut Reader<'de, S>,
        endian: Endian,
        end: End,
        text: Text,
    ) -> Result<Self> {
        if S::LENDS {
            <&[u8]>::__read_seq(reader, endian, end, text).map(Cow::Borrowed)
        } else {
            Vec::__read_seq(reader, endian, end, text).map(Cow::Owned)
        }
    }
}

#[cfg(feature = "alloc")]
impl<'de, T: BinRead<'de>> ReadSequence<'de> for Box<[T]> {
    #[inline]
    fn __read_seq<S: Source>(
        reader: &mut Reader<'de, S>,
        endian: Endian,
        end: End,
        text: Text,
    ) -> Result<Self> {
        Vec::__read_seq(reader, endian, end, text).map(Vec::into_boxed_slice)
    }
}

#[cfg(feature = "alloc")]
macro_rules! owned_lists {
    ($([$($generics:tt)*] $ty:ty;)*) => {$(
        impl<$($generics)*> Sealed for $ty {}

        impl<$($generics)*> Items for $ty {
            type Item = T;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn items(&self) -> &[T] {
                self
            }
        }

        impl<$($generics)*> Collect for $ty {
            type Item = T;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn collect(items: Vec<T>) -> Result<Self> {
                Ok(items.into())
            }
        }
    )*};
}

#[cfg(feature = "alloc")]
owned_lists! {
    [T] Vec<T>;
    [T] Box<[T]>;
    [T: Clone] Cow<'_, [T]>;
}

#[cfg(feature = "alloc")]
write_as! {
    [T: BinWrite] Vec<T> => |self| self.items();
    [T: BinWrite] Box<[T]> => |self| self.items();
    [T: BinWrite + Clone] Cow<'_, [T]> => |self| self.items();
}

#[cfg(feature = "alloc")]
fills_window!([T] Vec<T>; ['a, T] &'a Vec<T>; [T] Box<[T]>; ['a, T: Clone] Cow<'a, [T]>);
