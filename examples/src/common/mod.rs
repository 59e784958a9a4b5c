//! The parts that several formats are built from.

mod ahead;
pub(crate) mod chunk;
mod kept;
pub mod riff;
mod words;

pub use ahead::End;
pub(crate) use ahead::{Ahead, end_of_list, is_end_of_list};
pub(crate) use kept::Keep;
pub use kept::Kept;
pub use words::Plural;
