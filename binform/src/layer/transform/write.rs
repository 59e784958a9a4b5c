//! Writing through a transform.

use crate::{Error, Result, Writer, cursor::writer::Body, transform::Transform};

pub fn write_transformed(
    writer: &mut Writer<'_>,
    transform: &impl Transform,
    body: Body<'_>,
) -> Result<()> {
    if transform.is_identity() {
        writer.in_window(u64::MAX, |writer| writer.origin(body))?;
    } else {
        writer
            .encoded(body, &|content| transform.encode(content).map_err(Error::blame_transform))?;
    }
    writer.take_the_rest(0);
    Ok(())
}
