//! Frame identifiers.

use std::fmt;

use binform::{BinRead, BinWrite};

/// Three characters, and since version 2.3 a fourth. Some taggers put a version 2.2 id there, and
/// a NUL after it.
#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq)]
#[params(version: u8)]
pub struct Id(pub [u8; 3], #[since(3)] pub u8);

/// The version 2.2 ids that this module tells from others of their family, and their later names.
const RENAMED: [(&[u8; 3], &[u8; 4]); 9] = [
    (b"TT2", b"TIT2"),
    (b"TP1", b"TPE1"),
    (b"TAL", b"TALB"),
    (b"TRK", b"TRCK"),
    (b"TXX", b"TXXX"),
    (b"WXX", b"WXXX"),
    (b"COM", b"COMM"),
    (b"ULT", b"USLT"),
    (b"PIC", b"APIC"),
];

impl Id {
    /// What `version` calls the frame that version 2.3 calls `modern`.
    pub fn new(modern: [u8; 4], version: u8) -> Self {
        let [first @ .., last] = modern;
        match RENAMED.iter().find(|(_, new)| version == 2 && **new == modern) {
            Some((old, _)) => Self(**old, 0),
            None => Self(first, last),
        }
    }

    /// What version 2.3 calls the frame.
    #[inline]
    pub fn modern(self) -> [u8; 4] {
        let Self([a, b, c], last) = self;
        let renamed = || RENAMED.iter().find(|(old, _)| **old == self.0).map(|(_, new)| **new);
        (last == 0).then(renamed).flatten().unwrap_or([a, b, c, last])
    }

    /// Whether it is capitals and digits, the last of which may be a NUL or a space instead.
    #[inline]
    pub fn is_valid(self) -> bool {
        let is_allowed = |byte: &u8| byte.is_ascii_uppercase() || byte.is_ascii_digit();
        self.0.iter().all(is_allowed) && (is_allowed(&self.1) || matches!(self.1, 0 | b' '))
    }
}

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.escape_ascii().fmt(f)?;
        if self.1 == 0 { Ok(()) } else { self.1.escape_ascii().fmt(f) }
    }
}
