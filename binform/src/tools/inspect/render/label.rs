//! What a node and its type are called in both renderings.

use crate::inspect::{Node, Role};
use alloc::{string::String, vec::Vec};

/// The node's name, or else a word for its role. Empty for unnamed fields and items.
pub(super) fn label(node: &Node) -> &'static str {
    match node.role() {
        _ if !node.name().is_empty() => node.facts().name,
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

/// Types that are stored as their first argument is.
const HOLDERS: [&str; 6] = ["Arc", "Box", "Cow", "Kept", "Lazy", "Rc"];

/// A type's name without lifetimes, modules and holders.
pub(super) fn plain_type(name: &str) -> String {
    let (mut plain, mut rest) = (String::new(), name);
    // For each open bracket, whether it is a holder's, and where its first argument ended.
    let mut open: Vec<(bool, Option<usize>)> = Vec::new();
    while let Some(sign) = rest.chars().next() {
        rest = &rest[sign.len_utf8()..];
        let word = plain.trim_end_matches(is_in_word).len();
        match sign {
            '\'' => rest = rest.trim_start_matches(is_in_word).trim_start_matches([',', ' ']),
            ':' if rest.starts_with(':') && !plain.ends_with('>') => {
                plain.truncate(word);
                rest = &rest[1..];
            }
            '<' if HOLDERS.contains(&&plain[word..]) => {
                plain.truncate(word);
                open.push((true, None));
            }
            '<' | '(' | '[' => {
                plain.push(sign);
                open.push((false, None));
            }
            '>' | ')' | ']' if !plain.ends_with('-') => match open.pop() {
                Some((true, first)) => plain.truncate(first.unwrap_or(plain.len())),
                _ if plain.ends_with('<') => plain.truncate(plain.len() - 1),
                _ => plain.push(sign),
            },
            _ => {
                if let (',', Some((_, first @ None))) = (sign, open.last_mut()) {
                    *first = Some(plain.len());
                }
                plain.push(sign);
            }
        }
    }
    plain
}

#[cfg(test)]
mod tests {
    #[test]
    fn types_lose_lifetimes_modules_and_holders() {
        for (name, plain) in [
            ("Vec<Frame<'a>>", "Vec<Frame>"),
            ("&'de [u8; 4]", "&[u8; 4]"),
            ("Cow<'_, str>", "str"),
            ("Vec<Kept<Box<(A, B)>, Cow<'a, [u8]>>>", "Vec<(A, B)>"),
            ("Pair<'a, 'b>", "Pair"),
            ("(alloc::string::String, ::std::ffi::CString)", "(String, CString)"),
            ("<T as Tr>::Größe", "<T as Tr>::Größe"),
        ] {
            assert_eq!(super::plain_type(name), plain);
        }
    }
}
