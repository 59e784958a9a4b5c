//! The few lines of hex around an offset, with a caret under its byte.

use core::fmt::{self, Write};

const BYTES_PER_LINE: usize = 16;
const LINES_BEFORE: usize = 2;
const LINES_AFTER: usize = 1;

/// Displays the bytes around `offset`, with no newline at the end.
///
/// If the input has no byte there, the caret stands just after its last one.
pub(crate) struct Excerpt<'a> {
    pub(crate) input: &'a [u8],
    pub(crate) offset: u64,
}

impl fmt::Display for Excerpt<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let len = self.input.len();
        let caret = usize::try_from(self.offset).map_or(len, |offset| offset.min(len));
        let caret_line = caret / BYTES_PER_LINE;
        let first = caret_line.saturating_sub(LINES_BEFORE);
        let last_with_bytes = len.saturating_sub(1) / BYTES_PER_LINE;
        let last = last_with_bytes.clamp(caret_line, caret_line + LINES_AFTER);
        let digits = (len.max(1).ilog(16) as usize + 1).max(8);

        for line in first..=last {
            if line > first {
                f.write_char('\n')?;
            }
            write!(f, "{:0digits$x}", line * BYTES_PER_LINE)?;
            if let Some(bytes) = self.input.chunks(BYTES_PER_LINE).nth(line) {
                write_bytes(f, bytes)?;
            }
            if line == caret_line {
                let indent = digits + 2 + 3 * (caret % BYTES_PER_LINE);
                write!(f, "\n{:indent$}^^", "")?;
                match self.offset.checked_sub(len as u64) {
                    None => {}
                    Some(0) => f.write_str(" end of input")?,
                    Some(1) => f.write_str(" end of input; the offset is 1 byte further")?,
                    Some(n) => write!(f, " end of input; the offset is {n} bytes further")?,
                }
            }
        }
        Ok(())
    }
}

/// Writes one line's bytes as hex, then as ASCII.
fn write_bytes(f: &mut fmt::Formatter<'_>, bytes: &[u8]) -> fmt::Result {
    f.write_char(' ')?;
    for byte in bytes {
        write!(f, " {byte:02x}")?;
    }
    let gap = 3 * (BYTES_PER_LINE - bytes.len()) + 2;
    write!(f, "{:gap$}|", "")?;
    for &byte in bytes {
        let printable = matches!(byte, b' '..=b'~');
        f.write_char(if printable { char::from(byte) } else { '.' })?;
    }
    f.write_char('|')
}

#[cfg(test)]
mod tests {
    extern crate std;

    use super::Excerpt;
    use std::{string::ToString, vec::Vec};

    #[track_caller]
    fn check(input: &[u8], offset: u64, lines: &[&str]) {
        assert_eq!(Excerpt { input, offset }.to_string(), lines.join("\n"));
    }

    #[test]
    fn shows_two_lines_before_and_one_after() {
        let input: Vec<u8> = (0..=255).collect();
        let lines = [
            "00000050  50 51 52 53 54 55 56 57 58 59 5a 5b 5c 5d 5e 5f  |PQRSTUVWXYZ[\\]^_|",
            "00000060  60 61 62 63 64 65 66 67 68 69 6a 6b 6c 6d 6e 6f  |`abcdefghijklmno|",
            "00000070  70 71 72 73 74 75 76 77 78 79 7a 7b 7c 7d 7e 7f  |pqrstuvwxyz{|}~.|",
            "                                                       ^^",
            "00000080  80 81 82 83 84 85 86 87 88 89 8a 8b 8c 8d 8e 8f  |................|",
        ];
        check(&input, 0x7f, &lines);
    }

    #[test]
    fn a_short_input_inside_at_and_past_its_end() {
        let hex = "00000000  61 1b 20                                         |a. |";
        let end = "                   ^^ end of input";
        check(b"a\x1b ", 0, &[hex, "          ^^"]);
        check(b"a\x1b ", 3, &[hex, end]);
        for (offset, distance) in [(4, "1 byte"), (u64::MAX, "18446744073709551612 bytes")] {
            let caret = std::format!("{end}; the offset is {distance} further");
            check(b"a\x1b ", offset, &[hex, &caret]);
        }
    }

    #[test]
    fn the_end_of_a_full_line_is_on_the_next() {
        let hex = "00000000  00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00  |................|";
        check(&[0; 16], 1, &[hex, "             ^^"]);
        check(&[0; 16], 16, &[hex, "00000010", "          ^^ end of input"]);
    }

    #[test]
    fn empty_input() {
        check(b"", 0, &["00000000", "          ^^ end of input"]);
    }
}
