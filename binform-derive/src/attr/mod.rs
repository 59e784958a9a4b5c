//! The attributes of one type, variant, field or list item, as the user wrote them.

mod bits;
mod numbers;
mod offset;
mod options;
mod parse;
mod rules;

use proc_macro2::TokenStream;
use syn::{Expr, Ident, Pat, Path, Type, WherePredicate};

pub use self::{
    numbers::{Escapes, Filling},
    offset::Offset,
    parse::parse,
    rules::{ENDS, Place, is_ours, refuse_content},
};

#[derive(Clone, Default)]
pub struct Attrs {
    /// Every attribute's name, with its tokens to underline.
    pub given: Vec<(&'static str, TokenStream)>,
    /// One could not be parsed, so complaints about what is missing would mislead.
    pub broken: bool,

    pub endian: Option<Expr>,
    pub magic: Vec<Expr>,
    pub pad_before: Option<Filled>,
    pub pad_after: Option<Filled>,
    pub align_before: Option<Filled>,
    pub align_after: Option<Filled>,
    pub check: Vec<(Expr, Option<syn::LitStr>)>,

    pub len_prefix: Option<Type>,
    pub count: Option<Expr>,
    pub size_prefix: Option<Type>,
    pub size: Option<Filled>,
    /// Whether the terminator is optional.
    pub nul_terminated: Option<bool>,
    pub terminator: Option<Expr>,
    pub leave: Option<Expr>,
    pub until: Option<Expr>,
    /// With the closure that says which errors end the list.
    pub while_valid: Option<Option<Expr>>,
    pub each: Option<Box<Attrs>>,
    /// What an item's expressions call its index.
    pub index: Option<Ident>,
    pub key: Option<Box<Attrs>>,
    pub value: Option<Box<Attrs>>,
    /// With whether it is lossy.
    pub encoding: Option<(Expr, bool)>,

    pub auto: Vec<Filling>,
    pub escape: Option<Escapes>,
    pub checksum: Option<(Expr, Expr)>,
    pub sum_options: options::SumOptions,
    /// `at` or `at_prefix`.
    pub at: Option<Offset>,
    /// `origin(shared)`.
    pub is_shared: bool,
    pub transform: Vec<Expr>,

    pub when: Option<Filled>,
    pub presence_prefix: Option<Type>,
    pub version: Option<Version>,
    pub since: Option<Filled>,
    pub removed_in: Option<Filled>,

    pub tag_type: Option<Type>,
    pub tag: Option<Pat>,
    pub tag_from: Option<Expr>,

    pub in_bits: bits::InBits,
    /// Whether it is `msb`.
    pub bit_order: Option<bool>,

    pub wire: Option<Type>,
    pub functions: options::Functions,
    pub with: Option<Expr>,
    pub params: Vec<(Ident, Type)>,
    pub args: Option<Vec<(Ident, Expr)>>,
    pub skip: Option<Option<Expr>>,
    pub krate: Option<Path>,
    pub bound: Vec<WherePredicate>,
}

/// An expression and its one option, as in `size(n, pad = 0)` or `when(c, default = 1)`.
#[derive(Clone)]
pub struct Filled {
    pub expr: Expr,
    pub option: Option<Expr>,
}

#[derive(Clone)]
pub struct Version {
    pub ty: Type,
    pub min: Expr,
    pub current: Expr,
}

impl Attrs {
    /// The tokens of the attribute `name`, if it was given.
    pub fn get(&self, name: &str) -> Option<&TokenStream> {
        self.given.iter().find(|(given, _)| *given == name).map(|(_, tokens)| tokens)
    }

    pub fn has(&self, name: &str) -> bool {
        self.get(name).is_some()
    }

    /// The first given of the space-separated `names`.
    pub fn first_of(&self, names: &str) -> Option<(&'static str, &TokenStream)> {
        let mut given = self.given.iter().map(|(name, tokens)| (*name, tokens));
        given.find(|(name, _)| names.split(' ').any(|wanted| wanted == *name))
    }

    /// Adds those of `other`'s attributes that are among the space-separated `names`, unless
    /// they are here already.
    pub fn inherit(&mut self, other: &Attrs, names: &str) {
        let wanted = |name: &str| names.split(' ').any(|wanted| wanted == name) && !self.has(name);
        let taken: Vec<_> = other.given.iter().filter(|(name, _)| wanted(name)).cloned().collect();
        for (name, tokens) in taken {
            // They were parsed once, and any mistake was reported then.
            parse::reparse(self, name, tokens);
        }
        self.broken |= other.broken;
    }
}
