//! One walk over a value, which notes what it holds or makes its filled-in fields stale.

use std::{
    collections::{BTreeMap, HashMap},
    ffi::CString,
    hash::Hash,
    mem,
};

use binform::{I24, I48, Integer, Leb128, Sleb128, Syncsafe, U24, U48, Vlq, ZigZag};

use crate::draw::{Draw, integer};

pub enum Visitor<'a> {
    /// Collects bytes that are equal for values with equal content.
    Content(Vec<u8>),
    /// Collects the content of each map's keys, in the order in which they are written.
    KeyOrder(Vec<u8>),
    Stale(&'a mut Draw),
    /// Counts down at each part that can be changed, and changes the one at which it reaches zero.
    Edit(usize),
}

/// A list of numbers that writing fills in.
pub trait Table {
    fn make_stale(&mut self, draw: &mut Draw);
}

impl<T: Integer, const N: usize> Table for [T; N] {
    fn make_stale(&mut self, draw: &mut Draw) {
        self.iter_mut().for_each(|number| Visitor::Stale(draw).filled(number));
    }
}

impl<T: Integer> Table for Vec<T> {
    fn make_stale(&mut self, draw: &mut Draw) {
        if draw.goes_stale() && draw.coin() {
            self.resize_with(draw.len(), || integer(1));
        }
        self.iter_mut().for_each(|number| Visitor::Stale(draw).filled(number));
    }
}

impl Visitor<'_> {
    pub fn stored(&mut self, bytes: &[u8]) {
        if let Self::Content(content) = self {
            content.extend((bytes.len() as u32).to_le_bytes());
            content.extend_from_slice(bytes);
        }
    }

    pub fn filled<T: Integer>(&mut self, number: &mut T) {
        if let Self::Stale(draw) = self
            && draw.goes_stale()
        {
            *number = integer(draw.pick(&[0, 0, 0, 1, 1, 2, 3, 5, 100, 255]));
        }
    }

    pub fn bit<T: Integer>(&mut self, number: &mut T) {
        if let Self::Stale(draw) = self
            && draw.goes_stale()
        {
            *number = integer(draw.below(2));
        }
    }

    pub fn table(&mut self, table: &mut impl Table) {
        if let Self::Stale(draw) = self {
            table.make_stale(draw);
        }
    }

    /// A view of `owner`, which may be left at its default.
    pub fn view(&mut self, view: &mut u8, owner: u8) {
        *view ^= u8::from(self.edits());
        self.stored(&[if *view == 0 { owner } else { *view }]);
    }

    /// Whether the part at hand is the one to change.
    fn edits(&mut self) -> bool {
        let Self::Edit(left) = self else { return false };
        *left = left.wrapping_sub(1);
        *left == 0
    }

    fn collected(self) -> Vec<u8> {
        match self {
            Self::Content(bytes) | Self::KeyOrder(bytes) => bytes,
            Self::Stale(_) | Self::Edit(_) => Vec::new(),
        }
    }

    pub fn flag(&mut self, flag: &mut bool) {
        if let Self::Stale(draw) = self {
            *flag ^= draw.goes_stale();
        }
    }
}

