//! The four formats and their programs. `cargo test` builds the programs, but not with `--test`.

mod corpus;
mod id3;
mod id3_edit;
mod midi;
mod mutation;
mod png;
mod programs;
mod support;
mod wav;
