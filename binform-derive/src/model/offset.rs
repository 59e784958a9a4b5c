//! Where a target lies.

use syn::Type;

use crate::expr::{Amount, Code, Place};

/// The options that `at` and `at_prefix` share.
#[derive(Default)]
pub struct Placing {
    /// The offset that means an empty list.
    pub empty: Option<Amount>,
    pub align: Option<Amount>,
    pub share: bool,
    pub back: bool,
    pub last: bool,
    /// It is a view that may differ from what it reads back as.
    pub is_auto_view: bool,
    /// No field holds its offset from the origin.
    pub drifts: bool,
    /// It counts back from the end, with the furthest that it is searched for.
    pub from_end: Option<Option<Amount>>,
    pub inline: Option<Inline>,
}

/// The bytes of the offset, in which a short value lies.
pub struct Inline {
    /// Their own offset, and their number.
    pub slot: Amount,
    pub len: Amount,
    pub ty: Type,
}

/// `at_prefix`.
pub struct Pointer {
    /// The numbers in the order stored: `offset`, and `count` or `size`.
    pub prefix: Vec<(&'static str, Type)>,
    /// The offset that it counts from.
    pub base: Option<Amount>,
    pub null: Option<Amount>,
    /// The inner layer is a list whose items are linked, with whether the link comes first.
    pub chain: Option<bool>,
    pub placing: Placing,
}

/// `at` with a pool to count from.
pub struct Pooled {
    pub offset: Amount,
    pub null: Option<Amount>,
    pub pool: Code,
    /// Where the pool is, if it is `#[auto]`.
    pub grows: Option<Place>,
    pub placing: Placing,
}

impl Placing {
    pub fn codes(&self) -> impl Iterator<Item = &Code> {
        let inline = self.inline.iter().flat_map(|inline| [&inline.slot, &inline.len]);
        let amounts = self.empty.iter().chain(&self.align).chain(self.from_end.iter().flatten());
        amounts.chain(inline).map(|amount| &amount.code)
    }
}

impl Pointer {
    pub fn offset_type(&self) -> &Type {
        &self.prefix[self.prefix.iter().take_while(|part| part.0 != "offset").count()].1
    }
}
