//! What the grammar builds. Types, attributes and expressions are Rust source.

use std::rc::Rc;

/// How a value ends, which decides what may follow it.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum End {
    #[default]
    Closed,
    /// It takes all that is left, so it is writable only last or in a window.
    Greedy,
    /// It needs a window, which may be padded.
    Window,
    /// It needs a window with nothing else in it.
    ExactWindow,
}

/// A field's or item's type and attributes, and how to draw a value that suits them.
#[derive(Clone, Default)]
pub struct Shape {
    pub ty: String,
    pub attrs: Vec<String>,
    /// An expression of `d: &mut Draw`, the parameters and the earlier fields.
    pub draw: String,
    pub end: End,
    /// The numbers that an expression can reach through it.
    pub members: Vec<Member>,
}

impl Shape {
    pub fn new(ty: impl Into<String>, draw: impl Into<String>) -> Self {
        Self { ty: ty.into(), draw: draw.into(), ..Self::default() }
    }

    pub fn with(mut self, attr: impl Into<String>) -> Self {
        self.attrs.push(attr.into());
        self
    }

    pub fn ending(self, end: End) -> Self {
        Self { end, ..self }
    }

    pub fn has(&self, name: &str) -> bool {
        self.attrs.iter().any(|attr| attr.split('(').next() == Some(name))
    }

    /// In a transform's content, its targets would be the bytes after a list that ends by trial.
    pub fn can_be_transformed(&self) -> bool {
        !self.has("while_valid")
            || !self.ty.contains('F')
                && !self.attrs.concat().contains("at(")
                && !self.attrs.concat().contains("at_prefix")
    }

    /// An `Option` of it, which is drawn as `Some` where `condition` holds.
    pub fn optional(self, condition: &str) -> Self {
        Self {
            ty: format!("Option<{}>", self.ty),
            draw: format!("if {condition} {{ Some({}) }} else {{ None }}", self.draw),
            members: Vec::new(),
            ..self
        }
    }

    /// Adds the attributes of `inner` as `name(...)`, as `each` takes them.
    pub fn holding(self, name: &str, inner: &Self) -> Self {
        match inner.attrs.join(", ") {
            attrs if attrs.is_empty() => self,
            attrs => self.with(format!("{name}({attrs})")),
        }
    }
}

/// A primitive number inside a value.
#[derive(Clone)]
pub struct Member {
    /// As in `.head.len`.
    pub path: String,
    /// It is small, and drawn as what writing would fill in.
    pub known: bool,
}

/// Whether a field reads back as it was held.
#[derive(Clone, PartialEq)]
pub enum Role {
    Stored,
    /// A number that writing fills in or skips.
    Filled,
    /// As `Filled`, but it holds 0 or 1 even when it is stale.
    Bit,
    /// A `bool` that writing fills in.
    Flag,
    /// A list of numbers that writing fills in and resizes.
    Table,
    /// Such as a pool or a layout, which only reading gives its content.
    Unchecked,
    /// A second look at the byte in this field.
    View(String),
    /// Stored only if this expression of the other fields holds.
    Versioned(String),
}

impl Role {
    pub fn is_filled_number(&self) -> bool {
        matches!(self, Self::Filled | Self::Bit)
    }
}

#[derive(Clone)]
pub struct Field {
    pub name: String,
    pub shape: Shape,
    pub role: Role,
}

/// The fields of a struct, or of a variant.
#[derive(Default)]
pub struct Variant {
    pub attrs: Vec<String>,
    pub fields: Vec<Field>,
    /// The tags for which it is drawn.
    pub tags: Vec<usize>,
}

