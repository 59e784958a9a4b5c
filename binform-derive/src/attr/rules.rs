//! Where each attribute may stand, and which exclude each other.

use syn::{Meta, Path};

use super::Attrs;
use crate::errors::Errors;

/// What a set of attributes is on.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Struct,
    Enum,
    Variant,
    Field,
    /// Inside `each(...)`.
    Item,
}

pub(super) struct Rule {
    pub name: &'static str,
    places: &'static [Place],
    pub usage: &'static str,
}

const TYPE: &[Place] = &[Place::Struct, Place::Enum];
const ENUM: &[Place] = &[Place::Enum];
const VARIANT: &[Place] = &[Place::Variant];
const FIELD: &[Place] = &[Place::Field];
const ITEM: &[Place] = &[Place::Item];
const VALUE: &[Place] = &[Place::Field, Place::Item];
const STORED: &[Place] = &[Place::Struct, Place::Enum, Place::Field, Place::Item];
const DECLARED: &[Place] = &[Place::Struct, Place::Enum, Place::Variant, Place::Field];
const ANY: &[Place] = &[Place::Struct, Place::Enum, Place::Variant, Place::Field, Place::Item];

macro_rules! rules {
    ($($name:ident $places:ident $usage:literal)*) => {
        const RULES: &[Rule] = &[$(Rule { name: stringify!($name), places: $places,
            usage: $usage }),*];
    };
}

rules! {
    endian ANY "`#[endian(big)]`, `little`, `native`, or an `Endian` expression"
    magic ANY "`#[magic(b\"RIFF\")]` or `#[magic(0xCAFE_u16)]`"
    pad_before VALUE "`#[pad_before(2)]` or `#[pad_before(2, fill = 0xFF)]`"
    pad_after VALUE "`#[pad_after(2)]` or `#[pad_after(2, fill = 0xFF)]`"
    align_before VALUE "`#[align_before(4)]` or `#[align_before(4, fill = 0xFF)]`"
    align_after VALUE "`#[align_after(4)]` or `#[align_after(4, fill = 0xFF)]`"
    check ANY "`#[check(width > 0)]` or `#[check(width > 0, \"message\")]`"
    len_prefix VALUE "`#[len_prefix(u16)]`"
    count VALUE "`#[count(width * height)]`"
    size_prefix VALUE "`#[size_prefix(u32)]`"
    size VALUE "`#[size(len)]` or `#[size(len, pad = 0)]`"
    nul_terminated VALUE "`#[nul_terminated]` or `#[nul_terminated(optional)]`"
    terminator VALUE "`#[terminator(0xFF)]`"
    until VALUE "`#[until(|item| item.is_last)]`"
    while_valid VALUE "`#[while_valid]` or `#[while_valid(|error| error.is_incomplete())]`"
    rest VALUE "`#[rest]` or `#[rest(leave = 4)]`"
    each VALUE "`#[each(nul_terminated, encoding(latin1))]`"
    key ITEM "`#[each(key(nul_terminated))]`"
    value ITEM "`#[each(value(len_prefix(u8)))]`"
    encoding VALUE "`#[encoding(latin1)]` or `#[encoding(utf8, lossy)]`"
    auto FIELD "`#[auto]`, `#[auto(head.len)]` or `#[auto(total = stored_size(a..=b))]`"
    escape VALUE "`#[escape(126 => u16, 127 => u64)]`"
    checksum FIELD "`#[checksum(Crc32, first..=last)]`"
    at VALUE "`#[at(offset)]` or `#[at(offset, null = 0)]`"
    at_prefix VALUE "`#[at_prefix(u32)]` or `#[at_prefix(u32, count = u16, null = 0)]`"
    origin TYPE "`#[origin]` or `#[origin(shared)]`"
    layout FIELD "`#[layout]`"
    transform VALUE "`#[transform(Zlib)]`"
    when VALUE "`#[when(flag)]` or `#[when(flag, default = 0)]`"
    presence_prefix VALUE "`#[presence_prefix(bool)]`"
    version TYPE "`#[version(u16, min = 1, current = 2)]`"
    since FIELD "`#[since(2)]` or `#[since(2, default = 0)]`"
    removed_in FIELD "`#[removed_in(3)]` or `#[removed_in(3, default = 0)]`"
    tag_type ENUM "`#[tag_type(u8)]`"
    tag VARIANT "`#[tag(1)]`, `#[tag(b\"IHDR\")]` or `#[tag(0x80..=0x8F)]`"
    other VARIANT "`#[other]`"
    tag_from VALUE "`#[tag_from(kind)]`"
    untagged ENUM "`#[untagged]`"
    bits VALUE "`#[bits(4)]`, or in a bit stream `#[bits(width)]` or `#[bits(rice = k)]`"
    bit_stream TYPE "`#[bit_stream]`"
    bit_order DECLARED "`#[bit_order(msb)]` or `#[bit_order(lsb)]`"
    wire STORED "`#[wire(U24)]` or `#[wire(u16, read = f, write = g)]`"
    with VALUE "`#[with(codec)]`"
    params TYPE "`#[params(version: u8)]`"
    args VALUE "`#[args(version = major)]`"
    skip FIELD "`#[skip]` or `#[skip(value)]`"
    binform TYPE "`#[binform(crate = path)]` or `#[binform(bound(T: Trait))]`"
}

