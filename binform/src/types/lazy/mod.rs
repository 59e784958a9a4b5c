//! Values that are loaded on request.

mod manner;
mod read;
mod stored;
mod write;

use core::fmt;
use std::{
    boxed::Box,
    sync::{Arc, OnceLock},
};

use stored::{Load, Stored};

use crate::Result;

/// A `T` that stays in the input until it is asked for.
///
/// Reading only notes where it lies. Until it is changed, writing copies its bytes from there, a
/// block at a time.
///
/// ```
/// use binform::{BinRead, BinWrite, Lazy};
///
/// #[derive(BinRead, BinWrite)]
/// struct Sound {
///     rate: u8,
///     #[size_prefix(u8)]
///     samples: Lazy<Vec<i8>>,
/// }
///
/// let mut sound = Sound::from_bytes(b"\x08\x02\x01\xFF")?;
/// assert_eq!(sound.samples.stored_len(), Some(2));
/// assert_eq!(sound.samples.load()?, &[1, -1]);
/// sound.samples.load_mut()?.push(3);
/// assert_eq!(sound.to_bytes()?, b"\x08\x03\x01\xFF\x03");
/// # Ok::<(), binform::Error>(())
/// ```
///
/// After [`from_path`](crate::BinRead::from_path) or [`Reader::from_path`](crate::Reader::from_path)
/// it keeps the file open. From any other source it holds a copy of its bytes. The rules are in
/// [the manual](crate::guide::offsets#loading-later).
pub struct Lazy<T>(State<T>);

enum State<T> {
    Stored(Arc<Stored>, Load<T>, OnceLock<Box<T>>),
    Changed(Box<T>),
}

impl<T> Lazy<T> {
    /// A value that is stored nowhere yet.
    pub fn new(value: T) -> Self {
        Self(State::Changed(Box::new(value)))
    }

    /// The value, which is read on the first call and then kept.
    ///
    /// An error's path starts at `T`, and its offset counts in the original input.
    pub fn load(&self) -> Result<&T> {
        match &self.0 {
            State::Changed(value) => Ok(value),
            State::Stored(stored, load, cell) => match cell.get() {
                Some(value) => Ok(value),
                None => stored.load(*load).map(|value| &**cell.get_or_init(|| value)),
            },
        }
    }

    /// As `load`, for changing it. From now on it is encoded anew when it is written.
    pub fn load_mut(&mut self) -> Result<&mut T> {
        if let State::Stored(stored, load, cell) = &mut self.0 {
            self.0 = State::Changed(cell.take().map_or_else(|| stored.load(*load), Ok)?);
        }
        match &mut self.0 {
            State::Changed(value) => Ok(value),
            State::Stored(..) => unreachable!("it has just been loaded"),
        }
    }

    /// The value alone, which is loaded if need be.
    pub fn into_inner(self) -> Result<T> {
        match self.0 {
            State::Changed(value) => Ok(*value),
            State::Stored(stored, load, cell) => {
                Ok(*cell.into_inner().map_or_else(|| stored.load(load), Ok)?)
            }
        }
    }

    /// Frees the value, unless it has been changed.
    pub fn unload(&mut self) {
        if let State::Stored(.., cell) = &mut self.0 {
            cell.take();
        }
    }

    /// Whether the value is in memory.
    pub fn is_loaded(&self) -> bool {
        self.loaded().is_some()
    }

    /// The value, if it is new or has been through `load_mut`.
    pub fn changed(&self) -> Option<&T> {
        match &self.0 {
            State::Changed(value) => Some(value),
            State::Stored(..) => None,
        }
    }

    /// How many bytes it takes in the input, unless it has been changed. Under `#[at]` with no size,
    /// that is known only once it has been loaded or written.
    pub fn stored_len(&self) -> Option<u64> {
        match &self.0 {
            State::Stored(stored, ..) => stored.known_len(),
            State::Changed(_) => None,
        }
    }

    fn loaded(&self) -> Option<&T> {
        match &self.0 {
            State::Stored(.., cell) => cell.get().map(|value| &**value),
            State::Changed(value) => Some(value),
        }
    }

    /// Shows `look` the value, and keeps nothing that it had to load.
    fn peek<R>(&self, look: impl FnOnce(&T) -> R) -> Result<R> {
        match &self.0 {
            State::Stored(stored, load, cell) if cell.get().is_none() => {
                stored.read(*load).map(|value| look(&value))
            }
            _ => self.load().map(look),
        }
    }
}

impl<T> crate::layer::lazy::OurLazy for crate::layer::lazy::Named<Lazy<T>> {}

impl<T> From<T> for Lazy<T> {
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T: Default> Default for Lazy<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: Clone> Clone for Lazy<T> {
    fn clone(&self) -> Self {
        Self(match &self.0 {
            State::Stored(stored, load, cell) => State::Stored(stored.clone(), *load, cell.clone()),
            State::Changed(value) => State::Changed(value.clone()),
        })
    }
}

/// Two are equal if the same bytes would be read in the same way, or else if both load and the values
/// are equal. Neither stays loaded.
impl<T: PartialEq> PartialEq for Lazy<T> {
    fn eq(&self, other: &Self) -> bool {
        if let (State::Stored(ours, ..), State::Stored(theirs, ..)) = (&self.0, &other.0)
            && ours.is_like(theirs)
        {
            return true;
        }
        matches!(self.peek(|ours| other.peek(|theirs| ours == theirs)), Ok(Ok(true)))
    }
}

/// It loads nothing.
impl<T: fmt::Debug> fmt::Debug for Lazy<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            State::Stored(stored, _, cell) if cell.get().is_none() => stored.fmt(f),
            _ => self.loaded().map_or(Ok(()), |value| value.fmt(f)),
        }
    }
}
