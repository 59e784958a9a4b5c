//! The tagged enum.

use super::list::{self, take};
use crate::Invalid;
use crate::model::Command;

const MAX_SIZE: usize = 9;

pub fn read(bytes: &[u8]) -> Result<Vec<Command>, Invalid> {
    list::read(bytes, |input| {
        let [tag] = take(input)?;
        Ok(match tag {
            0 => Command::Close,
            1 => {
                let (x, y) = point(input)?;
                Command::Move(x, y)
            }
            2 => {
                let (x, y) = point(input)?;
                Command::Line(x, y)
            }
            3 => {
                let ((cx, cy), (x, y)) = (point(input)?, point(input)?);
                Command::Curve(cx, cy, x, y)
            }
            4 => Command::Color(u32::from_be_bytes(take(input)?)),
            5 => Command::Width(f32::from_be_bytes(take(input)?)),
            6 => Command::Layer(u8::from_be_bytes(take(input)?)),
            7 => Command::Link(u64::from_be_bytes(take(input)?)),
            _ => return Err(Invalid),
        })
    })
}

#[inline]
fn point(input: &mut &[u8]) -> Result<(i16, i16), Invalid> {
    let both = i32::from_be_bytes(take(input)?);
    Ok(((both >> 16) as i16, both as i16))
}

pub fn write(commands: &[Command]) -> Result<Vec<u8>, Invalid> {
    list::write(commands, commands.len() * MAX_SIZE, |command, out| {
        match *command {
            Command::Close => out.push(0),
            Command::Move(x, y) => put(out, 1, [x, y].map(i16::to_be_bytes).as_flattened()),
            Command::Line(x, y) => put(out, 2, [x, y].map(i16::to_be_bytes).as_flattened()),
            Command::Curve(cx, cy, x, y) => {
                put(out, 3, [cx, cy, x, y].map(i16::to_be_bytes).as_flattened());
            }
            Command::Color(color) => put(out, 4, &color.to_be_bytes()),
            Command::Width(width) => put(out, 5, &width.to_be_bytes()),
            Command::Layer(layer) => put(out, 6, &[layer]),
            Command::Link(target) => put(out, 7, &target.to_be_bytes()),
        }
        Ok(())
    })
}

/// Appends a tag and its operands with one capacity check.
#[inline(always)]
fn put(out: &mut Vec<u8>, tag: u8, operands: &[u8]) {
    let mut bytes = [tag; MAX_SIZE];
    bytes[1..=operands.len()].copy_from_slice(operands);
    out.extend_from_slice(&bytes[..=operands.len()]);
}
