//! The attributes of binrw and deku, and what takes their place.
//!
//! A type may derive their traits beside ours, and a derive cannot see that. So their attributes
//! are never the cause of an error, but they explain one.

use proc_macro2::TokenTree;
use syn::{Attribute, Data, DeriveInput, Meta};

use crate::{attr, errors::Errors};

/// Their directives, and ours.
const DIRECTIVES: &[(&str, &str)] = &[
    ("big", "endian(big)"),
    ("little", "endian(little)"),
    ("endian is_big is_little", "endian(...)"),
    ("magic", "magic(...)"),
    ("count", "count(...)"),
    ("bytes_read", "size(...)"),
    ("pad_size_to", "size(..., pad = 0)"),
    ("read_all", "rest"),
    ("until", "until(...)"),
    ("if cond", "when(...)"),
    ("assert assert_eq pre_assert", "check(...)"),
    ("pad_before pad_bytes_before", "pad_before(...)"),
    ("pad_after pad_bytes_after", "pad_after(...)"),
    ("align_before", "align_before(...)"),
    ("align_after", "align_after(...)"),
    ("seek_before seek_from_start offset", "at(...)"),
    ("import", "params(...)"),
    ("args", "args(...)"),
    ("map try_map bytes", "wire(...)"),
    ("parse_with write_with reader writer", "with(...)"),
    ("calc try_calc temp update", "auto"),
    ("ignore default skip", "skip"),
    ("repr id_type", "tag_type(...)"),
    ("id id_pat", "tag(...)"),
    ("bits", "bits(...)"),
    ("bit_order", "bit_order(...)"),
];

/// Adds to the errors of a declaration that has such attributes in place of ours. If it has none of
/// ours at all, that is the whole mistake.
pub fn explain(input: &DeriveInput, errors: Errors) -> Errors {
    if errors.count() == 0 {
        return errors;
    }
    let mut places = vec![&input.attrs];
    match &input.data {
        Data::Struct(data) => places.extend(data.fields.iter().map(|field| &field.attrs)),
        Data::Enum(data) => data.variants.iter().for_each(|variant| {
            places.push(&variant.attrs);
            places.extend(variant.fields.iter().map(|field| &field.attrs));
        }),
        Data::Union(_) => {}
    }
    let (ported, untouched): (Vec<_>, Vec<_>) =
        places.into_iter().partition(|place| place.iter().any(attr::is_ours));
    let hints: Vec<_> =
        untouched.into_iter().flatten().filter_map(|own| Some((own, hint(own)?))).collect();
    let errors = if ported.is_empty() && !hints.is_empty() { Errors::default() } else { errors };
    hints.into_iter().for_each(|(attribute, hint)| errors.at(&attribute.meta, hint));
    errors
}

fn hint(attribute: &Attribute) -> Option<String> {
    let Meta::List(list) = &attribute.meta else { return None };
    let name = list.path.get_ident()?.to_string();
    let owner = match name.as_str() {
        "br" | "bw" | "brw" => "binrw",
        "deku" => "deku",
        _ => return None,
    };
    let tokens: Vec<_> = list.tokens.clone().into_iter().collect();
    let directives =
        tokens.split(|token| matches!(token, TokenTree::Punct(sign) if sign.as_char() == ','));
    let ours = |directive: &[TokenTree]| {
        let word = directive.first()?.to_string();
        let found = DIRECTIVES.iter().find(|(theirs, _)| theirs.split(' ').any(|own| own == word));
        found.map(|(_, ours)| format!("`#[{ours}]`"))
    };
    let fix = match directives.filter_map(ours).collect::<Vec<_>>().join(" and ") {
        ours if ours.is_empty() => "see".to_owned(),
        ours => format!("write {ours}, as in"),
    };
    Some(format!(
        "`#[{name}]` is {owner}'s, and binform does not read it; {fix} `binform::guide::migrating`"
    ))
}
