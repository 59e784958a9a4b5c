//! The ways to point at a target that the first release lacks.

use crate::{
    content::list_of,
    dice::{between, chance, only, pick},
    model::{Declaration, End, Record, Role, Shape, Variant},
    numbers::number,
};

const WIDTHS: &[&str] = &["u8", "u16", "u16", "u16", "i16", "u32", "U24"];

impl Record<'_> {
    /// Makes a target of a value that ends by itself.
    pub fn added_target(&mut self, shape: Shape) -> Shape {
        // The targets inside a pool's would be laid out anew.
        let may_pool = !self.family.is_exact || !shape.ty.contains('F') && !shape.has("each");
        choose! {
            6 => self.pointing(format!("at_prefix({}", pick(WIDTHS)), shape),
            5 => {
                let at = self.auto_offset();
                self.pointing(format!("at({at}"), shape)
            },
            only(may_pool, 3) => self.pooled(shape),
            1 => {
                let at = self.auto_offset();
                shape.with(format!("at({at}, from = end)"))
            },
        }
    }

    fn auto_offset(&mut self) -> String {
        self.describer(number(pick(WIDTHS), "d.len()", false), true)
    }

    /// Completes the `start` of an attribute with options.
    fn pointing(&mut self, start: String, shape: Shape) -> Shape {
        let options = self.options();
        match chance(25) {
            true => shape.optional("d.coin()").with(format!("{start}{options}, null = 0)")),
            false => shape.with(format!("{start}{options})")),
        }
    }

    fn options(&mut self) -> String {
        let mut options = pick(&["", "", "", ", share", ", share", ", last"]).to_owned();
        if chance(20) {
            options += ", align = 4";
        }
        // The targets of `auto` offsets lie after the fields that these count from.
        let is_plain = |ty: &str| ty.starts_with('u');
        let bases = self.slots.iter().map(|slot| &slot[0]).filter(|own| is_plain(&own.shape.ty));
        let bases: Vec<_> = bases.filter(|own| !own.shape.has("at")).collect();
        if !bases.is_empty() && chance(20) {
            options += &format!(", from = {}", pick(&bases).name);
        }
        options
    }

    fn pooled(&mut self, shape: Shape) -> Shape {
        let pool = self.pool.clone().filter(|_| chance(70)).unwrap_or_else(|| {
            let bytes = list_of(&Shape::new("u8", "d.byte()"), "d.len()").with("auto");
            let end =
                pick(&["len_prefix(u16)", "size_prefix(Leb128)", "at_prefix(u16, size = u16)"]);
            self.push(bytes.with(end), Role::Unchecked)
        });
        self.pool = Some(pool.clone());
        let (at, option) = (self.auto_offset(), pick(&["", "", ", share", ", align = 2"]));
        match chance(25) {
            true => shape
                .optional("d.coin()")
                .with(format!("at({at}, from = {pool}{option}, null = 0)")),
            false => shape.with(format!("at({at}, from = {pool}{option})")),
        }
    }

    /// A field that is a target of a kind that needs a certain content.
    pub fn pointer(&mut self) {
        if chance(12) {
            return self.view();
        } else if chance(10) {
            return self.follow();
        }
        let shape = choose! {
            4 => self.with_length_beside(),
            3 => self.chain(),
            3 => self.inline(),
            2 => self.back(),
            1 => self.trailer(),
        };
        self.push(shape, Role::Stored);
    }

    /// The same for the declaration that the record has yet to hold.
    pub fn pointer_to_pending(&mut self) {
        let shape = if chance(50) { self.with_length_beside() } else { self.chain() };
        self.push(shape, Role::Stored);
    }

    fn with_length_beside(&mut self) -> Shape {
        let (item, width) = (self.item(1), pick(WIDTHS));
        let length = format!("{} = {}", pick(&["count", "size"]), pick(&["u8", "u16"]));
        let both =
            if chance(50) { format!("{width}, {length}") } else { format!("{length}, {width}") };
        // The length beside a null offset is not kept.
        let null = if !self.family.is_exact && chance(50) { ", null = 0" } else { "" };
        let options = self.options();
        list_of(&item, "d.len()").with(format!("at_prefix({both}{options}{null})"))
    }

    fn chain(&mut self) -> Shape {
        let (item, width) = (self.item(1), pick(WIDTHS));
        let (link, align) = (pick(&["after", "before"]), pick(&["", "", ", align = 4"]));
        let attr = format!("at_prefix({width}, null = 0, chain = {link}{align})");
        list_of(&item, "d.len()").with(attr)
    }

    fn inline(&mut self) -> Shape {
        let shape = choose! {
            1 => number(pick(&["u8", "u32", "u64"]), "d.number()", false),
            2 => {
                let count = self.amount();
                let item = number(pick(&["u8", "u16"]), "d.number()", false);
                list_of(&item, &count.drawn).with(format!("count({})", count.expr))
            },
            2 => {
                let item = self.item(0);
                list_of(&item, "d.len()").with(format!("size({})", self.auto_size(false)))
            },
        };
        if !self.family.is_exact && chance(50) {
            return shape.with(pick(&["at_prefix(u32, inline = 4)", "at_prefix(u16, inline = 2)"]));
        }
        let at = self.push(number("u32", "d.len()", false).with("auto"), Role::Filled);
        shape.with(format!("at({at}, inline = {})", between(3..=4)))
    }

    /// Text that is the end of an earlier one.
    fn back(&mut self) -> Shape {
        let text = Shape::new("String", "{ let n = d.len(); d.text(n) }").with("nul_terminated");
        let first = self.push(text.clone(), Role::Stored);
        let draw = format!("{first}.chars().skip(d.len()).collect()");
        let at = self.auto_offset();
        Shape { draw, ..text }.with(format!("at({at}, back)"))
    }

    /// A second look at a target.
    fn view(&mut self) {
        let (at, byte) = (self.auto_offset(), Shape::new("u8", "d.byte()"));
        let owner = self.push(byte.clone().with(format!("at({at})")), Role::Stored);
        let view = byte.with(format!("at({at}, view)"));
        if chance(30) {
            self.push(view.with("auto"), Role::Unchecked);
        } else {
            let draw = format!("d.about({owner} as usize) as u8");
            self.push(Shape { draw, ..view }, Role::View(owner));
        }
    }

    /// An offset into the bytes after an anchor.
    fn follow(&mut self) {
        let start = between(1..=200);
        let offset = Shape::new("Follow<u16>", format!("Follow({start} + d.below(2) as u16)"));
        self.put_earlier(offset, Role::Unchecked);
        self.push(Shape::new("Anchor", format!("Anchor::new({start}, 2)")), Role::Unchecked);
        self.push(Shape::new("[u8; 2]", "[d.byte(), d.byte()]"), Role::Stored);
    }

    /// A value at the end. One that is searched for has a window, and often bytes like its magic.
    fn trailer(&mut self) -> Shape {
        if chance(30) {
            return Shape::new("u8", "d.byte()")
                .with(format!("at({}, from = end)", between(1..=3)));
        }
        let name = self.family.type_name();
        let mut record = Record::new(self.family);
        let list = list_of(&record.item(0), "d.len()").with("len_prefix(u8)");
        let list =
            list.with(pick(&["magic(1_u8)", "magic(b\"end\")"])).with("at(1..=400, from = end)");
        record.push(list, Role::Stored);
        record.fill(1, None);
        if record.family.is_exact {
            record.layout();
        }
        let variants = vec![Variant { fields: record.finish(), ..Variant::default() }];
        let (attrs, end, uses) = (vec!["origin".into()], End::ExactWindow, record.uses);
        let own =
            self.family.add(Declaration { name, attrs, variants, end, uses, ..Default::default() });
        let shape = self.instance(&own);
        self.bounded(shape, false, false)
    }

    /// Now and then ends it with an `Option` that takes no bytes, and tells if a layout keeps any.
    pub fn empty_option(&mut self) {
        if self.end() == End::Closed && chance(12) {
            let shape = Shape::new("[u8; 0]", "[]").optional("d.below(8) == 0");
            self.push(shape.with("rest").ending(End::Greedy), Role::Stored);
        }
    }

    /// Adds a `Layout`, anywhere but after a field that takes the rest.
    pub fn layout(&mut self) {
        let shape = Shape::new("Layout", "Layout::default()").with("layout");
        let field = self.field(shape, Role::Unchecked);
        let last = self.slots.len() - usize::from(self.end() == End::Greedy);
        self.slots.insert(between(0..=last), vec![field]);
    }
}
