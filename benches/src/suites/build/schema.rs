//! Varied types in no library's spelling, each with bytes that it can read.

use fastrand::Rng;

use crate::inputs::pick;

/// Only the first few types are nested in others, which keeps the samples short.
const NESTED_TYPES: usize = 20;

/// The length of each of the [`chains`].
const DEPTH: usize = 5;

const PLAIN: &[(&str, usize)] = &[
    ("u8", 1),
    ("u16", 2),
    ("i16", 2),
    ("u32", 4),
    ("i32", 4),
    ("u64", 8),
    ("f32", 4),
    ("[u8; 4]", 4),
    ("[u16; 3]", 6),
];

pub enum Attribute {
    Endian(&'static str),
    Magic(String),
    /// The enum's tag is a `u8`.
    ByteTagged,
    Tag(u8),
    /// The named field holds the number of items.
    Count(String),
    /// Present if the named field is not zero.
    When(String),
    PadBefore(usize),
    NulTerminated,
}

pub struct Field {
    pub attribute: Option<Attribute>,
    pub name: String,
    pub ty: String,
}

pub enum Shape {
    Struct(Vec<Field>),
    /// The fields of each variant, whose tag is its index.
    Enum(Vec<Vec<Field>>),
}

pub struct Type {
    pub name: String,
    pub attributes: [Attribute; 2],
    pub shape: Shape,
    pub sample: Vec<u8>,
}

/// Every fourth type is an enum.
pub fn generate(count: usize) -> Vec<Type> {
    let rng = &mut Rng::with_seed(1);
    let mut types = Vec::new();
    for index in 0..count {
        let nested = &types[..index.min(NESTED_TYPES)];
        let (attribute, shape, sample) = match index % 4 {
            3 => enumeration(rng, nested),
            _ => structure(rng, nested, format!("T{index:03}")),
        };
        types.push(Type {
            name: format!("Type{index}"),
            attributes: [Attribute::Endian(pick(rng, &["big", "little"])), attribute],
            shape,
            sample,
        });
    }
    types
}

/// Structs of eight fields, among them a string, an option and a list of the type before.
pub fn chains(count: usize) -> Vec<Type> {
    let rng = &mut Rng::with_seed(1);
    let mut types: Vec<Type> = Vec::new();
    for index in 0..count {
        let mut body = Body::default();
        for _ in 0..3 {
            let (ty, sample) = plain(rng);
            body.add(None, ty, &sample);
        }
        match types.last() {
            Some(last) if index % DEPTH != 0 => body.add_list(&last.name, &last.sample),
            _ => body.add_list("u16", &[1, 2]),
        };
        body.add_text();
        let (ty, sample) = plain(rng);
        body.add_option(ty, &sample);
        let magic = format!("T{index:03}");
        types.push(Type {
            name: format!("Type{index}"),
            sample: [magic.as_bytes(), &body.sample].concat(),
            attributes: [Attribute::Endian("big"), Attribute::Magic(magic)],
            shape: Shape::Struct(body.fields),
        });
    }
    types
}

/// A number or an array, and its bytes.
fn plain(rng: &mut Rng) -> (&'static str, Vec<u8>) {
    let (ty, len) = pick(rng, PLAIN);
    (ty, (0..len).map(|_| rng.u8(..64)).collect())
}

fn structure(rng: &mut Rng, nested: &[Type], magic: String) -> (Attribute, Shape, Vec<u8>) {
    let count = rng.usize(3..=9);
    let body = Body::generate(rng, count, nested);
    let sample = [magic.as_bytes(), &body.sample].concat();
    (Attribute::Magic(magic), Shape::Struct(body.fields), sample)
}

fn enumeration(rng: &mut Rng, nested: &[Type]) -> (Attribute, Shape, Vec<u8>) {
    let (mut variants, mut sample) = (Vec::new(), Vec::new());
    for tag in 0..rng.u8(3..=8) {
        let count = rng.usize(0..=3);
        let body = Body::generate(rng, count, nested);
        sample = [&[tag], body.sample.as_slice()].concat();
        variants.push(body.fields);
    }
    (Attribute::ByteTagged, Shape::Enum(variants), sample)
}

/// The fields of a struct or variant, and their bytes.
#[derive(Default)]
struct Body {
    fields: Vec<Field>,
    sample: Vec<u8>,
}

impl Body {
    fn generate(rng: &mut Rng, count: usize, nested: &[Type]) -> Self {
        let mut body = Self::default();
        for _ in 0..count {
            let (ty, sample) = match rng.choice(nested) {
                Some(other) if rng.u8(..6) == 0 => (other.name.as_str(), other.sample.clone()),
                _ => plain(rng),
            };
            body.add_varied(rng, ty, &sample);
        }
        body
    }

    fn add_varied(&mut self, rng: &mut Rng, ty: &str, sample: &[u8]) {
        match rng.u8(..12) {
            0 => self.add_list(ty, sample),
            1 => self.add_option(ty, sample),
            2 => self.add(Some(Attribute::PadBefore(2)), ty, &[&[0; 2], sample].concat()),
            3 => self.add_text(),
            _ => self.add(None, ty, sample),
        };
    }

    /// Adds a count and a list.
    fn add_list(&mut self, ty: &str, sample: &[u8]) -> String {
        let count = Attribute::Count(self.add(None, "u8", &[2]));
        self.add(Some(count), &format!("Vec<{ty}>"), &sample.repeat(2))
    }

    /// Adds a flag and an option.
    fn add_option(&mut self, ty: &str, sample: &[u8]) -> String {
        let when = Attribute::When(self.add(None, "u8", &[1]));
        self.add(Some(when), &format!("Option<{ty}>"), sample)
    }

    fn add_text(&mut self) -> String {
        self.add(Some(Attribute::NulTerminated), "Text", b"text\0")
    }

    /// Adds a field and gives its name.
    fn add(&mut self, attribute: Option<Attribute>, ty: &str, sample: &[u8]) -> String {
        let name = format!("field{}", self.fields.len());
        self.fields.push(Field { attribute, name: name.clone(), ty: ty.into() });
        self.sample.extend_from_slice(sample);
        name
    }
}
