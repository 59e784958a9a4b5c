//! The three laws, on every source and sink and at every limit.

mod arrays;
mod bits;
mod expressions;
mod files;
mod findings;
mod frames;
mod heap;
mod laws;
mod leaf;
mod limits;
mod linear;
mod memory;
mod reader;
mod streams;
mod writer;