#[derive(Clone, Default)]
pub enum Param {
    #[default]
    None,
    /// `w: u8`
    Number,
    /// `h: &T`
    Header(Rc<Declaration>),
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Kind {
    #[default]
    Struct,
    /// A struct that can be a map's key.
    Key,
    /// A header or a row of a table, whose numbers the record around it fills in.
    Holder,
    /// An enum with this tag type.
    Tagged(&'static str),
    Untagged,
}

#[derive(Default)]
pub struct Declaration {
    pub name: String,
    pub kind: Kind,
    pub attrs: Vec<String>,
    pub param: Param,
    pub is_generic: bool,
    /// For an enum with a type parameter, its declaration and what it is in the end.
    pub argument: Option<(&'static str, String)>,
    pub variants: Vec<Variant>,
    pub end: End,
    pub members: Vec<Member>,
    /// The other declarations that it names.
    pub uses: Vec<Rc<Declaration>>,
}

impl Declaration {
    pub fn stands_alone(&self) -> bool {
        matches!(self.param, Param::None) && self.kind != Kind::Holder
    }

    pub fn has_layout(&self) -> bool {
        self.variants[0].fields.iter().any(|field| field.shape.has("layout"))
    }

    pub fn tags(&self) -> Vec<usize> {
        self.variants.iter().flat_map(|variant| variant.tags.clone()).collect()
    }
}

/// Declarations that nest in each other, innermost first.
pub struct Family {
    pub index: u64,
    pub declarations: Vec<Rc<Declaration>>,
    pub names: usize,
    /// Its types lose no bytes but those that a `Layout` keeps, and each origin has one.
    pub is_exact: bool,
    /// Most of its structs have a type parameter.
    pub is_generic: bool,
}

impl Family {
    pub fn type_name(&mut self) -> String {
        self.names += 1;
        format!("F{}T{}", self.index, self.names)
    }

    pub fn add(&mut self, declaration: Declaration) -> Rc<Declaration> {
        let declaration = Rc::new(declaration);
        self.declarations.push(declaration.clone());
        declaration
    }
}

/// A small number that an expression can name.
#[derive(Clone)]
pub struct Number {
    pub expr: String,
    /// Its type is a primitive, so that it serves outside widened arithmetic too.
    pub primitive: bool,
}

impl Number {
    /// Its value while drawing, as a `usize`.
    pub fn drawn(&self) -> String {
        format!("length({})", self.expr)
    }
}

/// Where a record's version comes from.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Version {
    #[default]
    None,
    /// The type's own, of which 2 is current.
    Own,
    Field,
}

/// A header or a row whose members are being drawn.
#[derive(Clone, Default)]
pub struct Holder {
    /// The field that has it.
    pub name: String,
    pub slots: Vec<Vec<Field>>,
    /// The members that are filled in, as in `.len`.
    pub paths: Vec<String>,
    /// They lie in a struct inside it.
    pub is_deep: bool,
}

/// The tables of the list whose item is being drawn. Its index is `i`.
#[derive(Clone)]
pub struct Rows {
    /// The field that counts them. Without one they are arrays.
    pub count: Option<String>,
    pub holder: Option<Holder>,
}

/// A struct or variant whose fields are being drawn.
pub struct Record<'a> {
    pub family: &'a mut Family,
    /// Single fields and runs of bit fields, between which others can be put.
    pub slots: Vec<Vec<Field>>,
    pub numbers: Vec<Number>,
    /// The `auto` sizes of padded windows, which further windows can share.
    pub padded_sizes: Vec<String>,
    pub uses: Vec<Rc<Declaration>>,
    /// The declaration that the next value has to contain.
    pub pending: Option<Rc<Declaration>>,
    pub header: Option<Holder>,
    pub rows: Option<Rows>,
    pub pool: Option<String>,
    pub version: Version,
    /// It holds no other declaration and no target, so it looks only at its own bytes.
    pub flat: bool,
    pub names: usize,
}

impl<'a> Record<'a> {
    pub fn new(family: &'a mut Family) -> Self {
        Self {
            family,
            slots: Vec::new(),
            numbers: Vec::new(),
            padded_sizes: Vec::new(),
            uses: Vec::new(),
            pending: None,
            header: None,
            rows: None,
            pool: None,
            version: Version::None,
            flat: false,
            names: 0,
        }
    }

    pub fn field(&mut self, shape: Shape, role: Role) -> Field {
        self.names += 1;
        Field { name: format!("f{}", self.names), shape, role }
    }

    /// Lets later expressions name a number, unless it belongs to one item.
    pub fn offer(&mut self, number: Number) {
        self.numbers.extend((!number.expr.contains("[i")).then_some(number));
    }

    pub fn named(&mut self, name: &str) -> &mut Field {
        self.slots.iter_mut().flatten().find(|field| field.name == name).expect("a field's name")
    }

    /// Appends a field, whose members later expressions may name. Returns its name.
    pub fn push(&mut self, shape: Shape, role: Role) -> String {
        let field = self.field(shape, role);
        let name = field.name.clone();
        if field.role == Role::Stored {
            self.look_into(&name, &field.shape.members);
        }
        self.slots.push(vec![field]);
        name
    }
}
