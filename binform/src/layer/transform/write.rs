//! Writing through a transform.

use crate::{
    Error, Result, Writer,
    cursor::writer::Body,
    transform::{SelfEnding, Transform},
};

pub fn write_transformed(
    writer: &mut Writer<'_>,
    transform: &impl Transform,
    body: Body<'_>,
) -> Result<()> {
    if transform.is_identity() {
        writer.in_window(u64::MAX, |writer| writer.origin(body))?;
    } else {
        encode(writer, transform, body)?;
    }
    writer.take_the_rest(0);
    Ok(())
}

pub fn write_self_ending(
    writer: &mut Writer<'_>,
    transform: &impl SelfEnding,
    body: Body<'_>,
) -> Result<()> {
    encode(writer, transform, body)
}

fn encode(writer: &mut Writer<'_>, transform: &dyn Transform, body: Body<'_>) -> Result<()> {
    writer.encoded(body, &|content| transform.encode(content).map_err(Error::blame_transform))
}
