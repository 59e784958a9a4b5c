//! The three laws, on every source and sink and at every limit.

mod arrays;
mod bit_streams;
mod bits;
mod calls;
mod closures;
mod expressions;
mod fast_paths;
mod files;
mod findings;
mod frames;
mod growth;
mod heap;
mod inspection;
mod laws;
mod lazy;
mod leaf;
mod limits;
mod linear;
mod memory;
mod overlaps;
mod pages;
mod reader;
mod resuming;
mod stack;
mod streams;
mod writer;
