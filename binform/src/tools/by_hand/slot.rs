//! Leaving room for a value by hand.

use core::marker::PhantomData;

use crate::{BinWrite, Error, ErrorKind, Result, Writer, cursor::writer::Hole};

/// Room for a `T`, left by [`Writer::reserve`] for [`Writer::patch`].
#[derive(Debug)]
#[must_use = "the writer cannot finish until the slot is patched"]
pub struct Slot<T> {
    hole: Hole,
    /// Whether the writer keeps the slot's bytes in memory for it.
    held: bool,
    value: PhantomData<fn(&T)>,
}

impl Writer<'_> {
    /// Writes zeros in place of a fixed-size value that is not known yet.
    pub fn reserve<T: BinWrite>(&mut self) -> Result<Slot<T>> {
        let start = self.position();
        let Some(len) = T::BYTE_LEN else {
            let text = "only a type with a fixed `BYTE_LEN` can be reserved";
            return Err(Error::of(ErrorKind::Unsupported, text).at(start));
        };
        #[cfg(feature = "std")]
        let held = !(self.can_seek() && self.nesting.is_top());
        #[cfg(not(feature = "std"))]
        let held = true;
        let hole = self.open_hole(len, false, self.endian).map_err(|error| error.at(start))?;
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
}
