//! Random values that suit their declarations, but for a slip now and then.
//!
//! Nothing here reads or writes, so a seed gives the same values with any version of the library.

use std::ffi::CString;

use binform::Integer;

use crate::visit::{Model, Visitor};

/// `n`, or what of it fits in any integer type.
pub fn integer<T: Integer>(n: usize) -> T {
    T::from_i128(n as i128).or_else(|| T::from_i128(n as i128 % 128)).expect("a small number fits")
}

/// A count to draw, which stays small whatever `number` holds.
pub fn length(number: impl Integer) -> usize {
    number.to_i128().map_or(0, |n| n.clamp(0, 8) as usize)
}

/// The choices for one value.
pub struct Draw {
    rng: fastrand::Rng,
    /// The chance in a hundred of a deliberate inconsistency, at each place that can have one.
    slips: usize,
    /// The chance in a hundred that a filled-in field is made stale.
    staleness: usize,
    next_far: usize,
    recursions: usize,
}

impl Draw {
    pub fn new(seed: u64) -> Self {
        let rng = fastrand::Rng::with_seed(seed);
        let mut draw = Self { rng, slips: 0, staleness: 0, next_far: 0, recursions: 0 };
        draw.slips = draw.pick(&[0, 0, 0, 0, 3, 15]);
        draw.staleness = draw.pick(&[0, 30, 100, 100]);
        draw
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.rng.u32(..bound as u32) as usize
    }

    pub fn pick(&mut self, options: &[usize]) -> usize {
        options[self.below(options.len())]
    }

    pub fn coin(&mut self) -> bool {
        self.rng.bool()
    }

    fn slip(&mut self) -> bool {
        self.below(100) < self.slips
    }

    pub fn goes_stale(&mut self) -> bool {
        self.below(100) < self.staleness
    }

    pub fn mostly(&mut self, right: bool) -> bool {
        right != self.slip()
    }

    pub fn about(&mut self, right: usize) -> usize {
        if self.slip() { right ^ 1 } else { right }
    }

    pub fn len(&mut self) -> usize {
        self.pick(&[0, 0, 1, 1, 1, 2, 2, 3])
    }

    /// Sometimes about as long as one byte of a varint can count.
    pub fn long_len(&mut self) -> usize {
        if self.below(16) == 0 { 120 + self.below(16) } else { self.len() }
    }

    pub fn number(&mut self) -> usize {
        let bound = self.pick(&[3, 3, 256, 256, 4096]);
        self.below(bound)
    }

    pub fn signed<T: Integer>(&mut self) -> T {
        let wide = self.rng.i64(..) >> self.below(64);
        T::from_i128(wide.into()).unwrap_or_else(|| integer(self.number()))
    }

    pub fn byte(&mut self) -> u8 {
        self.number() as u8
    }

    /// A stated offset that is likely to be free.
    pub fn far(&mut self) -> usize {
        if self.slip() {
            return self.below(24);
        }
        self.next_far += 1;
        200 + (self.next_far ^ 1) * 96
    }

    pub fn recurses(&mut self) -> bool {
        self.recursions += 1;
        self.recursions < 5 && self.coin()
    }

    pub fn text(&mut self, len: usize) -> String {
        let letter = |draw: &mut Self| {
            let letters =
                if draw.slip() { ['\0', ' ', 'é', '😀'] } else { ['a', 'b', 'M', 'u'] };
            letters[draw.below(letters.len())]
        };
        self.list(len, letter).into_iter().collect()
    }

    pub fn c_string(&mut self) -> CString {
        let len = self.len();
        CString::new(self.text(len)).unwrap_or_default()
    }

    pub fn list<T>(&mut self, len: usize, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let mut items = Vec::new();
        while items.len() < len {
            items.push(item(self));
        }
        items
    }

    /// A few items, of which only the last is meant to match.
    pub fn until<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> T,
        is_last: impl Fn(&T) -> bool,
    ) -> Vec<T> {
        let mut items = Vec::new();
        for _ in 0..12 {
            let next = item(self);
            let ends = self.mostly(is_last(&next));
            if ends || items.len() < 3 {
                items.push(next);
            }
            if ends {
                break;
            }
        }
        items
    }

    pub fn without<T>(&mut self, mut items: Vec<T>, is_end: impl Fn(&T) -> bool) -> Vec<T> {
        items.retain(|item| !is_end(item) || self.slip());
        items
    }

    pub fn stale<T: Model>(&mut self, mut value: T) -> T {
        value.visit(&mut Visitor::Stale(self));
        value
    }

    /// A copy of `bytes` that is cut, changed or lengthened, or else noise.
    pub fn damage(&mut self, bytes: &[u8]) -> Vec<u8> {
        let mut bytes = bytes.to_vec();
        if bytes.is_empty() || self.below(8) == 0 {
            let len = self.below(48);
            return self.list(len, Self::byte);
        }
        // Most of what gives a value its structure lies near its start.
        let reach = self.pick(&[16, bytes.len()]).min(bytes.len());
        let place = self.below(reach);
        match self.below(8) {
            0 => bytes.truncate(place),
            1 => bytes.insert(place, self.byte()),
            2 => drop(bytes.remove(place)),
            3 => bytes[place] = self.pick(&[0, 0x7F, 0x80, 0xFF]) as u8,
            4 => bytes[place] ^= 1 << self.below(8),
            5 => bytes[place] = bytes[place].wrapping_add(1),
            6 => bytes[place] = bytes[place].wrapping_sub(1),
            _ => bytes[place..].iter_mut().take(4).for_each(|byte| *byte = 0xFF),
        }
        if self.below(4) == 0 {
            bytes.extend(self.list(8, Self::byte));
        }
        bytes
    }
}
