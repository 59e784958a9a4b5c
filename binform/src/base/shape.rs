//! What is known about a type's encoding at compile time.

/// A type's encoded length, and how a list of it may be processed.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    len: Option<usize>,
    class: Class,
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
    pub(crate) const BYTE: Self = Self { len: Some(1), class: Class::Byte };

    /// Nothing is known but, perhaps, the length.
    pub const fn opaque(len: Option<usize>) -> Self {
        Self { len, class: Class::Opaque }
    }

    /// So many bytes, of any content.
    pub const fn total(len: usize) -> Self {
        Self { len: Some(len), class: Class::Total }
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
        Self { len: Some(len), class: Class::Number }
    }

    /// The same length, with some contents rejected.
    pub const fn checked(self) -> Self {
        Self { len: self.len, class: self.class.min(Class::Checked) }
    }

    /// This, followed by `next`.
    pub const fn then(self, next: Self) -> Self {
        let len = match (self.len, next.len) {
            (Some(first), Some(second)) => first.checked_add(second),
            _ => None,
        };
        Self { len, class: self.class.min(next.class).min(Class::Total) }
    }

    /// This or `other`.
    pub const fn or(self, other: Self) -> Self {
        match (self.len, other.len) {
            (Some(first), Some(second)) if first == second => {
                Self { len: self.len, class: self.class.min(other.class) }.checked()
            }
            _ => Self::VARIABLE,
        }
    }

    /// This, `count` times.
    pub const fn times(self, count: usize) -> Self {
        let len = match self.len {
            Some(len) => len.checked_mul(count),
            None => None,
        };
        Self { len, class: self.class.min(Class::Total) }
    }

    /// The encoded length, if every value has the same.
    pub const fn fixed_len(self) -> Option<usize> {
        self.len
    }

    /// The length of an item if a list can be cut into items without reading them, else zero.
    pub(crate) const fn stride(self) -> usize {
        match (self.len, self.class) {
            (None, _) | (_, Class::Opaque) => 0,
            (Some(len), _) => len,
        }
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
