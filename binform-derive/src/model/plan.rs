//! How the fields of one struct or variant bear on each other.

use std::ops::Range;

use super::Node;
use crate::expr::Var;

#[derive(Default)]
pub struct Plan {
    /// In the order in which the early ones are solved.
    pub autos: Vec<Auto>,
    /// For each field, the later one after which its checks and condition can be verified.
    pub deferred: Vec<Option<usize>>,
    /// In the order in which they are written.
    pub digests: Vec<Digest>,
    /// The fields whose position is noted.
    pub marks: Vec<usize>,
    pub groups: Vec<Group>,
    pub watches: Vec<Watch>,
}

impl Plan {
    /// The field after which an `auto` field is filled in, if it is not known by its own turn.
    pub fn filled_after(&self, field: usize) -> Option<usize> {
        let own = self.autos.iter().filter(|auto| auto.field == field);
        own.filter_map(|auto| auto.filled_after).filter(|&after| after >= field).max()
    }

    pub fn solved_by(&self, node: &Node) -> Option<&Auto> {
        self.autos.iter().find(|auto| Some(auto.var) == node.layer.solves())
    }
}

pub struct Auto {
    pub var: usize,
    pub field: usize,
    /// The field after which it is known, or `None` if it is solved before the first.
    pub filled_after: Option<usize>,
    /// It waits only if its holder turns out to have a fixed length, and is else solved first.
    pub is_optional: bool,
    /// Its width may vary, because its window and the fields before that can be moved.
    pub may_grow: bool,
}

impl Auto {
    pub fn early(var: &Var) -> Self {
        Self {
            var: var.id,
            field: var.field,
            filled_after: None,
            is_optional: false,
            may_grow: false,
        }
    }
}

pub struct Digest {
    pub field: usize,
    pub parts: Vec<Part>,
    /// The first field that it covers, from which on a stream must keep its bytes.
    pub first: usize,
    /// The field after which it can be verified.
    pub complete_after: usize,
}

#[derive(Clone, Copy)]
pub enum Part {
    /// From the first of these fields to the second.
    Inline(usize, usize),
    /// This field's `#[at]` target.
    Target(usize),
    /// The content of this field's transforms.
    Decoded(usize),
}

impl Digest {
    /// The fields whose position it needs.
    pub fn marks(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().flat_map(|part| match *part {
            Part::Inline(first, last) => vec![first, last],
            Part::Target(field) => vec![field],
            Part::Decoded(_) => Vec::new(),
        })
    }
}

pub enum Group {
    /// Numbers and byte arrays, with the length of each, behind one bounds check.
    Run(Range<usize>, Vec<usize>),
    /// Bit fields that fill so many bytes.
    Bits(Range<usize>, super::RunLen),
    Single(usize),
}

impl Group {
    pub fn fields(&self) -> Range<usize> {
        match self {
            Self::Run(fields, _) | Self::Bits(fields, _) => fields.clone(),
            Self::Single(field) => *field..*field + 1,
        }
    }
}

/// A part of a field that the writer may have to read back.
pub struct Watch {
    pub field: usize,
    /// Its place among all the field's nodes.
    pub node: usize,
    pub reason: Reason,
    /// The members that expressions name, or `None` if they may look at anything.
    pub members: Option<Vec<String>>,
    /// Code that reads it back would compile, and give what expressions can take.
    pub is_readable: bool,
    /// All that they look at, for when it cannot be read back.
    pub sights: Vec<Sight>,
    pub asks_stored_len: bool,
    /// A view names it too.
    pub has_views: bool,
}

/// A path of members that an expression names, from the value or from one of its items.
pub struct Sight {
    pub root: syn::Type,
    pub path: Vec<syn::Member>,
    pub ending: Ending,
    /// The expression names the root by a reference.
    pub is_borrowed: bool,
}

/// What the expression asks of the end of that path.
#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    Whole,
    /// Its `len`, or the like.
    Counted,
    /// Which variant it is.
    Variant,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Reason {
    /// Expressions name the field, or it has keys that must differ.
    Named,
    /// It is an item that may end its list.
    Ends,
    /// It is the content of a padded window.
    Padded,
    /// It is the content of a `Kept`.
    Kept,
    /// It is a trailer that is searched for.
    Searched,
    /// It is a view.
    Viewed,
}