pub(super) fn find(path: &Path) -> Option<&'static Rule> {
    named(&path.get_ident()?.to_string())
}

pub fn is_ours(attribute: &syn::Attribute) -> bool {
    find(attribute.path()).is_some()
}

pub(super) fn named(name: &str) -> Option<&'static Rule> {
    RULES.iter().find(|rule| rule.name == name)
}

impl Rule {
    /// Whether the attribute may be added to `attrs` at `place`.
    pub(super) fn admits(&self, attrs: &Attrs, meta: &Meta, place: Place, errors: &Errors) -> bool {
        let name = self.name;
        if !self.places.contains(&place) {
            let home = match self.places {
                ENUM => "an enum",
                TYPE => "the struct or enum itself",
                VARIANT => "a variant of an enum",
                FIELD if place == Place::Item => {
                    "a field, not on the items of a list; make the item a struct"
                }
                _ => "a field",
            };
            errors.at(meta, format!("`#[{name}]` goes on {home}"));
            return false;
        }
        if attrs.has(name) && !matches!(name, "auto" | "check" | "magic" | "transform" | "binform")
        {
            errors.at(meta, format!("`#[{name}]` is given twice; keep one"));
            return false;
        }
        true
    }
}

/// The attributes that say where a string or list ends, of which it has one.
pub const ENDS: &str = "len_prefix count nul_terminated terminator until while_valid";
const CONTENT: &str = "len_prefix count size_prefix size nul_terminated terminator until \
    while_valid rest each \
                       encoding transform tag_from args";

const PLAIN: &str = "a field that is filled in is a plain number or tag";

/// For a field that its users fill in as a whole.
pub fn refuse_content(attrs: &Attrs, errors: &Errors) {
    if let Some((name, tokens)) = attrs.first_of(CONTENT) {
        let message = format!(
            "`#[{name}]` cannot stand with `#[auto]`: {PLAIN}, or a list whose items later fields \
                name by index"
        );
        errors.at(tokens, message);
    }
}

/// Attributes on the left exclude those on the right, for the reason given.
const CONFLICTS: &[(&str, &str, &str)] = &[
    (
        ENDS,
        ENDS,
        "each says where the value ends; keep one, or put one in `#[each(...)]` for the items",
    ),
    ("size", "size_prefix", "each gives the window's size; keep one"),
    ("tag_type", "untagged", "an enum has a tag or it has none; keep one"),
    ("at", "at_prefix", "each says where the target lies; keep one"),
    ("tag", "other", "`#[other]` takes every tag that no variant has; keep one"),
    ("auto", "checksum", "a checksum is always filled in; remove `#[auto]`"),
    ("checksum", CONTENT, PLAIN),
    (
        "escape",
        CONTENT,
        "only a number has escapes; for those in a list, write `#[each(escape(...))]`",
    ),
    ("escape", "with checksum", "the width of this number varies, and is its own to decide"),
    (
        "checksum",
        "at at_prefix bits with",
        "a checksum takes a fixed number of whole bytes among the other fields",
    ),
    ("with", "wire", "the codec decides how the field is stored; keep one"),
    (
        "with",
        "args tag_from encoding each",
        "the codec decides how the field is stored; pass values to it in its expression",
    ),
    (
        "with",
        ENDS,
        "the codec decides where the field ends; for a codec on the items, write \
            `#[each(with(...))]`",
    ),
    ("bits", "with", "a codec reads whole bytes; convert with `#[wire(u8)]` instead"),
    (
        "bits",
        CONTENT,
        "a bit field is one number; for the items of a list, write `#[each(bits(...))]` in a `#[bit_stream]`",
    ),
    (
        "bits",
        "at at_prefix",
        "a target is whole bytes; put the field in a `#[bit_stream]` struct, and `#[at]` on that",
    ),
    ("bits", "endian", "`#[bit_order]` decides the order of a run of bit fields"),
];

pub(super) fn check_pairs(attrs: &mut Attrs, errors: &Errors) {
    let among = |names: &str, name: &str| names.split(' ').any(|listed| listed == name);
    let before = errors.count();
    for (index, (later, tokens)) in attrs.given.iter().enumerate() {
        let conflict = attrs.given[..index].iter().find_map(|(earlier, _)| {
            let has_value = matches!(attrs.skip, Some(Some(_)));
            let suits = |name: &str| name == "check" || name == "auto" && has_value;
            if (*earlier == "skip" && !suits(later)) || (*later == "skip" && !suits(earlier)) {
                return Some((
                    earlier,
                    "a skipped field is not stored; for reserved bytes, put `#[pad_before]` on \
                        the next field",
                ));
            }
            if matches!((*earlier, *later), ("until", "while_valid") | ("while_valid", "until")) {
                return None;
            }
            let mut conflicts = CONFLICTS.iter().filter(|(left, right, _)| {
                (among(left, earlier) && among(right, later))
                    || (among(left, later) && among(right, earlier))
            });
            conflicts.next().map(|conflict| (earlier, conflict.2))
        });
        if let Some((earlier, why)) = conflict {
            errors.at(tokens, format!("`#[{later}]` cannot stand with `#[{earlier}]`: {why}"));
        }
    }
    attrs.broken |= errors.count() > before;
}
