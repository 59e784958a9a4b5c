//! Read and write binary formats from one annotated declaration.
