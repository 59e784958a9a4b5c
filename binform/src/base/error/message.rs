//! The text of an error, with or without an allocator.

use core::fmt::{self, Write};

use crate::base::show::hex_digit;

/// Text that holds no control characters, so that it prints as one plain line.
///
/// It is built from bytes, which takes less code than decoding and encoding characters.
#[derive(Default)]
pub(super) struct Message(Storage);

impl Message {
    pub(super) fn new(text: fmt::Arguments<'_>) -> Self {
        let mut message = Self::default();
        let _ = fmt::write(&mut message, text);
        message
    }

    /// What [`Error::message`](super::Error::message) gives.
    pub(super) fn text(&self, _: super::ErrorKind) -> &str {
        self.as_str()
    }

    /// The text, less a last character that was cut short.
    pub(super) fn as_str(&self) -> &str {
        self.0.as_slice().utf8_chunks().next().map_or("", |chunk| chunk.valid())
    }

    /// Adds a control character as `char::escape_default` shows it.
    fn escape(&mut self, code: u8) {
        let (high, low) = (hex_digit(code >> 4), hex_digit(code));
        let escape: &[u8] = match code {
            b'\t' => br"\t",
            b'\n' => br"\n",
            b'\r' => br"\r",
            ..0x10 => &[b'\\', b'u', b'{', low, b'}'],
            _ => &[b'\\', b'u', b'{', high, low, b'}'],
        };
        escape.iter().for_each(|&byte| self.0.push(byte));
    }
}

impl Write for Message {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let mut rest = text.as_bytes();
        loop {
            rest = match rest {
                [] => return Ok(()),
                [code @ (..0x20 | 0x7F), rest @ ..] | [0xC2, code @ ..0xA0, rest @ ..] => {
                    self.escape(*code);
                    rest
                }
                [byte, rest @ ..] => {
                    self.0.push(*byte);
                    rest
                }
            };
        }
    }
}

#[cfg(feature = "alloc")]
type Storage = alloc::vec::Vec<u8>;
#[cfg(not(feature = "alloc"))]
type Storage = super::first::First<u8, 94>;

#[cfg(test)]
mod tests {
    extern crate std;

    use core::fmt::Write;
    use std::string::ToString;

    use super::Message;

    #[test]
    fn exactly_the_control_characters_are_escaped() {
        for c in ('\0'..='\u{900}').chain(['\u{2028}', '\u{1F980}']) {
            let mut message = Message::default();
            write!(message, "{c}").unwrap();
            let shown = if c.is_control() { c.escape_default().to_string() } else { c.into() };
            assert_eq!(message.as_str(), shown);
        }
    }
}
