//! The manual. Start with the [`tutorial`], and look things up in [`attributes`].
//!
//! These modules hold only text. Outside the tutorial, the examples leave out `use binform::*`.

#[doc = include_str!("tutorial/header.md")]
#[doc = concat!("```\n", include_str!("tutorial/tag.rs"), "```\n")]
#[doc = include_str!("tutorial/editing.md")]
pub mod tutorial {}

#[doc = include_str!("attributes.md")]
pub mod attributes {}

#[doc = include_str!("recipes.md")]
pub mod recipes {}

#[doc = include_str!("numbers.md")]
pub mod numbers {}

#[doc = include_str!("offsets.md")]
pub mod offsets {}

#[doc = include_str!("bits.md")]
pub mod bits {}

#[doc = include_str!("wire_format.md")]
pub mod wire_format {}

#[doc = include_str!("sources.md")]
pub mod sources {}

#[doc = include_str!("limits.md")]
pub mod limits {}

#[doc = include_str!("extending.md")]
pub mod extending {}

#[doc = include_str!("migrating.md")]
pub mod migrating {}
