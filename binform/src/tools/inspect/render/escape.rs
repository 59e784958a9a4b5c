//! Makes text from the input safe to look at.

use alloc::{borrow::Cow, string::String};

/// Spells out, as Rust escapes, the characters that could drive a terminal, break a line, reorder
/// what is around them or go unseen.
///
/// Backslashes stay as they are, so text that is already escaped does not change.
pub(super) fn escape(text: &str) -> Cow<'_, str> {
    if !text.contains(is_hidden) {
        return Cow::Borrowed(text);
    }
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\0' | '\t' | '\n' | '\r' => escaped.extend(c.escape_debug()),
            _ if is_hidden(c) => escaped.extend(c.escape_unicode()),
            _ => escaped.push(c),
        }
    }
    Cow::Owned(escaped)
}

fn is_hidden(c: char) -> bool {
    c.is_control()
        || matches!(
            c,
            '\u{ad}' // soft hyphen
            | '\u{61c}' // Arabic letter mark
            | '\u{200b}'..='\u{200f}' // zero-width characters and direction marks
            | '\u{2028}'..='\u{202e}' // line separators, embeddings and overrides
            | '\u{2060}'..='\u{206f}' // invisible operators and isolates
            | '\u{feff}' // byte-order mark
            | '\u{fff9}'..='\u{fffb}' // annotation marks
            | '\u{e0000}'..='\u{e007f}' // tags
        )
}

#[cfg(test)]
mod tests {
    use super::escape;

    #[test]
    fn visible_text_is_unchanged() {
        let text = r#""é 日本 שלום \n <b>""#;
        assert_eq!(escape(text), text);
    }

    #[test]
    fn controls_and_direction_changes_are_spelled_out() {
        assert_eq!(
            escape("\0\t\r\n\x1b[2J\x7f\u{9b}\u{202e}\u{2066}\u{2028}"),
            r"\0\t\r\n\u{1b}[2J\u{7f}\u{9b}\u{202e}\u{2066}\u{2028}"
        );
    }
}
