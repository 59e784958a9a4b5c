//! Seeing which bytes became which field.

mod bits;
mod describe;
mod facts;
mod packed;
mod recorder;
mod render;
mod tree;
mod unclaimed;

use recorder::Traced;
pub use tree::{Node, Role};

use crate::{BinRead, Error, Reader, cursor::reader::Slice};

/// Reads a `T` as [`from_bytes`](BinRead::from_bytes) does, and returns the tree of its fields.
///
/// If the parse fails, the tree holds all that was read up to there. `T` needs no other trait, and
/// ordinary reading is compiled without any of this.
///
/// ```
/// use binform::BinRead;
///
/// #[derive(BinRead)]
/// #[endian(big)]
/// struct Song {
///     tempo: u16,
///     #[len_prefix(u8)]
///     title: String,
/// }
///
/// let inspection = binform::inspect::<Song>(b"\0\x78\x02Hi");
/// let title = &inspection.root().children()[1];
/// assert_eq!((title.name(), title.bytes(), title.value()), ("title", 2..5, Some("\"Hi\"")));
/// println!("{inspection}");
/// ```
pub fn inspect<'de, T: BinRead<'de>>(input: &'de [u8]) -> Inspection<'de> {
    Reader::new(input).inspect::<T>()
}

impl<'de> Reader<'de> {
    /// As [`inspect`](crate::inspect()), from the cursor on, with this reader's byte order and
    /// limits. The cursor stays where it is.
    pub fn inspect<T: BinRead<'de>>(&self) -> Inspection<'de> {
        let input = self.input();
        let reader = Reader::over(Traced::new(Slice, self.limits.memory), input);
        let mut reader = reader.with_endian(self.endian()).with_limits(self.limits);
        reader.consume(self.position() as usize);
        reader.swap_window(self.window);
        let error = reader.read_whole::<T>().err();
        let (mut root, mut sharing) = reader.source.into_root();
        if let Some(error) = &error {
            root.failed = true;
            mark_culprit(&mut root.children, error);
        }
        unclaimed::add(&mut root, input.len() as u64, &mut sharing);
        Inspection { input, root: sharing.close(root), error }
    }
}

/// Marks a field that was read well and failed afterwards, as a checksum does.
fn mark_culprit(mut nodes: &mut [Node], error: &Error) {
    while let Some(failed) = nodes.iter().position(Node::is_failed) {
        nodes = nodes[failed].0.parts_mut().1;
    }
    let is_culprit =
        |child: &&mut Node| child.role() == Role::Field && child.bytes().start == error.offset();
    if error.kind() == crate::ErrorKind::BadChecksum
        && let Some(culprit) = nodes.iter_mut().rfind(is_culprit)
    {
        *culprit.0.parts_mut().0 = true;
    }
}

/// What [`inspect`](crate::inspect()) found.
///
/// It displays as an annotated hex dump, which folds long lists and wrappers, and leaves out fields
/// that take no bytes. `{:#}` shows every node.
#[derive(Debug)]
pub struct Inspection<'a> {
    input: &'a [u8],
    root: Node,
    error: Option<Error>,
}

impl Inspection<'_> {
    /// The top-level value. Bytes that nothing claimed are among its children.
    pub fn root(&self) -> &Node {
        &self.root
    }

    /// Why the parse failed, if it did.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }
}
