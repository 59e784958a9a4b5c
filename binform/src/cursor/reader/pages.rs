//! The parts of a seekable stream that were read lately, so that offsets do not read them again.

use std::{
    io::{self, Read, SeekFrom},
    vec::Vec,
};

const PAGE: usize = 4 << 10;
/// A page has its place in one set, and takes the slot there that was used longest ago.
const SETS: usize = 512;
const WAYS: usize = 4;
/// The most pages that one call to the stream reads.
const LONGEST_RUN: u64 = 16;

/// Reads a stream at any position, and seeks only when it must.
pub(super) struct Seeker<R> {
    seek: fn(&mut R, SeekFrom) -> io::Result<u64>,
    /// Where the stream stood when the reader was made. Positions count from there.
    start: u64,
    pub(super) len: u64,
    /// Where it stands, unless an error has made that unsure.
    position: Option<u64>,
}

impl<R: Read> Seeker<R> {
    pub(super) fn new(seek: fn(&mut R, SeekFrom) -> io::Result<u64>, start: u64, len: u64) -> Self {
        Self { seek, start, len, position: Some(0) }
    }

    pub(super) fn go_to(&mut self, stream: &mut R, position: u64) -> io::Result<()> {
        if self.position.take() != Some(position) {
            (self.seek)(stream, SeekFrom::Start(self.start.saturating_add(position)))?;
        }
        Ok(())
    }

    pub(super) fn read(
        &mut self,
        stream: &mut R,
        position: u64,
        room: &mut [u8],
    ) -> io::Result<usize> {
        self.go_to(stream, position)?;
        let count = stream.read(room)?.min(room.len());
        self.position = Some(position + count as u64);
        Ok(count)
    }
}

struct Slot {
    number: u64,
    len: usize,
    used_at: u64,
    /// Elsewhere while the page is the stream's buffer.
    bytes: Vec<u8>,
}

pub(super) struct Pages {
    /// Indices into `slots`, or one beyond all.
    sets: Vec<[u16; WAYS]>,
    slots: Vec<Slot>,
    clock: u64,
    run: Vec<u8>,
}

impl Pages {
    pub(super) fn new() -> Self {
        let sets = std::vec![[u16::MAX; WAYS]; SETS];
        Self { sets, slots: Vec::new(), clock: 0, run: Vec::new() }
    }

    #[inline]
    pub(super) fn bytes(&mut self, slot: usize) -> &mut Vec<u8> {
        &mut self.slots[slot].bytes
    }

    /// The slot that holds `position`, and how far into it that is.
    #[inline]
    pub(super) fn find(&mut self, position: u64) -> Option<(usize, usize)> {
        let (slot, index) = (self.slot_of(position / PAGE as u64)?, position as usize % PAGE);
        self.clock += 1;
        self.slots[slot].used_at = self.clock;
        (index < self.slots[slot].len).then_some((slot, index))
    }

    #[inline]
    fn slot_of(&self, number: u64) -> Option<usize> {
        let holds = |slot: &usize| self.slots.get(*slot).is_some_and(|slot| slot.number == number);
        self.sets[number as usize % SETS].iter().map(|&slot| usize::from(slot)).find(holds)
    }

    /// Fills `room` as far as it can with at most one load.
    pub(super) fn read<R: Read>(
        &mut self,
        file: &mut Seeker<R>,
        stream: &mut R,
        position: u64,
        room: &mut [u8],
    ) -> io::Result<usize> {
        let number = position / PAGE as u64;
        if self.slot_of(number).is_none() {
            self.load(file, stream, number)?;
        }
        let mut count = 0;
        while count < room.len()
            && let Some((slot, index)) = self.find(position + count as u64)
        {
            let bytes = &self.slots[slot].bytes[index..];
            let len = bytes.len().min(room.len() - count);
            room[count..count + len].copy_from_slice(&bytes[..len]);
            count += len;
        }
        Ok(count)
    }

    /// Reads the page `first`, and as many in all as are at hand directly before it.
    fn load<R: Read>(
        &mut self,
        file: &mut Seeker<R>,
        stream: &mut R,
        first: u64,
    ) -> io::Result<()> {
        let is_held = |number: u64| self.slot_of(number).is_some();
        let behind = (1..=LONGEST_RUN.min(first)).take_while(|back| is_held(first - back)).count();
        let count = (first..).take(behind.max(1)).take_while(|&number| !is_held(number)).count();
        let start = first * PAGE as u64;
        let len = (file.len - start).min((count * PAGE) as u64) as usize;
        let mut run = core::mem::take(&mut self.run);
        run.resize(len.max(run.len()), 0);
        let mut filled = 0;
        while filled < len {
            match file.read(stream, start + filled as u64, &mut run[filled..len]) {
                Ok(0) => break,
                Ok(count) => filled += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        for (number, bytes) in (first..).zip(run[..filled].chunks(PAGE)) {
            self.store(number, bytes);
        }
        self.run = run;
        Ok(())
    }

    fn store(&mut self, number: u64, bytes: &[u8]) {
        let set = &mut self.sets[number as usize % SETS];
        let age = |slot: &&mut u16| self.slots.get(usize::from(**slot)).map(|slot| slot.used_at);
        let Some(oldest) = set.iter_mut().min_by_key(age) else { return };
        let page = Slot { number, len: bytes.len(), used_at: self.clock, bytes: bytes.to_vec() };
        match self.slots.get_mut(usize::from(*oldest)) {
            Some(slot) => *slot = page,
            None => {
                *oldest = self.slots.len() as u16;
                self.slots.push(page);
            }
        }
    }
}
