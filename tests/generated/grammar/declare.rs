//! Structs and enums, and families in which each holds the one before it.

use std::rc::Rc;

use crate::{
    dice::{added, between, chance, only, pick},
    emit::source,
    generic,
    layers::magic,
    model::{
        Declaration, End, Family, Field, Kind, Member, Number, Param, Record, Role, Shape, Variant,
        Version,
    },
    numbers::number,
};

/// A family depends only on the seed and its index, so a larger run includes a smaller one.
pub fn family(seed: u64, index: u64) -> Family {
    fastrand::seed(seed << 32 | index);
    let (is_exact, is_generic) = (added(25), added(15));
    let mut family = Family { index, declarations: Vec::new(), names: 0, is_exact, is_generic };
    let (depth, mut inner) = (between(3..=5), None);
    for level in 1..=depth {
        let known = family.declarations.len();
        inner = loop {
            let declaration = choose! {
                14 => structure(&mut family, inner.clone(), level < depth),
                3 => tagged(&mut family, inner.clone()),
                only(crate::has_additions() && !family.is_exact, 3) => {
                    crate::bits::stream(&mut family, inner.clone())
                },
                1 => untagged(&mut family, inner.clone()),
                only(level == 1, 3 + only(crate::has_additions(), 2)) => ambiguous(&mut family),
            };
            let declaration = family.add(declaration);
            if !family.is_exact || family.declarations[known..].iter().all(|own| keeps_bytes(own)) {
                break Some(declaration);
            }
            family.declarations.truncate(known);
        };
    }
    family
}

/// Whether it has nothing from the manual's list of what does not write back the same.
fn keeps_bytes(own: &Declaration) -> bool {
    const LOSING: &str = "Leb128 Sleb128 Vlq ZigZag Counted escape( pad_ pad= align_ size(4) \
        version( transform( utf16_bom Map< digits:: lossy (optional) Internet";
    let source = source(own).replace(' ', "");
    let is_packed = source.contains("#[origin]") && !own.has_layout();
    !is_packed && !LOSING.split(' ').any(|word| source.contains(word))
}

fn structure(family: &mut Family, inner: Option<Rc<Declaration>>, nested: bool) -> Declaration {
    let name = family.type_name();
    let is_header = |other: &Rc<Declaration>| other.stands_alone() && !other.members.is_empty();
    let header = family.declarations.iter().find(|other| is_header(other)).cloned();
    let mut record = Record { pending: inner, ..Record::new(family) };
    let mut attrs = Vec::new();
    let param = match header {
        Some(header) if nested && chance(18) => {
            attrs.push(format!("params(h: &{})", header.name));
            record.look_into("h", &header.members);
            record.uses.push(header.clone());
            Param::Header(header)
        }
        _ if nested && chance(18) => {
            attrs.push("params(w: u8)".into());
            record.numbers.push(Number { expr: "w".into(), primitive: true });
            Param::Number
        }
        _ => Param::None,
    };
    record.version = choose! { 12 => Version::None, 1 => Version::Own, 1 => Version::Field };
    if record.version == Version::Own {
        attrs.push("version(u8, min = 1, current = 2)".into());
    }
    record.fill(between(2..=3), matches!(param, Param::None).then_some(&name));
    attrs.extend(chance(15).then(|| record.endian()));
    attrs.extend(record.check(8));
    attrs.extend(common_attrs());
    if added(if record.family.is_exact { 70 } else { 8 }) {
        record.empty_option();
        record.layout();
    } else if !attrs.iter().any(|attr| attr == "origin") && added(12) {
        attrs.push("origin(shared)".into());
    }
    let (end, mut fields) = (record.end(), record.finish());
    let is_generic = record.family.is_generic && generic::parameterize(&mut fields);
    let (members, uses) = (members(&fields), record.uses);
    let variants = vec![Variant { fields, ..Variant::default() }];
    Declaration {
        name,
        attrs,
        param,
        is_generic,
        variants,
        end,
        members,
        uses,
        ..Declaration::default()
    }
}

fn common_attrs() -> Vec<String> {
    let attrs =
        [(22, "origin"), (10, magic()), (15, "bit_order(lsb)"), (3, "binform(crate = ::binform)")];
    attrs.into_iter().filter(|attr| chance(attr.0)).map(|attr| attr.1.into()).collect()
}

/// The numbers that writing fills in, at any depth, for outer expressions to look at.
fn members(fields: &[Field]) -> Vec<Member> {
    let of_field = |field: &Field| {
        let shown = |member: &&Member| field.role.is_filled_number() || !member.path.is_empty();
        let inside = |member: &Member| Member {
            path: format!(".{}{}", field.name, member.path),
            known: member.known,
        };
        field.shape.members.iter().filter(shown).map(inside).collect::<Vec<_>>()
    };
    let all = fields.iter().flat_map(of_field);
    all.filter(|member| member.known || chance(35)).collect()
}

