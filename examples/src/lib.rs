//! Format definitions that the example programs, the tests and the benchmarks share.
