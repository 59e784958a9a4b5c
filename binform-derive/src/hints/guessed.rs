//! Attributes that binform does not have, but that one would guess it has.

use syn::{Ident, Meta};

use super::among;
use crate::expr;

/// The guesses, and what to write. A `_` takes the guess's own argument.
const GUESSES: &[(&str, &str)] = &[
    ("big_endian bigendian big be", "`#[endian(big)]`"),
    ("little_endian littleendian little le", "`#[endian(little)]`"),
    ("endianness byte_order byteorder", "`#[endian(big)]` or `#[endian(little)]`"),
    ("length len", "`#[count(_)]` for a number of items, or `#[size(_)]` for one of bytes"),
    ("length_prefix length_prefixed prefix", "`#[len_prefix(_)]`"),
    ("offset seek position pointer", "`#[at(_)]`"),
    ("cond condition conditional only_if", "`#[when(_)]`"),
    ("validate verify ensure", "`#[check(_)]`"),
    ("pad padding", "`#[pad_before(_)]` or `#[pad_after(_)]`"),
    ("alignment", "`#[align_before(_)]` or `#[align_after(_)]`"),
    ("null_terminated zero_terminated cstring", "`#[nul_terminated]`"),
    ("remaining read_all until_eof", "`#[rest]`"),
    ("id", "`#[tag(_)]`"),
    ("id_type", "`#[tag_type(_)]`"),
];

fn fix(name: &Ident) -> Option<&'static str> {
    GUESSES.iter().find(|guess| among(guess.0, name)).map(|guess| guess.1)
}

pub(super) fn is_guess(name: &Ident) -> bool {
    fix(name).is_some()
}

pub(super) fn hint(name: &Ident, meta: &Meta) -> Option<String> {
    let argument = match meta {
        Meta::List(list) if !list.tokens.is_empty() => expr::text(&list.tokens),
        Meta::NameValue(pair) => expr::text(&pair.value),
        _ => String::from("..."),
    };
    let is_width = syn::parse_str(&argument)
        .is_ok_and(|ty| matches!(crate::ty::kind(&ty), crate::ty::Kind::Integer(..)));
    let fix = if is_width && among("length len", name) { "`#[len_prefix(_)]`" } else { fix(name)? };
    let fix = fix.replace("(_)", &format!("({})", argument.trim_matches('"')));
    Some(format!("`#[{name}]` is not an attribute of binform; write {fix}"))
}
