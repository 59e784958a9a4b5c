//! Writing costs a few passes over a value, however deeply it nests.

use binform::{BinRead, BinWrite, Leb128, Vlq, checksum::Sum8, transform::Zlib};
use binform_tests::formats;

use crate::leaf::Leaf;

const DEPTH: usize = 10;

/// Declares a test of a type that holds a leaf and, as `inner`, maybe another of itself.
///
/// `passes` bounds the writes of each leaf, on average.
macro_rules! nested {
    ($(
        $test:ident, counter $counter:literal, passes $passes:expr,
        $(#[$outer:meta])* { $($(#[$attr:meta])* $field:ident: $ty:ty),* }
    )*) => {$(
        #[test]
        fn $test() {
            type Counted = Leaf<$counter>;
            type Inner = Vec<Level>;
            formats! {
                #[derive(Default)]
                $(#[$outer])*
                struct Level { $($(#[$attr])* $field: $ty),* }
            }
            impl Default for Counted {
                fn default() -> Self {
                    Self(1)
                }
            }
            let wrap = |level, _| Level { inner: vec![level], ..Level::default() };
            let value = (1..DEPTH).fold(Level::default(), wrap);
            let (bytes, to_bytes) = Counted::count(|| value.to_bytes().unwrap());
            let (len, byte_len) = Counted::count(|| value.byte_len().unwrap());
            let (_, to_writer) = Counted::count(|| value.to_writer(Vec::new()).unwrap());
            let calls = [to_bytes, byte_len, to_writer];
            let allowed = DEPTH..=DEPTH * $passes;
            assert!(calls.iter().all(|calls| allowed.contains(calls)), "{calls:?}");
            assert_eq!(Level::from_bytes(&bytes).unwrap().byte_len().unwrap(), len);
        }
    )*};
}

nested! {
    prefixed_windows_take_one_pass, counter 0, passes 1,
    { leaf: Counted, #[size_prefix(Vlq)] inner: Inner }

    auto_sizes_under_checksums_take_one_pass, counter 1, passes 1,
    {
        #[checksum(Sum8, size..=inner)] sum: u8,
        #[auto] size: u32,
        leaf: Counted,
        #[size(size)] inner: Inner
    }

    compressed_windows_take_one_pass, counter 2, passes 1,
    { leaf: Counted, #[auto] size: Leb128, #[size(size)] #[transform(Zlib)] inner: Inner }

    a_chain_of_targets_takes_two_passes, counter 3, passes 2,
    { leaf: Counted, #[auto] at: u32, #[at(at)] #[len_prefix(u8)] inner: Inner }
}
