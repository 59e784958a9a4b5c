//! The layers around a field's or item's content, from the inside out.

use crate::{
    dice::{added, chance, only, pick},
    ends::kept,
    model::{End, Record, Role, Shape, Version},
    numbers::{PREFIXES, number},
};

impl Record<'_> {
    /// Appends a field with any layers. Only the `last` is usually left greedy.
    pub fn layered_field(&mut self, last: bool) {
        let content = self.content(2);
        let is_target = !self.flat && (chance(20) || added(10));
        // The derive refuses a field after a `rest` that it can see.
        let unseen = content.end == End::Greedy && !content.has("rest");
        let mut shape = self.lazy(&content).unwrap_or_else(|| {
            kept(self.bounded(content, last && !is_target || unseen && chance(10), false))
        });
        shape = self.framed(shape);
        if is_target {
            shape = self.target(shape);
        }
        if last && !is_target && !shape.has("rest") && !shape.has("escape") && chance(8) {
            shape = shape.optional("d.coin()").with("rest").ending(End::Greedy);
        }
        if chance(15) {
            shape = self.conditional(shape);
        }
        let (shape, role) = self.versioned(shape);
        self.push(shape, role);
    }

    pub fn item(&mut self, room: u32) -> Shape {
        let content = self.content(room);
        let shape = self.bounded(content, false, true);
        let shape = self.framed(kept(shape));
        choose! {
            30 => shape,
            2 => self.conditional(shape),
            only(!self.flat && crate::has_additions(), 3) => {
                shape.with(pick(&["at_prefix(u16)", "at_prefix(i16, share)"]))
            },
            only(!self.flat, 1) => {
                let at = self.describer(number("u16", "d.far()", false), false);
                shape.with(format!("at({at})"))
            },
        }
    }

    /// Gives a window to what needs one, and to some that do not.
    pub fn bounded(&mut self, shape: Shape, may_be_greedy: bool, is_item: bool) -> Shape {
        if shape.has("escape") {
            return shape;
        } else if let Some(ended) = self.added_end(&shape, may_be_greedy) {
            return ended;
        }
        let needed = shape.end != End::Closed && !(shape.end == End::Greedy && may_be_greedy);
        let transforms = shape.can_be_transformed();
        if may_be_greedy
            && shape.end != End::Greedy
            && !shape.has("size")
            && chance(8)
            && transforms
        {
            let transform = format!("transform({})", self.transform());
            return shape.with("rest").with(transform).ending(End::Greedy);
        }
        if shape.has("size") || !needed && chance(72) {
            return shape;
        }
        // Padding is seldom writable after a list, and `nul_terminated` gives `size` its own.
        let padded = match shape.end {
            End::ExactWindow => 0,
            _ if shape.has("nul_terminated") => 0,
            End::Closed => 3,
            _ if shape.ty == "String" || shape.has("while_valid") => 3,
            _ => u32::from(chance(20)),
        };
        let pad = pick(&["0", "0", "0x20"]);
        let (window, exact) = choose! {
            5 => (format!("size_prefix({})", pick(PREFIXES)), true),
            only(!is_item && !shape.has("nul_terminated"), 7) => {
                (format!("size({})", self.auto_size(false)), true)
            },
            padded => (format!("size({}, pad = {pad})", self.auto_size(true)), false),
            padded / 3 => (format!("size({}, pad = {pad})", pick(&[40, 150])), false),
        };
        let mut shape = shape.with(window).ending(End::Closed);
        while exact && chance(22) && transforms {
            shape = shape.with(format!("transform({})", self.transform()));
        }
        shape
    }

    fn transform(&mut self) -> String {
        choose! {
            3 => format!("Shift({})", self.key()),
            2 => "Stuffed".into(),
            1 => "Zlib".into(),
            1 => format!("({} == 1).then_some(Stuffed)", self.key()),
        }
    }

    /// A presence prefix, magic, padding and byte order.
    fn framed(&mut self, mut shape: Shape) -> Shape {
        if chance(8) {
            let prefix = pick(&["bool", "u8", "u16"]);
            shape = shape.optional("d.coin()").with(format!("presence_prefix({prefix})"));
        }
        if chance(7) {
            shape = shape.with(magic());
        }
        for gap in ["pad_before", "align_before", "pad_after", "align_after"] {
            let fits = gap.ends_with("before") || shape.end == End::Closed;
            if fits && !shape.has(gap) && chance(5) {
                let amount = match self.known_number(false).filter(|_| chance(30)) {
                    Some(number) => format!("{} % 3 + 1", number.expr),
                    None => pick(&["2", "3", "4"]).into(),
                };
                shape = shape.with(format!("{gap}({amount}{})", pick(&["", ", fill = 0xEE"])));
            }
        }
        if chance(7) {
            shape = shape.with(self.endian());
        }
        shape.attrs.extend(self.check(3));
        shape
    }

    /// With this chance in a hundred, a check that some number in scope usually passes.
    pub fn check(&self, percent: u32) -> Option<String> {
        let number = self.known_number(true).filter(|_| chance(percent))?;
        let (n, table) = (number.expr, "[0, 1, 2, 3]");
        if !added(50) {
            return Some(format!("check({n} != 3)"));
        }
        let found =
            pick(&["[#].iter().map(|&k| &@[k as usize]).max()", "Some(#).map(|k| &@[k as usize])"]);
        Some(format!("check({} != Some(&3))", found.replace('#', &n).replace('@', table)))
    }

    pub fn endian(&mut self) -> String {
        match self.known_number(true).filter(|_| chance(40)) {
            Some(number) => format!("endian(order({} as u8))", number.expr),
            None => format!("endian({})", pick(&["big", "big", "big", "little", "native"])),
        }
    }

    pub fn target(&mut self, shape: Shape) -> Shape {
        if added(55) {
            return self.added_target(shape);
        }
        let nullable = chance(30);
        let (offset, present) = self.offset(nullable);
        if !nullable {
            return shape.with(format!("at({offset})"));
        }
        let null = u8::from(offset.starts_with("1 +"));
        shape.optional(&present).with(format!("at({offset}, null = {null})"))
    }

    pub fn conditional(&mut self, mut shape: Shape) -> Shape {
        let condition = self.condition();
        let drawn = format!("d.mostly({condition})");
        if matches!(shape.ty.as_str(), "u8" | "u16" | "u32") && chance(60) {
            shape.draw = format!("if {drawn} {{ {} }} else {{ 1 }}", shape.draw);
            return shape.with(format!("when({condition}, default = 1)"));
        }
        shape.optional(&drawn).with(format!("when({condition})"))
    }

    /// A field that the written version lacks is left out of comparisons, and no other.
    fn versioned(&mut self, shape: Shape) -> (Shape, Role) {
        if self.version == Version::None || chance(45) {
            return (shape, Role::Stored);
        }
        let (attr, test) = pick(&[("since(2)", ">= 2"), ("removed_in(2)", "< 2")]);
        let attr = match shape.ty.as_str() {
            "u8" | "u16" | "u32" if !shape.has("when") => &attr.replace(')', ", default = 2)"),
            _ => attr,
        };
        let has_default =
            ["Option<", "Vec<", "String", "u"].iter().any(|ty| shape.ty.starts_with(ty));
        let shape = if has_default { shape } else { shape.optional("d.mostly(true)") };
        let version = if self.version == Version::Own { "2" } else { "*version" };
        (shape.with(attr), Role::Versioned(format!("{version} {test}")))
    }
}

pub fn magic() -> &'static str {
    pick(&["magic(b\"M\")", "magic(0xCAFE_u16)", "magic(\"ok\")"])
}
