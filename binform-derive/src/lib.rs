//! The `BinRead` and `BinWrite` derives. Use them through the `binform` crate.
