//! scroll's traits for the items that its derives do not cover.

use scroll::ctx::{StrCtx, TryFromCtx, TryIntoCtx};
use scroll::{Endian, Error, Pread, Pwrite};

use crate::model::{Command, Song};

impl TryFromCtx<'_, Endian> for Command {
    type Error = Error;

    #[inline]
    fn try_from_ctx(bytes: &[u8], endian: Endian) -> Result<(Self, usize), Error> {
        let at = &mut 0;
        macro_rules! next {
            () => {
                bytes.gread_with(at, endian)?
            };
        }
        let tag: u8 = next!();
        let command = match tag {
            0 => Self::Close,
            1 => Self::Move(next!(), next!()),
            2 => Self::Line(next!(), next!()),
            3 => Self::Curve(next!(), next!(), next!(), next!()),
            4 => Self::Color(next!()),
            5 => Self::Width(next!()),
            6 => Self::Layer(next!()),
            7 => Self::Link(next!()),
            _ => {
                return Err(Error::BadInput { size: 1, msg: "unknown tag" });
            }
        };
        Ok((command, *at))
    }
}

impl TryIntoCtx<Endian> for &Command {
    type Error = Error;

    #[inline]
    fn try_into_ctx(self, bytes: &mut [u8], endian: Endian) -> Result<usize, Error> {
        let at = &mut 0;
        macro_rules! put {
            ($($value:expr),*) => {{ $(bytes.gwrite_with($value, at, endian)?;)* }};
        }
        match *self {
            Command::Close => put!(0u8),
            Command::Move(x, y) => put!(1u8, x, y),
            Command::Line(x, y) => put!(2u8, x, y),
            Command::Curve(cx, cy, x, y) => put!(3u8, cx, cy, x, y),
            Command::Color(color) => put!(4u8, color),
            Command::Width(width) => put!(5u8, width),
            Command::Layer(layer) => put!(6u8, layer),
            Command::Link(target) => put!(7u8, target),
        }
        Ok(*at)
    }
}

impl<'a, S: From<&'a str> + 'a> TryFromCtx<'a, Endian> for Song<S> {
    type Error = Error;

    #[inline]
    fn try_from_ctx(bytes: &'a [u8], endian: Endian) -> Result<(Self, usize), Error> {
        let at = &mut 0;
        let id = bytes.gread_with(at, endian)?;
        let title_len: u8 = bytes.gread(at)?;
        let title: &str = bytes.gread_with(at, StrCtx::Length(title_len.into()))?;
        let artist: &str = bytes.gread_with(at, StrCtx::Delimiter(0))?;
        let song = Song {
            id,
            title: title.into(),
            artist: artist.into(),
            year: bytes.gread_with(at, endian)?,
        };
        Ok((song, *at))
    }
}