impl Declaration {
    fn enumeration(family: &mut Family, kind: Kind, attr: String) -> Self {
        let mut attrs = vec![attr];
        attrs.extend(chance(20).then(|| "origin".into()));
        Self { name: family.type_name(), kind, attrs, ..Self::default() }
    }

    fn add_variant(&mut self, mut record: Record<'_>, mut attrs: Vec<String>, tags: Vec<usize>) {
        let is_ambiguous = self.end == End::ExactWindow;
        let count = between(usize::from(record.pending.is_some() || is_ambiguous)..=2);
        record.fill(count, None);
        attrs.extend(chance(10).then(|| record.endian()));
        attrs.extend(record.check(8));
        if record.end() == End::Greedy && self.end == End::Closed {
            self.end = End::Greedy;
        }
        self.variants.push(Variant { attrs, fields: record.finish(), tags });
        self.uses.append(&mut record.uses);
    }
}

fn tagged(family: &mut Family, mut inner: Option<Rc<Declaration>>) -> Declaration {
    let ty = pick(&["u8", "u8", "u16"]);
    let mut own = Declaration::enumeration(family, Kind::Tagged(ty), format!("tag_type({ty})"));
    for tag in 0..2 {
        let record = Record { pending: inner.take(), ..Record::new(family) };
        own.add_variant(record, vec![format!("tag({tag})")], vec![tag]);
    }
    if chance(60) {
        let attr = pick(&["tag(2..=5)", "tag(2 | 4)", "other"]);
        own.add_variant(Record::new(family), vec![attr.into()], vec![2, 4]);
        let held =
            Field { name: "held".into(), shape: number(ty, "tag", false), role: Role::Stored };
        own.variants[2].fields.insert(0, held);
    } else if added(60) {
        own.variants.push(counting_tag(ty));
    }
    own
}

/// A variant whose tag gives a count.
fn counting_tag(ty: &str) -> Variant {
    let (held, count) = choose! {
        1 => (number(ty, "tag", false), "held - 2"),
        1 => (number("u32", "tag", false).with("escape(2..=4, 5 => u8)"), "held"),
    };
    let data = Shape::new("Vec<u8>", "{ let n = d.len(); d.list(n, Draw::byte) }");
    let fields = vec![
        Field { name: "held".into(), shape: held.with("auto"), role: Role::Filled },
        Field {
            name: "data".into(),
            shape: data.with(format!("count({count})")),
            role: Role::Stored,
        },
    ];
    Variant { attrs: vec!["tag(2..=5)".into()], fields, tags: vec![2, 4] }
}

/// Magics tell the variants apart, so the bytes after a value cannot change which is taken.
fn untagged(family: &mut Family, mut inner: Option<Rc<Declaration>>) -> Declaration {
    let mut own = Declaration::enumeration(family, Kind::Untagged, "untagged".into());
    for tag in 0..2 {
        let record = Record { pending: inner.take(), ..Record::new(family) };
        own.add_variant(record, vec![format!("magic(b\"u{tag}\")")], vec![tag]);
    }
    own
}

/// Any variant may claim another's bytes. A window of its own hides the bytes after a value.
fn ambiguous(family: &mut Family) -> Declaration {
    let mut own = Declaration::enumeration(family, Kind::Untagged, "untagged".into());
    own.end = End::ExactWindow;
    // As an origin, it hides them from targets too.
    let flat = !own.attrs.iter().any(|attr| attr == "origin") || !crate::has_additions();
    for tag in 0..2 {
        own.add_variant(Record { flat, ..Record::new(family) }, Vec::new(), vec![tag]);
    }
    if added(50) {
        generic::parameterize_enum(family, &mut own);
    }
    own
}

/// A struct with an `auto` length, to serve as a key or a terminator.
pub fn block(family: &mut Family) -> Rc<Declaration> {
    let len = number(pick(&["u8", "u16"]), "d.below(3)", true).with("auto");
    let data = Shape::new("Vec<u8>", "d.list(len as usize, |d| d.below(3) as u8)");
    let data = data.with(pick(&["count(len)", "size(len)"]));
    let fields = vec![
        Field { name: "len".into(), shape: len, role: Role::Filled },
        Field { name: "data".into(), shape: data, role: Role::Stored },
    ];
    let name = family.type_name();
    family.add(Declaration {
        name,
        kind: Kind::Key,
        members: members(&fields),
        variants: vec![Variant { fields, ..Variant::default() }],
        ..Declaration::default()
    })
}
