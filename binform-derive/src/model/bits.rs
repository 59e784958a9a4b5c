//! Bit streams, and the widths of runs.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use crate::expr::{Amount, Code};

/// What `#[bit_stream]` adds to a type.
#[derive(Clone)]
pub struct BitStream {
    /// Its order from its first bit on, unless that is inherited.
    pub order: Option<Code>,
    /// The order may change at one of its fields.
    pub reorders: bool,
}

/// A layer that only a bit stream has.
pub enum InStream {
    Number(Coding, Amount),
    /// A window or the like, which takes whole bytes from whatever bit it starts at.
    Whole,
    /// The content of that, which is padded to a byte.
    Padded,
    /// The bit order inside it, and whether that goes on to the end of the type.
    Order(Code, bool),
    /// Whether it must start and end with a byte, for a checksum. The writer's position catches up.
    Edges(bool, bool),
    /// Finds the width of the items for the `Extent::Bits` inside it.
    Rest,
}

/// What the expression in `#[bits]` gives.
#[derive(Clone, Copy, PartialEq)]
pub enum Coding {
    Plain,
    Rice,
    /// The boundary that the number reaches.
    Align,
}

/// A number of bits in a run, as code for a `u32`.
#[derive(Clone, Default)]
pub struct Width {
    pub known: u32,
    /// The terms that only the compiler can work out.
    pub constants: Vec<TokenStream>,
}

impl Width {
    pub fn add(&mut self, other: &Self) {
        self.known += other.known;
        self.constants.extend(other.constants.iter().cloned());
    }
}

impl ToTokens for Width {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match self {
            Self { known, constants } if constants.is_empty() => known.to_tokens(tokens),
            Self { known, constants } => tokens.extend(quote!({ #known #(+ #constants)* })),
        }
    }
}

/// The bytes that a run fills, as code for a `usize`.
pub struct RunLen(pub Width);

impl RunLen {
    /// Adds it to a sum if it is known, and otherwise gives its code.
    pub fn add_to(&self, sum: &mut usize) -> Option<TokenStream> {
        if self.0.constants.is_empty() {
            *sum += self.0.known as usize / 8;
        }
        (!self.0.constants.is_empty()).then(|| self.to_token_stream())
    }
}

impl ToTokens for RunLen {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match &self.0 {
            Width { known, constants } if constants.is_empty() => {
                (*known as usize / 8).to_tokens(tokens)
            }
            width => tokens.extend(quote!({ __rt::run_len(#width) })),
        }
    }
}
