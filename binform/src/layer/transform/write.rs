//! Writing through a transform.

use alloc::vec::Vec;

use crate::{
    Error, Result, Writer,
    base::end::End,
    layer::{layout, memo, terminator, window},
    transform::Transform,
};

/// `identity` is that of the value inside.
pub fn write_transformed<'a>(
    writer: &mut Writer<'a>,
    identity: Option<usize>,
    transform: &impl Transform,
    body: &mut dyn FnMut(&mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    if transform.is_identity() {
        window::write_window(writer, None, |writer| layout::write_origin(writer, identity, body))?;
        window::take_the_rest(writer, 0);
        return Ok(());
    }
    memo::write_once(writer, identity, &mut |writer| {
        let stored = transform.encode(&content(writer, body)?).map_err(Error::blame_transform)?;
        terminator::write_bytes(&stored, writer, End::Rest)
    })
}

fn content<'a>(
    writer: &mut Writer<'a>,
    body: &mut dyn FnMut(&mut Writer<'a>) -> Result<()>,
) -> Result<Vec<u8>> {
    let content = writer.render(0, &mut |writer| {
        window::write_window(writer, None, |writer| layout::lay_out_origin(writer, body)).map(drop)
    });
    content.map_err(Error::out_of_transform)
}
