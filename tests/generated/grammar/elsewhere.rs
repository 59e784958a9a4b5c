//! Numbers that are stored elsewhere: in a header or a table, or computed from other fields.

use crate::{
    content::list_of,
    dice::{between, chance, only, pick},
    model::{Declaration, End, Field, Holder, Kind, Record, Role, Rows, Shape, Variant},
    numbers::number,
};

impl Record<'_> {
    /// Makes a member of the record's header of a number, and gives its expression.
    pub fn header_member(&mut self, shape: Shape, role: Role) -> String {
        let mut header = self.header.take().unwrap_or_else(|| {
            let name = self.put_earlier(Shape::default(), Role::Stored);
            Holder { name, is_deep: chance(20), ..Holder::default() }
        });
        let path = self.add_member(&mut header, shape, role);
        let expr = format!("{}{path}", header.name);
        self.header = Some(header);
        expr
    }

    /// Makes an item of a table of a number, or a member of one, and gives its expression.
    pub fn table_item(&mut self, shape: Shape, role: Role) -> String {
        let mut rows = self.rows.take().expect("a list with tables is being drawn");
        let expr = if role == Role::Filled && chance(55) {
            format!("{}[i]", self.table(&rows, &shape, 0))
        } else {
            let holder = rows.holder.get_or_insert_with(|| Holder {
                name: self.push(Shape::default(), Role::Stored),
                ..Holder::default()
            });
            let path = self.add_member(holder, shape, role);
            format!("{}[i]{path}", holder.name)
        };
        self.rows = Some(rows);
        expr
    }

    /// A size as the distance between two items of a table.
    pub fn boundaries(&mut self) -> Option<String> {
        let rows = self.rows.clone()?;
        let ends = self.table(&rows, &number(pick(&["u8", "u16", "Leb128"]), "d.len()", false), 1);
        Some(format!("{ends}[i + 1] - {ends}[i]"))
    }

    /// A plain list of numbers, with `extra` more than there are rows.
    fn table(&mut self, rows: &Rows, item: &Shape, extra: usize) -> String {
        self.push(rows.of(item, extra).with("auto"), Role::Table)
    }

    fn add_member(&mut self, holder: &mut Holder, shape: Shape, role: Role) -> String {
        let field = self.field(shape, role);
        let path = format!("{}.{}", if holder.is_deep { ".inner" } else { "" }, field.name);
        holder.paths.push(path.clone());
        let slot = self.slot(field);
        holder.slots.insert(between(0..=holder.slots.len()), slot);
        path
    }

    /// Declares a holder's type, with other fields among those that are filled in from outside.
    fn declare_holder(&mut self, holder: &Holder) -> Shape {
        let mut record = Record { names: self.names, flat: chance(70), ..Record::new(self.family) };
        if chance(50) {
            let content = record.content(0);
            let shape = record.bounded(content, false, false);
            let shape = if !record.flat && chance(50) { record.target(shape) } else { shape };
            record.push(shape, Role::Stored);
        }
        for slot in &holder.slots {
            record.slots.insert(between(0..=record.slots.len()), slot.clone());
        }
        let (fields, uses) = (record.finish(), record.uses);
        let mut shape = self.holder_type(fields, uses);
        if holder.is_deep {
            let inner = Field { name: "inner".into(), shape, role: Role::Stored };
            let uses = self.uses.pop().into_iter().collect();
            shape = self.holder_type(vec![inner], uses);
        }
        shape
    }

    fn holder_type(&mut self, fields: Vec<Field>, uses: Vec<std::rc::Rc<Declaration>>) -> Shape {
        let (name, variants) =
            (self.family.type_name(), vec![Variant { fields, ..Variant::default() }]);
        let attrs = Vec::from_iter(chance(15).then(|| "endian(big)".into()));
        let shape = Shape::new(&name, format!("{name}::draw(d)"));
        let own =
            Declaration { name, kind: Kind::Holder, attrs, variants, uses, ..Default::default() };
        self.uses.push(self.family.add(own));
        shape
    }

    /// Gives the field of a holder its shape, now and then in a window or as a target.
    fn place_holder(&mut self, holder: &Holder, items: &str, shape: Shape) {
        let places: Vec<_> =
            holder.paths.iter().map(|path| format!("{}{items}{path}", holder.name)).collect();
        let shape = shape.with(format!("auto({})", places.join(", ")));
        self.named(&holder.name).shape = choose! {
            12 => shape,
            1 => shape.with("size_prefix(Leb128)"),
            1 => shape.with("align_before(2)"),
            only(!self.flat, 1) => shape.with(pick(&["at_prefix(u16)", "at_prefix(u16, last)"])),
        };
    }

    pub fn finish_header(&mut self) {
        if let Some(header) = self.header.take() {
            let shape = self.declare_holder(&header);
            self.place_holder(&header, "", shape);
        }
    }

    /// A list whose items take their numbers from tables before it.
    pub fn tabled(&mut self) {
        let count = chance(70).then(|| {
            let n = number(pick(&["u8", "u16", "Leb128"]), "d.len()", true).with("auto");
            self.push(n, Role::Filled)
        });
        self.rows = Some(Rows { count, holder: None });
        let content = self.content(1);
        let mut item = self.bounded(content, false, false);
        if !self.flat && chance(35) {
            item = self.target(item);
        }
        if chance(20) {
            item = self.conditional(item);
        }
        let rows = self.rows.take().expect("they were put there above");
        if let Some(holder) = &rows.holder {
            let row = self.declare_holder(holder);
            self.place_holder(holder, "[..]", rows.of(&row, 0));
        }
        item.attrs.insert(0, "index = i".into());
        item.draw = format!("{{ let i = next; next += 1; {} }}", item.draw);
        let mut list = rows.of(&item, 0);
        list.draw = format!("{{ let mut next = 0; {} }}", list.draw);
        self.push(list, Role::Stored);
    }

    /// Adds a number that is computed from the other fields, anywhere among them.
    pub fn computed(&mut self) {
        let last = self.slots.len() - 1;
        let place = between(0..=last + usize::from(self.end() != End::Greedy));
        let is_view = |field: &&Field| field.shape.attrs.iter().any(|attr| attr.contains("view"));
        let all = || self.slots.iter().flatten();
        let from = between(0..=last);
        let (from, to) = (&self.slots[from], &self.slots[between(from..=last)]);
        let (from, to) = (&from[0].name, &to[to.len() - 1].name);
        let is_list = |field: &&Field| field.shape.ty.starts_with("Vec<") && !is_view(field);
        let list = all().find(is_list).map(|field| field.name.clone());
        let known = self.known_number(true);
        let (value, may_vary) = choose! {
            4 => (format!("stored_size({from}..={to})"), false),
            2 => (format!("stored_offset({from})"), false),
            only(list.is_some(), 2) => (format!("{}.len() * 2", list.unwrap_or_default()), true),
            only(known.is_some(), 4) => {
                (format!("{} + 1", known.map(|number| number.expr).unwrap_or_default()), true)
            },
            1 => ("7".to_owned(), true),
        };
        let ty = if may_vary && chance(30) { "Leb128" } else { pick(&["u8", "u16", "u32"]) };
        let mut field = self.field(number(ty, "d.len()", false), Role::Filled);
        field.shape.attrs.push(format!("auto({} = {value})", field.name));
        self.slots.insert(place, vec![field]);
    }

    /// Padding whose amount depends on where an earlier field lies, or on how long it is.
    pub fn measured_gap(&mut self) {
        let earlier = pick(&self.slots)[0].name.clone();
        let amount = format!("{}({earlier}) % 3", pick(&["stored_size", "stored_offset"]));
        self.push(Shape::new("u8", "d.byte()").with(format!("pad_before({amount})")), Role::Stored);
    }
}

impl Rows {
    /// A list or array with an item for each row, and `extra` more.
    fn of(&self, item: &Shape, extra: usize) -> Shape {
        let Some(n) = &self.count else {
            let draw = format!("std::array::from_fn(|_| {})", item.draw);
            return Shape::new(format!("[{}; {}]", item.ty, 2 + extra), draw).holding("each", item);
        };
        let count = if extra == 0 { n.clone() } else { format!("{n} + {extra}") };
        list_of(item, &format!("length({n}) + {extra}")).with(format!("count({count})"))
    }
}
