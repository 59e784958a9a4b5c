//! What is known about a type's encoding at compile time.

/// A type's encoded length, and how a list of it may be processed.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    len: Option<usize>,
    class: Class,
    /// It has `#[at]` targets, which `len` leaves out.
    points: bool,
    /// It may read back as another value than it holds.
    fills: bool,
    /// One pass writes it, and leaves nothing to conclude, whatever its length.
    simple: bool,
    /// It is a few numbers, and targets of text or numbers.
    entry: bool,
    /// Though any value can be written, not any bytes can be read.
    sparse: bool,
    /// Every value runs a loop of its own, beside which a call costs nothing.
    long: bool,
}

/// Each class promises all that the ones before it do.
#[derive(Clone, Copy, Debug)]
enum Class {
    /// Needs the real cursor: it may borrow, nest or depend on its position.
    Opaque,
    /// Depends on its own bytes alone, but may reject them.
    Checked,
    /// Accepts any bytes.
    Total,
    /// A primitive number.
    Number,
    /// `u8`, lists of which are blobs.
    Byte,
}

impl Shape {
    /// The length depends on the value.
    pub const VARIABLE: Self = Self::opaque(None);
    /// A struct that holds a list.
    pub const LONG: Self = Self { long: true, ..Self::VARIABLE };
    /// An `#[at]` field.
    pub const TARGET: Self = Self { points: true, simple: false, ..Self::total(0) };
    pub(crate) const BYTE: Self = Self { class: Class::Byte, ..Self::total(1) };

    /// Nothing is known but, perhaps, the length.
    pub const fn opaque(len: Option<usize>) -> Self {
        Self {
            len,
            class: Class::Opaque,
            points: false,
            fills: false,
            simple: false,
            entry: false,
            sparse: false,
            long: false,
        }
    }

    /// So many bytes, of any content.
    pub const fn total(len: usize) -> Self {
        Self { class: Class::Total, simple: true, ..Self::opaque(Some(len)) }
    }

    /// The same, with a field that is filled in or skipped.
    pub const fn filling(self) -> Self {
        Self { fills: true, simple: false, ..self }
    }

    /// The same, for a value that asks where it lies.
    pub const fn positional(self) -> Self {
        Self { class: Class::Opaque, simple: false, ..self }
    }

    /// The same, for the writer of a type whose reader rejects some bytes.
    pub(crate) const fn sparse(self) -> Self {
        Self { sparse: true, ..self }
    }

    /// For a writer, the length of which any bytes are a value.
    pub(crate) const fn dense_len(self) -> Option<usize> {
        if self.is_total() && !self.sparse { self.fixed_len() } else { None }
    }

    /// The same, for an entry of a table.
    pub const fn entry(self) -> Self {
        Self { entry: true, ..self }
    }

    pub(crate) const fn is_entry(self) -> bool {
        self.entry && self.own_stride() > 0
    }

    /// Padding. An absurd amount has no length here, so that nothing sets memory aside for it.
    pub const fn padding(len: i128) -> Self {
        if 0 <= len && len <= 1 << 20 { Self::total(len as usize) } else { Self::VARIABLE }
    }

    /// The length if it is fixed, else zero.
    pub const fn hint(self) -> usize {
        match self.len {
            Some(len) => len,
            None => 0,
        }
    }

    pub(crate) const fn number(len: usize) -> Self {
        Self { class: Class::Number, ..Self::total(len) }
    }

    /// The same length, with some contents rejected.
    pub const fn checked(self) -> Self {
        Self { class: self.class.min(Class::Checked), ..self }
    }

    /// This, followed by `next`.
    pub const fn then(self, next: Self) -> Self {
        let len = match (self.len, next.len) {
            (Some(first), Some(second)) => first.checked_add(second),
            _ => None,
        };
        let (points, fills) = (self.points || next.points, self.fills || next.fills);
        let simple = self.simple && next.simple;
        Self {
            len,
            class: self.class.min(next.class).min(Class::Total),
            points,
            fills,
            simple,
            entry: false,
            sparse: self.sparse || next.sparse,
            long: self.long || next.long,
        }
    }

    /// This or `other`.
    pub const fn or(self, other: Self) -> Self {
        match (self.len, other.len) {
            (Some(first), Some(second)) if first == second => {
                Self { len: self.len, ..self.then(other) }.checked()
            }
            _ => Self { simple: self.simple && other.simple, ..Self::VARIABLE },
        }
    }

    /// This, `count` times.
    pub const fn times(self, count: usize) -> Self {
        let len = match self.len {
            Some(len) => len.checked_mul(count),
            None => None,
        };
        Self { len, class: self.class.min(Class::Total), entry: false, ..self }
    }

    /// Takes the length for one in bits, and gives the shape of the bytes that hold them.
    pub const fn padded(self) -> Self {
        match self.len {
            Some(bits) => Self { len: Some(bits.div_ceil(8)), ..self }.checked(),
            None => self,
        }
    }

    /// The same length in bits if it is whole bytes, and else one that varies.
    pub const fn if_whole(self) -> Self {
        if self.hint().is_multiple_of(8) { self } else { Self::VARIABLE }
    }

    /// The encoded length, if every value has the same.
    pub const fn fixed_len(self) -> Option<usize> {
        if self.points { None } else { self.len }
    }

    /// The length of an item if a list can be cut into items without reading them, else zero.
    pub(crate) const fn stride(self) -> usize {
        if self.points { 0 } else { self.own_stride() }
    }

    /// The same without its targets.
    pub(crate) const fn own_stride(self) -> usize {
        match (self.len, self.class) {
            (None, _) | (_, Class::Opaque) => 0,
            (Some(len), _) => len,
        }
    }

    pub(crate) const fn is_long(self) -> bool {
        self.long
    }

    pub(crate) const fn is_simple(self) -> bool {
        self.simple
    }

    pub(crate) const fn fills(self) -> bool {
        self.fills
    }

    pub(crate) const fn is_total(self) -> bool {
        self.class as u8 >= Class::Total as u8
    }

    pub(crate) const fn is_number(self) -> bool {
        self.class as u8 >= Class::Number as u8
    }

    pub(crate) const fn is_byte(self) -> bool {
        matches!(self.class, Class::Byte)
    }
}

impl Class {
    const fn min(self, other: Self) -> Self {
        if (self as u8) < other as u8 { self } else { other }
    }
}
