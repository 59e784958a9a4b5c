//! The attributes of binrw and deku, and guessed ones, and what takes their place.
//!
//! A type may derive their traits beside ours. So their attributes are never ours, and the compiler
//! refuses one that no derive reads. Where it is sure to, the error here takes the place of its
//! own. A program that compiles gets nothing from here, not even a name.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::{Attribute, Data, DeriveInput, Meta, ext::IdentExt};

use super::{among, guessed, neighbours};
use crate::{attr, emit::Direction, errors::Errors};

const NAMES: &str = "br bw brw deku";

/// Their directives, and ours. A `_` takes the same value as theirs.
const DIRECTIVES: &[(&str, &str)] = &[
    ("big", "endian(big)"),
    ("little", "endian(little)"),
    ("endian", "endian(_)"),
    ("is_big is_little", "endian(...)"),
    ("magic", "magic(_)"),
    ("count", "count(_)"),
    ("bytes_read", "size(_)"),
    ("pad_size_to", "size(_, pad = 0)"),
    ("read_all", "rest"),
    ("until", "until(...)"),
    ("if cond", "when(_)"),
    ("assert assert_eq pre_assert", "check(...)"),
    ("pad_before pad_bytes_before", "pad_before(_)"),
    ("pad_after pad_bytes_after", "pad_after(_)"),
    ("align_before", "align_before(_)"),
    ("align_after", "align_after(_)"),
    ("seek_before seek_from_start offset", "at(...)"),
    ("import", "params(...)"),
    ("args", "args(...)"),
    ("map try_map bytes", "wire(...)"),
    ("parse_with write_with reader writer", "with(...)"),
    ("calc try_calc temp update", "auto"),
    ("ignore default skip", "skip"),
    ("repr id_type", "tag_type(_)"),
    ("id id_pat", "tag(_)"),
    ("bits", "bits(_)"),
    ("bit_order", "bit_order(_)"),
];

/// One of their attributes, or a guess.
struct Foreign<'a> {
    name: &'a Ident,
    meta: &'a Meta,
    /// One of ours stands beside it.
    is_ported: bool,
}

/// The errors of a declaration, with those for their attributes in place of `errors`, which are
/// ours. If nothing reads theirs, or it has none of ours at all, theirs are the whole mistake.
pub fn explain(
    input: &DeriveInput,
    direction: Direction,
    errors: Option<TokenStream>,
) -> Option<TokenStream> {
    let (found, hints) = (find(input), Errors::default());
    let mut names: Vec<_> = found.iter().map(|own| own.name).collect();
    let is_unread = !found.is_empty() && neighbours::none_reads(input, &names);
    // A guess may be any macro's.
    names.retain(|name| is_unread || among(NAMES, name));
    for own in found.iter().filter(|own| is_unread || errors.is_some() && !own.is_ported) {
        let hint = match own.meta {
            Meta::List(list) if among(NAMES, own.name) => {
                Some(hint(&own.name.to_string(), list.tokens.clone()))
            }
            meta => guessed::hint(own.name, meta).filter(|_| is_unread),
        };
        hint.into_iter().for_each(|hint| hints.at(own.meta, hint));
    }
    let Some(hints) = hints.into_tokens() else { return errors };
    let errors =
        errors.filter(|_| !is_unread && places(input).into_iter().flatten().any(attr::is_ours));

    // The compiler does not miss what is imported from a module with an error in it.
    let verb = if direction == Direction::Read { "read" } else { "write" };
    let module = format_ident!("__binform_{verb}_{}", input.ident.unraw());
    Some(quote!(#errors mod #module { #hints } #(use #module::#names;)*))
}

fn places(input: &DeriveInput) -> Vec<&Vec<Attribute>> {
    let mut places = vec![&input.attrs];
    match &input.data {
        Data::Struct(data) => places.extend(data.fields.iter().map(|field| &field.attrs)),
        Data::Enum(data) => data.variants.iter().for_each(|variant| {
            places.push(&variant.attrs);
            places.extend(variant.fields.iter().map(|field| &field.attrs));
        }),
        Data::Union(_) => {}
    }
    places
}

fn find(input: &DeriveInput) -> Vec<Foreign<'_>> {
    let mut found = Vec::new();
    for place in places(input) {
        for Attribute { meta, .. } in place {
            let Some(name) = meta.path().get_ident().filter(|name| *name != "doc") else {
                continue;
            };
            if among(NAMES, name) && matches!(meta, Meta::List(_)) || guessed::is_guess(name) {
                found.push(Foreign { name, meta, is_ported: place.iter().any(attr::is_ours) });
            }
        }
    }
    found
}

fn hint(name: &str, directives: TokenStream) -> String {
    let tokens: Vec<_> = directives.into_iter().collect();
    let directives =
        tokens.split(|token| matches!(token, TokenTree::Punct(sign) if sign.as_char() == ','));
    let fix = match directives.filter_map(ours).collect::<Vec<_>>().join(" and ") {
        ours if ours.is_empty() => "see".to_owned(),
        ours => format!("write {ours}, as in"),
    };
    let owner = if name == "deku" { "deku" } else { "binrw" };
    format!(
        "`#[{name}]` is {owner}'s, and binform does not read it; {fix} `binform::guide::migrating`"
    )
}

/// Our form of a directive, with its value if that is one word.
fn ours(directive: &[TokenTree]) -> Option<String> {
    let word = directive.first()?.to_string();
    let found = DIRECTIVES.iter().find(|(theirs, _)| theirs.split(' ').any(|own| own == word))?;
    let value = match directive {
        [_, TokenTree::Punct(_), value] => value.to_string(),
        _ => String::new(),
    };
    // deku quotes its expressions.
    let value = if value.starts_with('"') { value.trim_matches(['"', '*']) } else { &value };
    let is_word =
        !value.is_empty() && value.chars().all(|c| c.is_alphanumeric() || "_\"".contains(c));
    let form = found.1.replace("(_", &format!("({}", if is_word { value } else { "..." }));
    Some(format!("`#[{form}]`"))
}
