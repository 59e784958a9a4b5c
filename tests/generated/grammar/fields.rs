//! The fields of a record, and those that are more than layers around a value.

use crate::{
    content::list_of,
    dice::{added, between, chance, only, pick},
    model::{End, Field, Number, Record, Role, Shape, Version},
    numbers::number,
};

impl Record<'_> {
    /// Draws about `count` fields, besides those that describe them. `own` names a struct.
    pub fn fill(&mut self, count: usize, own: Option<&str>) {
        let (mut inner, place) = (self.pending.take(), between(0..=count.saturating_sub(2)));
        for index in 0..count {
            let last = index + 1 == count;
            if index == place && inner.is_some() {
                self.pending = inner.take();
                match added(35).then(|| chance(60)) {
                    Some(true) => self.tabled(),
                    Some(false) => self.pointer_to_pending(),
                    None => self.layered_field(last),
                }
                continue;
            }
            let looks = self.known_number(true).is_some();
            choose! {
                24 => self.layered_field(last),
                only(crate::has_additions() && !self.flat, 3) => self.tabled(),
                only(crate::has_additions() && !self.flat, 5) => self.pointer(),
                only(crate::has_additions() && !self.slots.is_empty(), 1) => self.measured_gap(),
                2 => self.bit_run(),
                1 + only(looks, 3) => self.skipped(),
                only(looks, 3) => self.checked(),
                only(!self.flat, 1) => self.overlapping(),
                only(own.is_some(), 1) => self.recursive(own.unwrap_or_default()),
            }
        }
    }

    fn bit_run(&mut self) {
        let run = [
            Shape::new("bool", "d.coin()").with("bits(1)"),
            Shape::new("i8", "d.about(3) as i8 - 4 * d.below(2) as i8").with("bits(3)"),
            Shape::new("Colour", "Colour::draw(d)").with("bits(2)"),
            Shape::new("usize", "d.number() / 4").with("bits(10)").with("wire(u16)"),
        ];
        let run = run.map(|shape| self.field(shape, Role::Stored));
        self.slots.push(run.into());
    }

    fn skipped(&mut self) {
        let value = self.key();
        let (attr, value) =
            if chance(80) { (format!("skip({value})"), &*value) } else { ("skip".into(), "0") };
        let mut shape = Shape { draw: value.into(), ..number("u8", "", true) };
        // From outside a generic value, it is seen as it is held.
        shape.members.retain(|_| !self.family.is_generic);
        let expr = self.push(shape.with(attr), Role::Filled);
        self.numbers.push(Number { expr, primitive: true });
    }

    /// A byte that must repeat a number from elsewhere.
    fn checked(&mut self) {
        let value = self.key();
        let name =
            self.push(Shape::new("u8", format!("d.about(({value}) as usize) as u8")), Role::Stored);
        let field = self.slots.last_mut().and_then(|slot| slot.last_mut()).expect("the new field");
        field.shape.attrs.push(format!("check({name} == {value})"));
    }

    /// Two stated targets that share a byte.
    fn overlapping(&mut self) {
        let at = self.push(number("u16", "d.far()", false), Role::Stored);
        let pair = Shape::new("[u8; 2]", "[d.byte(), d.byte()]").with(format!("at({at})"));
        let pair = self.push(pair, Role::Stored);
        let echo = Shape::new("u8", format!("d.about({pair}[1] as usize) as u8"));
        self.push(echo.with(format!("at({at} + 1)")), Role::Stored);
    }

    /// A chain or tree of the struct itself.
    fn recursive(&mut self, own: &str) {
        let draw = format!("{own}::draw(d)");
        let shape = if chance(60) {
            let at = self.describer(number("u16", "d.len()", false), true);
            let next = Shape::new(format!("Box<{own}>"), format!("Box::new({draw})"));
            next.optional("d.recurses()").with(format!("at({at}, null = 0)"))
        } else {
            let child = Shape::new(own, draw).with("size_prefix(Leb128)");
            list_of(&child, "usize::from(d.recurses())").with("len_prefix(u8)")
        };
        self.push(shape, Role::Stored);
    }

    pub fn end(&self) -> End {
        let greedy = self.slots.iter().flatten().any(|field| field.shape.end == End::Greedy);
        if greedy { End::Greedy } else { End::Closed }
    }

    /// Adds a checksum over some fields. One that is put `first` lies in no other's range.
    fn checksum(&mut self, first: bool) {
        let count = self.slots.len();
        let from = between(0..=count - 1);
        let (from, to) = (&self.slots[from], &self.slots[between(from..=count - 1)]);
        let range = format!("{}..={}", from[0].name, to[to.len() - 1].name);
        let (algorithm, ty) = pick(&[
            ("Crc32", "u32"),
            ("Adler32", "u32"),
            ("Internet", "u16"),
            ("Sum8", "u8"),
            ("Xor8", "u8"),
        ]);
        let prefix = match crate::has_additions() && chance(25) {
            true => ", prefix = (7_u16, b\"ab\")",
            false => "",
        };
        let sum = format!("checksum({algorithm}, {range}{prefix})");
        let sum = number(ty, "d.len()", false).with(sum);
        let sum = self.field(sum, Role::Filled);
        let place =
            if first { 0 } else { between(0..=count - usize::from(self.end() == End::Greedy)) };
        self.slots.insert(place, vec![sum]);
    }

    /// The fields in order, with checksums among them and a version before them.
    pub fn finish(&mut self) -> Vec<Field> {
        self.finish_header();
        if !self.slots.is_empty() && added(20) {
            self.computed();
        }
        if !self.slots.is_empty() && chance(30) {
            self.checksum(false);
            if chance(25) {
                self.checksum(true);
            }
        }
        let version = (self.version == Version::Field).then(|| Field {
            name: "version".into(),
            shape: number("u8", "1 + d.below(2)", true),
            role: Role::Stored,
        });
        version.into_iter().chain(self.slots.drain(..).flatten()).collect()
    }
}
