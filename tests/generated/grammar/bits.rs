//! Bit streams, which hold a family's other declarations at any bit.

use std::rc::Rc;

use crate::{
    content::list_of,
    dice::{between, chance, only, pick},
    model::{Declaration, End, Family, Field, Kind, Record, Role, Shape, Variant},
    numbers::number,
};

/// A struct or an enum around `inner`, with a nested bit stream or two of its own.
pub fn stream(family: &mut Family, inner: Option<Rc<Declaration>>) -> Declaration {
    let mut own = declaration(family, inner, 2);
    own.attrs.extend(chance(40).then(|| "bit_order(lsb)".into()));
    own
}

fn declaration(family: &mut Family, inner: Option<Rc<Declaration>>, depth: u32) -> Declaration {
    let mut inner = inner.filter(|inner| inner.stands_alone() && inner.end == End::Closed);
    let (name, is_enum) = (family.type_name(), chance(25));
    let mut own = Declaration { name, attrs: vec!["bit_stream".into()], ..Declaration::default() };
    if is_enum {
        own.kind = Kind::Tagged("u8");
        own.attrs.push(format!("tag_type(u8, bits = {})", between(1..=7)));
    }
    for tag in 0..=usize::from(is_enum) {
        let mut record = Record::new(family);
        (0..between(1..=3)).for_each(|_| record.bit_field(depth));
        if let Some(inner) = inner.take() {
            let shape = record.holding(inner);
            record.push(
                if chance(25) { shape.with("size_prefix(u16)") } else { shape },
                Role::Stored,
            );
            record.bit_field(0);
        }
        let attrs = Vec::from_iter(is_enum.then(|| format!("tag({tag})")));
        let fields: Vec<Field> = record.slots.drain(..).flatten().collect();
        own.uses.append(&mut record.uses);
        own.variants.push(Variant { attrs, fields, tags: vec![tag] });
    }
    own
}

impl Record<'_> {
    fn holding(&mut self, inner: Rc<Declaration>) -> Shape {
        let shape = Shape::new(&inner.name, format!("{}::draw(d)", inner.name));
        self.uses.push(inner);
        shape
    }

    /// A small field for an expression to name.
    fn small(&mut self, draw: &str, role: Role) -> String {
        let stored = pick(&["bits(3)", "bits(5)", "wire(binform::ExpGolomb)", "bits(rice = 1)"]);
        let shape = number("u8", draw, false).with(stored);
        self.push(if role == Role::Filled { shape.with("auto") } else { shape }, role)
    }

    fn bit_item(&mut self, depth: u32) -> Shape {
        let signed =
            |attr: &str| Shape::new("i32", "d.about(3) as i32 - 4 * d.below(2) as i32").with(attr);
        choose! {
            2 => Shape::new("bool", "d.coin()").with("bits(1)"),
            1 => Shape::new("Colour", "Colour::draw(d)").with("bits(2)"),
            2 => signed(&format!("bits({})", between(3..=16))),
            1 => signed("wire(binform::SignedExpGolomb)"),
            1 => Shape::new("u8", "d.below(20) as u8").with("wire(binform::Unary)"),
            1 => Shape::new("u16", "d.number() as u16").with("bits(2)").with("escape(3 => u16)"),
            2 => { let width = self.small("d.below(8)", Role::Stored); Shape::new("u8", format!("d.below(1 << {width}) as u8")).with(format!("bits({width})")) },
            2 => { let k = self.small("d.below(4)", Role::Stored); signed(&format!("bits(rice = {k})")) },
            2 => self.scalar(),
            1 => Shape::new("String", "{ let n = d.len(); d.text(n) }").with("nul_terminated"),
            only(depth > 0, 4) => {
                let inner = declaration(self.family, None, depth - 1);
                let inner = self.family.add(inner);
                self.holding(inner)
            },
        }
    }

    fn bit_field(&mut self, depth: u32) {
        let item = self.bit_item(depth);
        let shape = choose! {
            5 => item,
            1 => item.optional("d.coin()").with("presence_prefix(bool, bits = 1)"),
            1 => { let flag = self.small("d.below(2)", Role::Filled); item.optional("d.coin()").with(format!("when({flag} != 0)")) },
            2 => { let count = self.small("d.len()", Role::Filled); list_of(&item, "d.len()").with(format!("count({count})")) },
            1 => list_of(&item, "d.len()").with(pick(&["len_prefix(binform::ExpGolomb)", "len_prefix(u8, bits = 6)"])),
            2 => { let size = self.small("d.len()", Role::Filled); list_of(&item, "d.below(3)").with(format!("size({size})")) },
        };
        let gaps =
            ["pad_before(bits = 3)", "pad_after(1)", "align_before(bits = 4)", "align_after(1)"];
        self.push(if chance(20) { shape.with(pick(&gaps)) } else { shape }, Role::Stored);
    }
}