pub trait Model {
    fn visit(&mut self, visitor: &mut Visitor<'_>);

    /// All that must read back equal.
    fn content(&mut self) -> Vec<u8> {
        let mut visitor = Visitor::Content(Vec::new());
        self.visit(&mut visitor);
        visitor.collected()
    }

    /// Changes one byte, text or list, if it has any.
    fn edit(&mut self, draw: &mut Draw) {
        let mut counter = Visitor::Edit(0);
        self.visit(&mut counter);
        if let Visitor::Edit(left @ 1..) = counter {
            self.visit(&mut Visitor::Edit(1 + draw.below(left.wrapping_neg())));
        }
    }

    /// Keys are ordered as they are held, so stale fields in them can change this.
    fn key_order(&mut self) -> Vec<u8> {
        let mut visitor = Visitor::KeyOrder(Vec::new());
        self.visit(&mut visitor);
        visitor.collected()
    }
}

macro_rules! leaves {
    ($($($ty:ty),+ => |$value:ident| $bytes:expr;)+) => {$($(
        impl Model for $ty {
            fn visit(&mut self, visitor: &mut Visitor<'_>) {
                let $value = self;
                visitor.stored($bytes);
            }
        }
    )+)+};
}

leaves! {
    u16, u32, u64, u128, usize, i8, i32, f32 => |number| &number.to_le_bytes();
    U24, I24, U48, I48, Syncsafe, Vlq, Leb128, Sleb128, ZigZag => |wire| &wire.get().to_le_bytes();
    bool => |flag| &[u8::from(*flag)];
    CString => |text| text.as_bytes();
}

impl Model for u8 {
    fn visit(&mut self, visitor: &mut Visitor<'_>) {
        *self ^= u8::from(visitor.edits());
        visitor.stored(&[*self]);
    }
}

impl Model for String {
    fn visit(&mut self, visitor: &mut Visitor<'_>) {
        if visitor.edits() {
            self.push('b');
        }
        if visitor.edits() {
            self.pop();
        }
        visitor.stored(self.as_bytes());
    }
}

impl<T: Model> Model for [T] {
    fn visit(&mut self, visitor: &mut Visitor<'_>) {
        visitor.stored(&self.len().to_le_bytes());
        for item in self {
            item.visit(visitor);
        }
    }
}

impl<T: Model + Clone> Model for Vec<T> {
    fn visit(&mut self, visitor: &mut Visitor<'_>) {
        if !self.is_empty() && visitor.edits() {
            self.push(self[0].clone());
        }
        if !self.is_empty() && visitor.edits() {
            self.remove(0);
        }
        self.as_mut_slice().visit(visitor);
    }
}

impl<T: Model, const N: usize> Model for [T; N] {
    fn visit(&mut self, visitor: &mut Visitor<'_>) {
        self.as_mut_slice().visit(visitor);
    }
}

impl<T: Model> Model for Option<T> {
    fn visit(&mut self, visitor: &mut Visitor<'_>) {
        self.as_mut_slice().visit(visitor);
    }
}

impl<T: Model> Model for Box<T> {
    fn visit(&mut self, visitor: &mut Visitor<'_>) {
        T::visit(self, visitor);
    }
}

impl<T: Model> Model for std::collections::VecDeque<T> {
    fn visit(&mut self, visitor: &mut Visitor<'_>) {
        self.make_contiguous().visit(visitor);
    }
}

#[cfg(additions)]
impl<T: Model + Clone> Model for binform::Kept<T> {
    /// Only a visit that changes the value makes it forget its bytes.
    fn visit(&mut self, visitor: &mut Visitor<'_>) {
        match visitor {
            Visitor::Stale(_) => T::visit(self, visitor),
            Visitor::Edit(_) => {
                let mut value = T::clone(self);
                value.visit(visitor);
                if value.content() != T::clone(self).content() {
                    **self = value;
                }
            }
            _ => T::clone(self).visit(visitor),
        }
    }
}

#[cfg(additions)]
impl<T: Model + Clone> Model for binform::Lazy<T> {
    /// Only a visit that changes the value has it encoded anew.
    fn visit(&mut self, visitor: &mut Visitor<'_>) {
        let Ok(mut value) = self.load().cloned() else { return visitor.stored(b"unloadable") };
        let is_stale = matches!(visitor, Visitor::Stale(_));
        let before = matches!(visitor, Visitor::Edit(_)).then(|| value.content());
        value.visit(visitor);
        if is_stale || before.is_some_and(|before| before != value.content()) {
            *self = value.into();
        }
    }
}

impl<A: Model, B: Model> Model for (A, B) {
    fn visit(&mut self, visitor: &mut Visitor<'_>) {
        self.0.visit(visitor);
        self.1.visit(visitor);
    }
}

/// Visits entries in the order of their keys' content, which stale fields do not change.
fn visit_map<K: Model + Ord, V: Model, M>(map: &mut M, visitor: &mut Visitor<'_>)
where
    M: Default + IntoIterator<Item = (K, V)> + Extend<(K, V)>,
{
    let mut sorted = BTreeMap::new();
    for (mut key, value) in mem::take(map) {
        sorted.insert((key.content(), key), value);
    }
    if let Visitor::KeyOrder(order) = visitor {
        let held: BTreeMap<_, _> = sorted.keys().map(|(content, key)| (key, content)).collect();
        order.extend(held.into_values().flatten());
    }
    visitor.stored(&sorted.len().to_le_bytes());
    for ((content, key), mut value) in sorted {
        visitor.stored(&content);
        value.visit(visitor);
        map.extend([(key, value)]);
    }
}

impl<K: Model + Ord, V: Model> Model for BTreeMap<K, V> {
    fn visit(&mut self, visitor: &mut Visitor<'_>) {
        visit_map(self, visitor);
    }
}

impl<K: Model + Ord + Hash, V: Model> Model for HashMap<K, V> {
    fn visit(&mut self, visitor: &mut Visitor<'_>) {
        visit_map(self, visitor);
    }
}
