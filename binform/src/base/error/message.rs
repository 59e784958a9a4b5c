//! The text of an error, with or without an allocator.

use core::fmt::{self, Write};

/// Text that holds no control characters, so that it prints as one plain line.
#[derive(Default)]
pub(super) struct Message(Storage);

impl Message {
    pub(super) fn as_str(&self) -> &str {
        self.0.as_str()
    }
}

impl Write for Message {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for c in text.chars() {
            if c.is_control() {
                c.escape_default().for_each(|c| self.0.push(c));
            } else {
                self.0.push(c);
            }
        }
        Ok(())
    }
}

#[cfg(feature = "alloc")]
type Storage = alloc::string::String;

/// The first bytes of the text.
#[cfg(not(feature = "alloc"))]
struct Storage {
    bytes: [u8; 94],
    len: u8,
    full: bool,
}

#[cfg(not(feature = "alloc"))]
impl Default for Storage {
    fn default() -> Self {
        Self { bytes: [0; 94], len: 0, full: false }
    }
}

#[cfg(not(feature = "alloc"))]
impl Storage {
    fn push(&mut self, c: char) {
        let start = usize::from(self.len);
        match self.bytes.get_mut(start..start + c.len_utf8()) {
            Some(room) if !self.full => self.len += c.encode_utf8(room).len() as u8,
            _ => self.full = true,
        }
    }

    fn as_str(&self) -> &str {
        core::str::from_utf8(&self.bytes[..usize::from(self.len)]).unwrap_or_default()
    }
}
