//! The numbers that attributes name: fields that describe others, and members of nested values.

use crate::{
    dice::{added, between, chance, only, pick},
    has_additions,
    model::{Field, Member, Number, Record, Role, Shape},
};

pub const PREFIXES: &[&str] = &["u8", "u8", "u16", "u32", "U24", "Syncsafe", "Leb128", "Vlq"];
const OFFSETS: &[&str] = &["u8", "u16", "u16", "u16", "u32", "U24"];

/// An expression for an attribute, and its value while drawing.
pub struct Amount {
    pub expr: String,
    pub drawn: String,
}

/// A number that is drawn by `draw`, an expression of type `usize`.
pub fn number(ty: &str, draw: &str, known: bool) -> Shape {
    let mut shape = Shape::new(ty, format!("integer::<{ty}>({draw})"));
    if ty.starts_with('u') {
        shape.members.push(Member { path: String::new(), known });
    }
    shape
}

/// A number of which small values already take a wider form.
pub fn escaped(draw: &str, known: bool) -> Shape {
    let forms = pick(&["2 => u8, 0xFE => u16", "0x10..=0x11, 0x20 => u8, 0x21 => u32"]);
    number("u32", draw, known).with(format!("escape({forms})"))
}

/// A field that holds a count or size.
fn length(known: bool) -> Shape {
    choose! {
        only(has_additions(), 1) => escaped("d.len()", known),
        12 => number(pick(PREFIXES), "d.len()", known),
        1 => number("u32", "d.len()", known).with(format!("wire({})", pick(&["u8", "Leb128"]))),
        1 => number("u8", "d.len()", known).with("with(Masked(2))"),
    }
}

