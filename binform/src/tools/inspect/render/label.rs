//! What a node and its type are called in both renderings.

use crate::inspect::{Node, Role};
use alloc::string::String;

/// The node's name, or else a word for its role. Empty for unnamed fields and items.
pub(super) fn label(node: &Node) -> &'static str {
    match node.role() {
        _ if !node.name().is_empty() => node.facts.name,
        Role::Field | Role::Item => "",
        Role::Prefix => "prefix",
        Role::Magic => "magic",
        Role::Padding => "padding",
        Role::Unclaimed => "unclaimed",
    }
}

/// Whether it is a field with a name, and not with a number in a tuple.
pub(super) fn is_named(node: &Node) -> bool {
    node.role() == Role::Field && node.name().starts_with(|first: char| !first.is_ascii_digit())
}

pub(super) fn is_in_word(sign: char) -> bool {
    sign.is_alphanumeric() || sign == '_'
}

/// A type's name without lifetimes and modules.
pub(super) fn plain_type(name: &str) -> String {
    let (mut plain, mut rest) = (String::new(), name);
    while let Some(sign) = rest.chars().next() {
        rest = &rest[sign.len_utf8()..];
        match sign {
            '\'' => rest = rest.trim_start_matches(is_in_word).trim_start_matches([',', ' ']),
            ':' if rest.starts_with(':') && !plain.ends_with('>') => {
                plain.truncate(plain.trim_end_matches(is_in_word).len());
                rest = &rest[1..];
            }
            '>' if plain.ends_with('<') => plain.truncate(plain.len() - 1),
            _ => plain.push(sign),
        }
    }
    plain
}

#[cfg(test)]
mod tests {
    #[test]
    fn types_lose_lifetimes_and_modules() {
        for (name, plain) in [
            ("Vec<Frame<'a>>", "Vec<Frame>"),
            ("&'de [u8; 4]", "&[u8; 4]"),
            ("Cow<'_, str>", "Cow<str>"),
            ("Pair<'a, 'b>", "Pair"),
            ("(alloc::string::String, ::std::ffi::CString)", "(String, CString)"),
            ("<T as Tr>::Größe", "<T as Tr>::Größe"),
        ] {
            assert_eq!(super::plain_type(name), plain);
        }
    }
}
