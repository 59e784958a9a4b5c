//! Leaving room for a value, and filling it in later.

use core::{marker::PhantomData, mem::ManuallyDrop};

use super::Writer;
use crate::{BinWrite, Endian, Error, ErrorKind, Result};

/// Room for a `T`, left by [`Writer::reserve`] for [`Writer::patch`].
#[derive(Debug)]
#[must_use = "the writer cannot finish until the slot is patched"]
pub struct Slot<T> {
    hole: Hole,
    /// Whether the writer keeps the slot's bytes in memory for it.
    held: bool,
    value: PhantomData<fn(&T)>,
}

/// Room that generated code has left.
#[derive(Clone, Copy, Debug)]
pub struct Hole {
    pub(crate) position: u64,
    /// `None` for a value of varying width, which has one byte so far.
    pub(crate) len: Option<usize>,
    endian: Endian,
}

impl Writer<'_> {
    /// Writes zeros in place of a fixed-size value that is not known yet.
    pub fn reserve<T: BinWrite>(&mut self) -> Result<Slot<T>> {
        let start = self.position();
        if T::BYTE_LEN.is_none() {
            let text = "only a type with a fixed `BYTE_LEN` can be reserved";
            return Err(Error::of(ErrorKind::Unsupported, text).at(start));
        }
        #[cfg(feature = "std")]
        let held = !(self.can_seek() && self.nesting.is_top());
        #[cfg(not(feature = "std"))]
        let held = true;
        let hole = self.open_hole(T::BYTE_LEN, self.endian).map_err(|error| error.at(start))?;
        self.holds -= usize::from(!held);
        self.unpatched += 1;
        Ok(Slot { hole, held, value: PhantomData })
    }

    /// Fills a slot of this writer, in the byte order that held when it was reserved. The cursor
    /// stays where it is.
    pub fn patch<T: BinWrite>(&mut self, slot: Slot<T>, value: &T) -> Result<()> {
        let Slot { hole, held, .. } = slot;
        if held {
            self.fill_hole(hole, |writer, endian| writer.write_endian(value, endian))?;
        } else {
            let back = self.position();
            self.seek(hole.position)?;
            let written = self.write_endian(value, hole.endian);
            self.seek(back).and(written)?;
        }
        self.unpatched = self.unpatched.saturating_sub(1);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn open_hole(&mut self, len: Option<usize>, endian: Endian) -> Result<Hole> {
        let position = self.position();
        self.put_with(len.unwrap_or(1), |room| room.fill(0))?;
        self.holds += 1;
        Ok(Hole { position, len, endian })
    }

    /// Has `write` fill the hole. One of varying width moves what follows it if it must grow.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fill_hole(
        &mut self,
        hole: Hole,
        write: impl FnOnce(&mut Writer<'_>, Endian) -> Result<()>,
    ) -> Result<()> {
        match hole.len {
            Some(_) if self.provisional => {}
            Some(len) => {
                let back = self.position();
                if !self.output.revisit(hole.position) {
                    return Err(Error::of(
                        ErrorKind::Inconsistent,
                        "the slot is not in this writer",
                    ));
                }
                let written = write(self, hole.endian);
                let exact = self.position() == hole.position + len as u64;
                self.output.revisit(back);
                written?;
                if !exact {
                    return Err(wrong_length());
                }
            }
            None => return self.fill_with_number(hole, write),
        }
        self.holds = self.holds.saturating_sub(1);
        Ok(())
    }

    /// As `fill_hole`, for a few bytes that depend on nothing in the writer. Its cursor stays put.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fill_with_number(
        &mut self,
        hole: Hole,
        write: impl FnOnce(&mut Writer<'_>, Endian) -> Result<()>,
    ) -> Result<()> {
        if hole.len.is_some() && self.provisional {
            self.holds = self.holds.saturating_sub(1);
            return Ok(());
        }
        let mut encoded = [0; 32];
        // It owns nothing, and leaving out its drop lets it dissolve into registers.
        let mut scratch = ManuallyDrop::new(Writer::from_slice(&mut encoded));
        write(&mut scratch, hole.endian)?;
        let len = scratch.output.index;
        match (hole.len, len) {
            (None, 1) => {}
            (None, 2..) => self.shift(hole.position + 1, len - 1)?,
            (Some(reserved), _) if reserved == len => {}
            _ => return Err(wrong_length()),
        }
        if let Some(room) = self.output.written(hole.position, hole.position + len as u64) {
            room.copy_from_slice(&encoded[..len]);
        }
        self.holds = self.holds.saturating_sub(1);
        Ok(())
    }
}

#[cold]
fn wrong_length() -> Error {
    Error::of(ErrorKind::Inconsistent, "the value's length differs from the room reserved for it")
}