impl Record<'_> {
    /// Lets later expressions name some members of the value `name`.
    pub fn look_into(&mut self, name: &str, members: &[Member]) {
        let nested: Vec<_> = members.iter().filter(|member| !member.path.is_empty()).collect();
        for _ in 0..nested.len().min(2) {
            let member = pick(&nested);
            let expr = member_of(name, member);
            self.numbers.push(Number { expr, primitive: true });
        }
    }

    /// Puts a field that names no other anywhere among the earlier ones.
    pub fn put_earlier(&mut self, shape: Shape, role: Role) -> String {
        let field = self.field(shape, role);
        let (name, slot, last) = (field.name.clone(), self.slot(field), self.slots.len());
        self.slots.insert(if chance(55) { last } else { between(0..=last) }, slot);
        name
    }

    /// A field that names no other, now and then with a layer or in a run of bit fields.
    pub fn slot(&mut self, field: Field) -> Vec<Field> {
        let plain = field.shape.attrs.iter().all(|attr| attr == "auto");
        match field.shape.ty.as_str() {
            _ if !plain => vec![field],
            _ if chance(10) => {
                let attr =
                    pick(&["endian(big)", "pad_before(1)", "align_after(2)", "magic(b\"n\")"]);
                vec![Field { shape: field.shape.with(attr), ..field }]
            }
            "bool" if chance(30) => self.run(field, 1, 8),
            "u8" if chance(15) => self.run(field, 7, 8),
            "u16" if chance(25) => self.run(field, 12, 16),
            _ => vec![field],
        }
    }

    /// A run of `total` bits, of which `field` takes `width`.
    fn run(&mut self, field: Field, width: usize, total: usize) -> Vec<Field> {
        let rest = total - width;
        let filler = number("u8", &format!("d.below({})", 1 << rest), false);
        let filler = self.field(filler.with(format!("bits({rest})")), Role::Stored);
        let field = Field { shape: field.shape.with(format!("bits({width})")), ..field };
        if chance(50) { vec![field, filler] } else { vec![filler, field] }
    }

    /// A new earlier field, which the caller's attribute must be able to fill in if it is `auto`.
    pub fn describer(&mut self, shape: Shape, auto: bool) -> String {
        let role = if shape.ty == "bool" { Role::Flag } else { Role::Filled };
        match auto {
            true if self.rows.is_some() => self.table_item(shape, role),
            true if !self.flat && added(if self.header.is_some() { 50 } else { 15 }) => {
                self.header_member(shape, role)
            }
            true => self.put_earlier(shape.with("auto"), role),
            false => self.put_earlier(shape, Role::Stored),
        }
    }

    /// One of the numbers in scope, with a liking for those in nested values.
    pub fn known_number(&self, primitive: bool) -> Option<Number> {
        let usable = self.numbers.iter().filter(|number| number.primitive || !primitive);
        let (nested, own): (Vec<_>, Vec<_>) = usable.partition(|number| number.expr.contains('.'));
        let from = if own.is_empty() || !nested.is_empty() && chance(60) { nested } else { own };
        (!from.is_empty()).then(|| pick(&from).clone())
    }

    /// A small count or size, from a number in scope or from a new field.
    pub fn amount(&mut self) -> Amount {
        if added(8) {
            let n = self.describer(number(pick(&["u8", "u16"]), "d.below(64)", false), true);
            let expr = pick(&["# & 3", "# >> 4", "(# >> 2) & 3", "(# & 1) * 2"]).replace('#', &n);
            return Amount { drawn: format!("d.about(length({expr}))"), expr };
        }
        let number = self.known_number(false).filter(|_| chance(50)).unwrap_or_else(|| {
            let shape = length(true);
            let primitive = !shape.members.is_empty();
            let expr = self.describer(shape, chance(85));
            let number = Number { expr, primitive };
            self.offer(number.clone());
            number
        });
        let (n, value) = (&number.expr, number.drawn());
        let (expr, drawn) = choose! {
            12 => (n.clone(), value),
            2 => (format!("{n} + 1"), format!("{value} + 1")),
            2 => (format!("{n} * 2"), format!("{value} * 2")),
            1 => (format!("{n} << 1"), format!("{value} << 1")),
            1 => {
                let width = self.describer(self::number("u8", "d.len()", true), false);
                (format!("{n} * {width}"), format!("{value} * length({width})"))
            },
            1 => {
                let wide = self.describer(Shape::new("bool", "d.coin()"), false);
                let expr = format!("if {wide} {{ {n} * 2 }} else {{ {n} }}");
                (expr, format!("{value} << u8::from({wide})"))
            },
            1 => (format!("4 - {n}"), format!("4_usize.saturating_sub({value})")),
        };
        Amount { expr, drawn: format!("d.about({drawn})") }
    }

    /// An `auto` size for content whose size the grammar does not know.
    pub fn auto_size(&mut self, padded: bool) -> String {
        if padded && !self.padded_sizes.is_empty() && chance(60) {
            return pick(&self.padded_sizes);
        }
        if added(25)
            && let Some(distance) = self.boundaries()
        {
            return distance;
        }
        let shape = length(false);
        let primitive = !shape.members.is_empty();
        let n = self.describer(shape, true);
        if primitive && chance(25) {
            self.offer(Number { expr: format!("({n} % 2)"), primitive: true });
        }
        let expr = choose! {
            6 => n.clone(),
            1 => format!("{n} - 2"),
            only(primitive && has_additions(), 1) => format!("{n} {}", pick(&["& 0x7F", ">> 1"])),
            only(padded, 3) => format!("{n} * 4"),
        };
        self.padded_sizes.extend((padded && !expr.contains("[i")).then(|| expr.clone()));
        expr
    }

    /// An offset, and one that can stand for `None`, with the condition for drawing `Some`.
    pub fn offset(&mut self, nullable: bool) -> (String, String) {
        if self.rows.is_none() && chance(20) {
            let draw = if nullable { "d.far() * d.below(2)" } else { "d.far()" };
            let mut stated = number("u16", draw, false);
            if chance(25) {
                // The offset is itself a target.
                let outer = self.describer(number("u16", "d.len()", false), true);
                stated.attrs.push(format!("at({outer})"));
            }
            let at = self.push(stated, Role::Stored);
            return (at.clone(), format!("d.mostly({at} != 0)"));
        }
        let at = self.describer(number(pick(OFFSETS), "d.len()", false), true);
        let expr = choose! {
            6 => at.clone(),
            1 => format!("1 + {at}"),
            2 => format!("{at} * {}", pick(&[2, 4])),
        };
        (expr, "d.coin()".into())
    }

    /// A condition for `when`, from a number in scope or from a new flag.
    pub fn condition(&mut self) -> String {
        if let Some(Number { expr, .. }) = self.known_number(true).filter(|_| chance(45)) {
            return format!("{expr} {}", pick(&["& 1 != 0", "> 1", "== 0", "!= 0"]));
        }
        let auto = chance(85);
        if chance(30) {
            let flag = self.describer(Shape::new("bool", "d.coin()"), auto);
            return format!("{}{flag}", pick(&["", "", "!"]));
        }
        let flags = self.describer(number(pick(&["u8", "u16"]), "d.below(4)", true), auto);
        self.offer(Number { expr: flags.clone(), primitive: true });
        let test = pick(&["& 1 != 0", "& 2 != 0", "& 2 == 0", "== 1", "!= 0", "> 0", "== 0"]);
        if auto && test == "== 1" && !has_additions() {
            // The release wrote any other number as 0, so the two are compared on 0 and 1.
            let field = self.named(&flags);
            field.shape.draw = format!("{} % 2", field.shape.draw);
            field.role = Role::Bit;
        }
        format!("{flags} {test}")
    }
}

/// A small number from `member` of the value `name`, taken directly or through its getter.
pub fn member_of(name: &str, member: &Member) -> String {
    let call = if chance(25) { "()" } else { "" };
    let expr = format!("{name}{}{call}", member.path);
    if member.known { expr } else { format!("({expr} % 2)") }
}
