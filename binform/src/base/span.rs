//! Stretches of an input that outlive its reader.

use core::ops::Range;
use std::{
    fs::{File, Metadata},
    io,
    path::{Path, PathBuf},
    sync::Arc,
    time::SystemTime,
    vec,
    vec::Vec,
};

use super::blob::{Blob, Part, in_blocks};
use crate::{Error, Result};

/// What a change to a file's content shows in.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Stamp(u64, Option<SystemTime>);

impl Stamp {
    pub(crate) fn of(about: &Metadata) -> Self {
        Self(about.len(), about.modified().ok())
    }
}

/// Where the bytes of spans are.
pub struct Backing(Place);

enum Place {
    /// With the position of the first.
    Memory(Vec<u8>, u64),
    File(Handle, Stamp, PathBuf),
}

impl Backing {
    pub(crate) fn file(file: File, stamp: Stamp, path: PathBuf) -> Arc<Self> {
        Arc::new(Self(Place::File(Handle::new(file), stamp, path)))
    }
}

/// Bytes of an input, at the positions that they have there.
#[derive(Clone)]
pub struct Span {
    pub(crate) backing: Arc<Backing>,
    pub(crate) start: u64,
    pub(crate) end: u64,
}

impl Span {
    pub(crate) fn holding(bytes: Vec<u8>, start: u64) -> Self {
        let end = start + bytes.len() as u64;
        Self { backing: Arc::new(Backing(Place::Memory(bytes, start))), start, end }
    }

    pub(crate) fn len(&self) -> u64 {
        self.end - self.start
    }

    /// Other bytes of the same input.
    pub(crate) fn with(&self, Range { start, end }: Range<u64>) -> Self {
        Self { backing: self.backing.clone(), start, end }
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        match &self.backing.0 {
            Place::File(.., path) => Some(path),
            Place::Memory(..) => None,
        }
    }

    /// Fails if the file is no longer what was read.
    pub(crate) fn check(&self) -> io::Result<()> {
        match &self.backing.0 {
            Place::File(handle, stamp, _) if Stamp::of(&handle.file.metadata()?) != *stamp => {
                Err(changed())
            }
            _ => Ok(()),
        }
    }

    /// Fills `room` with the bytes that lie `skip` bytes in.
    pub(crate) fn read(&self, skip: u64, room: &mut [u8]) -> io::Result<()> {
        let position = self.start + skip;
        match &self.backing.0 {
            Place::Memory(bytes, first) => {
                let bytes = bytes.get(position.wrapping_sub(*first) as usize..);
                let bytes = bytes.and_then(|bytes| bytes.get(..room.len()));
                room.copy_from_slice(bytes.ok_or(io::ErrorKind::UnexpectedEof)?);
                Ok(())
            }
            // Asking afterwards also finds a change that came during the read.
            Place::File(handle, ..) => {
                let outcome = handle.read(position, room);
                self.check().and(outcome)
            }
        }
    }

    pub(crate) fn each_block(&self, each: &mut dyn FnMut(&[u8]) -> Result<()>) -> Result<()> {
        in_blocks(0..self.len(), &mut |skip, block| {
            self.read(skip, block).map_err(Error::from).and_then(|()| each(block))
        })
    }

    /// Whether the two are of one input.
    pub(crate) fn is_beside(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.backing, &other.backing)
    }

    pub(crate) fn into_blob(self) -> Blob {
        Blob::of(vec![Part::Span(self)])
    }
}

#[cold]
fn changed() -> io::Error {
    io::Error::other("the file that holds the value has changed since it was read")
}

/// A file that is read at any position, and whose own cursor stays.
struct Handle {
    file: File,
    #[cfg(not(unix))]
    turn: std::sync::Mutex<()>,
}

impl Handle {
    fn new(file: File) -> Self {
        Self {
            file,
            #[cfg(not(unix))]
            turn: std::sync::Mutex::new(()),
        }
    }

    #[cfg(unix)]
    fn read(&self, position: u64, room: &mut [u8]) -> io::Result<()> {
        std::os::unix::fs::FileExt::read_exact_at(&self.file, room, position)
    }

    #[cfg(not(unix))]
    fn read(&self, position: u64, room: &mut [u8]) -> io::Result<()> {
        use std::io::{Read, Seek, SeekFrom};

        let (_turn, mut file) = (self.turn.lock(), &self.file);
        let back = file.stream_position()?;
        let outcome = file.seek(SeekFrom::Start(position)).and_then(|_| file.read_exact(room));
        file.seek(SeekFrom::Start(back)).and(outcome)
    }
}
