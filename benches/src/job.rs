//! One piece of work on one input, and the ways to make a contestant for it.
//!
//! A writer's input is what the same library reads from the job's bytes, so each library writes
//! its own types and all must arrive back at the same bytes.

use std::cell::RefCell;
use std::fmt::Debug;
use std::fs;
use std::path::Path;
use std::rc::Rc;

use anyhow::{Error, Result};
use tempfile::{TempDir, TempPath};

use crate::contestant::{Contestant, Evidence, Steps};
use crate::inputs::{self, Format};

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Read,
    Write,
}

/// A library's contestant, or `None` if it cannot do the job.
pub type Entry<'a> = Option<Box<dyn Contestant + 'a>>;

pub struct Job {
    pub format: Format,
    pub scale: usize,
    pub bytes: Vec<u8>,
    direction: Direction,
    directory: TempDir,
}

impl Job {
    pub fn new(format: Format, direction: Direction, scale: usize) -> Result<Self> {
        Ok(Self {
            format,
            scale,
            bytes: inputs::generate(format, scale)?,
            direction,
            directory: TempDir::new()?,
        })
    }

    /// Enters a library that only reads.
    pub fn reader<'a, V, E: Into<Error>>(
        &'a self,
        read: impl Fn(&'a [u8]) -> Result<V, E> + 'a,
        show: impl Fn(&V) -> Result<Evidence> + 'a,
    ) -> Entry<'a> {
        self.enter(
            Direction::Read,
            || Ok(self.bytes.as_slice()),
            move |bytes| read(bytes).map_err(Into::into),
            show,
        )
    }

    /// Enters a library that only writes, with the value that `prepare` makes.
    pub fn writer<'a, V, E: Into<Error>>(
        &'a self,
        prepare: impl Fn() -> Result<V> + 'a,
        write: impl Fn(&V) -> Result<Vec<u8>, E> + 'a,
    ) -> Entry<'a> {
        self.enter(
            Direction::Write,
            prepare,
            move |value| write(value).map_err(Into::into),
            |bytes| Ok(Evidence::Bytes(bytes.clone())),
        )
    }

    /// Enters a library that writes values into a caller's buffer, with a call for each. `write`
    /// gives the number of bytes that it wrote.
    pub fn slice_writer<'a, V, E: Into<Error>>(
        &'a self,
        prepare: impl Fn() -> Result<Vec<V>> + 'a,
        write: impl Fn(&V, &mut [u8]) -> Result<usize, E> + 'a,
    ) -> Entry<'a> {
        self.enter(
            Direction::Write,
            move || Ok((prepare()?, Rc::new(RefCell::new(vec![0; self.bytes.len()])))),
            move |(values, buffer)| {
                let mut room = &mut buffer.borrow_mut()[..];
                for value in values {
                    let len = write_one(&write, value, room).map_err(Into::into)?;
                    room = &mut room[len..];
                }
                Ok(Rc::clone(buffer))
            },
            |buffer| Ok(Evidence::Bytes(buffer.borrow().clone())),
        )
    }

    /// Enters a library that reads and writes.
    pub fn codec<'a, V, E: Into<Error>>(
        &'a self,
        read: impl Fn(&'a [u8]) -> Result<V, E> + 'a,
        write: impl Fn(&V) -> Result<Vec<u8>, E> + 'a,
        show: impl Fn(&V) -> Result<Evidence> + 'a,
    ) -> Entry<'a> {
        match self.direction {
            Direction::Read => self.reader(read, show),
            Direction::Write => self.writer(move || read(&self.bytes).map_err(Into::into), write),
        }
    }

    /// A [`codec`](Self::codec) whose value is a plain list.
    pub fn list<'a, T: Debug + 'a, E: Into<Error>>(
        &'a self,
        read: impl Fn(&'a [u8]) -> Result<Vec<T>, E> + 'a,
        write: impl Fn(&[T]) -> Result<Vec<u8>, E> + 'a,
    ) -> Entry<'a> {
        self.codec(read, move |items| write(items), Evidence::values)
    }

    /// A [`codec`](Self::codec) whose value is like no other library's, so that it proves a read
    /// by writing it back.
    pub fn round_trip<'a, V, E: Into<Error>>(
        &'a self,
        read: impl Fn(&'a [u8]) -> Result<V, E> + 'a,
        write: impl Fn(&V) -> Result<Vec<u8>, E> + Copy + 'a,
    ) -> Entry<'a> {
        let show = move |value: &V| write(value).map(Evidence::Bytes).map_err(Into::into);
        self.codec(read, write, show)
    }

    /// Enters a library that reads and writes files.
    pub fn file<'a, V>(
        &'a self,
        read: impl Fn(&Path) -> Result<V> + 'a,
        write: impl Fn(&V, &Path) -> Result<()> + 'a,
        show: impl Fn(&V) -> Result<Evidence> + 'a,
    ) -> Entry<'a> {
        match self.direction {
            Direction::Read => {
                self.enter(Direction::Read, || self.input_file(), move |path| read(path), show)
            }
            // Dropping the path removes the file, so no run pays for truncating the last one's.
            Direction::Write => self.enter(
                Direction::Write,
                move || read(&self.input_file()?),
                move |value| {
                    let path = self.path("output")?;
                    write(value, &path).map(|()| path)
                },
                |path| Ok(Evidence::Bytes(fs::read(path)?)),
            ),
        }
    }

    fn input_file(&self) -> Result<TempPath> {
        let path = self.path("input")?;
        fs::write(&path, &self.bytes)?;
        Ok(path)
    }

    fn path(&self, name: &str) -> Result<TempPath> {
        Ok(TempPath::try_from_path(self.directory.path().join(name))?)
    }

    fn enter<'a, I, O>(
        &self,
        direction: Direction,
        prepare: impl Fn() -> Result<I> + 'a,
        run: impl Fn(&I) -> Result<O> + 'a,
        show: impl Fn(&O) -> Result<Evidence> + 'a,
    ) -> Entry<'a> {
        (self.direction == direction).then(|| Box::new(Steps { prepare, run, show }) as _)
    }
}

/// Keeps the optimiser from sharing work between one value and the next.
#[inline(never)]
fn write_one<V, O>(write: &impl Fn(&V, &mut [u8]) -> O, value: &V, room: &mut [u8]) -> O {
    write(value, room)
}
