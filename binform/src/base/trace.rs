//! What a reader reports to an inspection. Other sources compile these reports away.

use core::{fmt, ops::Range};

/// A field as generated code names it: `"name: Type"`, or `"Variant.name: Type"`.
pub type Site = &'static str;

/// The name and the type in a site.
pub(crate) fn split_site(site: Site) -> (&'static str, &'static str) {
    // A name has no colon. Looking at bytes takes far less code than a search for a `str`.
    let colon = site.bytes().position(|byte| byte == b':');
    let parts = colon.and_then(|colon| site.get(..colon).zip(site.get(colon + ": ".len()..)));
    parts.unwrap_or((site, ""))
}

/// What a stretch of bytes is.
#[derive(Clone, Copy)]
pub enum Label {
    Field(Site),
    Item(usize, &'static str),
    /// A value of the named type that hand-written code asked for.
    Value(&'static str),
    Prefix(&'static str, &'static str),
    Magic,
    Padding,
}

pub enum Event<'a> {
    /// A node begins at this position.
    Enter(Label, u64),
    /// The open node ends at this position, with success or not.
    Leave(u64, bool),
    Value(fmt::Arguments<'a>),
    Text(&'a str),
    /// The open node's value is these bytes, as a number or a list of so many of the named type.
    Numbers(&'static str, &'a [u8], crate::Endian, Option<usize>),
    Bits(Range<u32>),
    /// The next node starts or ends so many bits into its byte.
    Offset(u8),
    /// From now on, all lies so many bits later than its position says.
    Shift(i8),
    /// The open node's bytes lie elsewhere.
    Target(Range<u64>),
    /// The open node is found through the offset that this expression gives.
    Pointer(&'static str),
    /// The next node's bits count from the top of a byte, or not.
    Order(bool),
    /// What follows may be taken back.
    Try,
    /// Ends a `Try`, keeping its nodes or not.
    Settle(bool),
}
