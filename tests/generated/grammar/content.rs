//! What a field or item is, and where it ends: numbers, text, lists, maps and nested values.

use std::rc::Rc;

use crate::{
    declare,
    dice::{chance, only, pick},
    model::{Declaration, End, Kind, Param, Record, Role, Shape},
    numbers::{PREFIXES, escaped, member_of, number},
};

impl Record<'_> {
    /// `room` is how many lists may still nest.
    pub fn content(&mut self, room: u32) -> Shape {
        let leaf = self.pending.is_none();
        let nests = !self.flat && self.family.declarations.iter().any(|d| d.stands_alone());
        choose! {
            only(leaf, 5) => self.scalar(),
            only(leaf, 4) => self.text(),
            only(leaf && crate::has_additions(), 2) => self.added_leaf(),
            only(leaf, 5) => self.bytes(),
            only(!leaf, 12) + only(nests, 3) => self.nested(),
            only(room > 0, 5) => self.list(room - 1),
            only(room > 0, 1) => self.array(room - 1),
            only(room > 0, 1) => self.map(room - 1),
            only(leaf && room > 0 && !self.flat, 1) => self.terminated(),
        }
    }

    pub fn scalar(&mut self) -> Shape {
        const WIDE: &[&str] =
            &["i8", "i32", "u64", "u128", "I24", "U48", "I48", "Sleb128", "ZigZag"];
        choose! {
            5 => number(pick(PREFIXES), "d.number()", false),
            2 => { let ty = pick(WIDE); Shape::new(ty, format!("d.signed::<{ty}>()")) },
            only(crate::has_additions(), 1) => escaped("d.number()", false),
            1 => Shape::new("bool", "d.coin()"),
            1 => Shape::new("Colour", "Colour::draw(d)"),
            1 => Shape::new("Blob", "Blob::draw(d)").with("wire(Counted)"),
            1 => Shape::new("f32", "d.number() as f32 / 4.0"),
            1 => Shape::new("CString", "d.c_string()"),
            1 => Shape::new("(u8, bool)", "(d.byte(), d.coin())"),
            1 => Shape::new("usize", "d.number()").with(format!("wire({})", pick(PREFIXES))),
            1 => Shape::new("u8", "d.byte()").with(format!("with(Masked({}))", self.key())),
        }
    }

    /// A `u8` for a codec, a transform or an argument.
    pub fn key(&mut self) -> String {
        match self.known_number(true).filter(|_| chance(75)) {
            Some(number) => format!("{} as u8", number.expr),
            None => pick(&["1", "2"]).into(),
        }
    }

    /// Ends a sequence by its length or with its window. `build` takes the length to draw.
    fn measured(&mut self, build: impl FnOnce(&str) -> Shape) -> Shape {
        choose! {
            4 => build("d.len()").with(format!("len_prefix({})", pick(PREFIXES))),
            6 => {
                let count = self.amount();
                build(&count.drawn).with(format!("count({})", count.expr))
            },
            3 => build("d.len()").ending(End::Window),
            1 => build("d.len()").with("rest").ending(End::Greedy),
        }
    }

    /// As `measured`, for what can take a window of as many bytes as it has items.
    fn sized(&mut self, build: impl FnOnce(&str) -> Shape) -> Shape {
        if chance(70) {
            return self.measured(|len| build(&len.replace("d.len()", "d.long_len()")));
        }
        let size = self.amount();
        build(&size.drawn).with(format!("size({})", size.expr))
    }

    fn text(&mut self) -> Shape {
        let build = |len: &str| Shape::new("String", format!("{{ let n = {len}; d.text(n) }}"));
        let text = choose! {
            8 => self.sized(build),
            2 => build("d.len()").with("nul_terminated"),
            1 => build("d.len()").with("nul_terminated(optional)"),
            1 => build("d.len()").with("nul_terminated").with("size(4)"),
            1 => build("d.len()").with("terminator(b' ')"),
        };
        let wide = only(!text.has("size") && !text.has("count"), 1);
        choose! {
            6 => text,
            2 => text.with(format!("encoding({})", pick(&["ascii", "latin1", "utf8, lossy"]))),
            wide * 3 => {
                let encoding = pick(&["utf16", "utf16le", "utf16be", "utf16_bom"]);
                text.with(format!("encoding({encoding})"))
            },
        }
    }

    fn bytes(&mut self) -> Shape {
        let byte = Shape::new("u8", "d.byte()");
        choose! {
            10 => self.sized(|len| list_of(&byte, len)),
            1 => list_of(&byte, "d.len()").with("terminator(0xFF)"),
            1 => list_of(&byte, "d.len()").with("while_valid").ending(End::Window),
            1 => list_of(&number("u16", "d.number() + 1", false), "d.len()").with("terminator(0)"),
            1 => {
                let groups = Shape::new("Vec<u8>", "d.until(|d| d.byte(), |b| *b < 3)");
                groups.with("until(|b| *b < 3)")
            },
        }
    }

    fn nested(&mut self) -> Shape {
        let declaration = self.pending.take().unwrap_or_else(|| {
            let all = self.family.declarations.iter();
            pick(&all.filter(|other| other.stands_alone()).cloned().collect::<Vec<_>>())
        });
        let mut shape = self.instance(&declaration);
        if chance(15) {
            shape.ty = format!("Box<{}>", shape.ty);
            shape.draw = format!("Box::new({})", shape.draw);
        }
        shape
    }

    /// A value of `declaration`, with the arguments and tag that it takes.
    pub fn instance(&mut self, declaration: &Rc<Declaration>) -> Shape {
        self.uses.push(declaration.clone());
        let name = &declaration.name;
        let mut shape = Shape::new(name, format!("{name}::draw(d)")).ending(declaration.end);
        shape.members.clone_from(&declaration.members);
        let (param, argument) = match (&declaration.param, declaration.kind) {
            (Param::None, Kind::Tagged(ty)) if chance(60) => {
                let tags = format!("d.pick(&{:?})", declaration.tags());
                let tag = self.describer(number(ty, &tags, false), chance(85));
                shape.draw = format!("{{ let t = d.about(length({tag})); {name}::variant(d, t) }}");
                return shape.with(format!("tag_from({tag})"));
            }
            (Param::None, _) => return shape,
            (Param::Number, _) => {
                if self.rows.is_none() && chance(60) {
                    let bytes = self.bytes();
                    let bytes = self.bounded(bytes, false, false);
                    self.push(bytes, Role::Stored);
                }
                ("w", self.key())
            }
            (Param::Header(header), _) => {
                // It is a field of its own, and so has no index.
                let rows = self.rows.take();
                let header = self.instance(header);
                let header = self.bounded(header, false, false);
                self.rows = rows;
                ("h", format!("&{}", self.push(header, Role::Stored)))
            }
        };
        shape.draw = format!("{name}::draw(d, {argument})");
        shape.with(format!("args({param} = {argument})"))
    }

    fn list(&mut self, room: u32) -> Shape {
        if chance(15) {
            return self.while_valid(room);
        }
        let item = self.item(room);
        let nested: Vec<_> = item.members.iter().filter(|m| !m.path.is_empty()).collect();
        if !nested.is_empty() && chance(40) {
            let test = format!("{} == 0", member_of("b", pick(&nested)));
            let draw = format!("d.until(|d| {}, |b: &{}| {test})", item.draw, item.ty);
            let list = Shape { draw, ..list_of(&item, "0") };
            return list.with(format!("until(|b| {test})"));
        }
        self.measured(|len| list_of(&item, len))
    }

    /// No bytes after the list can pass for an item: its window ends, or they lack the magic.
    fn while_valid(&mut self, room: u32) -> Shape {
        let item = self.content(room);
        let item = self.bounded(item, false, true);
        if chance(40) {
            return list_of(&item, "d.len()").with("while_valid").ending(End::ExactWindow);
        }
        let accepts = match crate::has_additions() && chance(30) {
            true => "(ahead = |ahead| !ahead.starts_with(&[0x5A]))",
            false => pick(&["", "(|e| e.kind() == ErrorKind::BadMagic || e.is_incomplete())"]),
        };
        let item = item.with("magic(0xA5_u8)");
        list_of(&item, "d.len()")
            .with(format!("while_valid{accepts}"))
            .with("pad_after(1, fill = 0x5A)")
    }

    fn array(&mut self, room: u32) -> Shape {
        let item = self.item(room);
        let draw = format!("std::array::from_fn::<_, 2, _>(|_| {})", item.draw);
        Shape::new(format!("[{}; 2]", item.ty), draw).holding("each", &item)
    }

    fn map(&mut self, room: u32) -> Shape {
        let key = choose! {
            1 => Shape::new("u8", "d.byte()"),
            1 => Shape::new("String", "d.text(1)").with("nul_terminated"),
            only(!self.flat, 2) => {
                let key = self.block();
                Shape { draw: format!("{{ let key = {}; d.stale(key) }}", key.draw), ..key }
            },
        };
        let value = self.item(room);
        let halves = Shape::default().holding("key", &key).holding("value", &value);
        let ty =
            format!("{}<{}, {}>", pick(&["BTreeMap", "BTreeMap", "HashMap"]), key.ty, value.ty);
        let entry = Shape::new("", format!("({}, {})", key.draw, value.draw));
        self.measured(|len| {
            let draw = format!("<{ty}>::from_iter({})", list_of(&entry, len).draw);
            Shape::new(&ty, draw).holding("each", &halves)
        })
    }

    fn block(&mut self) -> Shape {
        let known = self.family.declarations.iter().find(|other| other.kind == Kind::Key).cloned();
        let block = known.unwrap_or_else(|| declare::block(self.family));
        self.instance(&block)
    }

    /// A list that ends at a struct with an `auto` field, which may itself be stale.
    fn terminated(&mut self) -> Shape {
        let block = self.block();
        let end = format!("{} {{ len: {}, data: Vec::new() }}", block.ty, u8::from(chance(10)));
        let items = list_of(&block, "d.len()");
        let draw = format!("{{ let all = {}; d.without(all, |b| b.data.is_empty()) }}", items.draw);
        Shape { draw, ..items }.with(format!("terminator({end})"))
    }
}

pub fn list_of(item: &Shape, len: &str) -> Shape {
    let draw = format!("{{ let n = {len}; d.list(n, |d| {}) }}", item.draw);
    Shape::new(format!("Vec<{}>", item.ty), draw).holding("each", item)
}
