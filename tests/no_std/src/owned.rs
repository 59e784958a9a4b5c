//! What needs an allocator.

use alloc::{boxed::Box, collections::BTreeMap, string::String, vec::Vec};

use binform::{BinRead, BinWrite, Result, encoding_rs::SHIFT_JIS, transform::Zlib};

#[global_allocator]
static HEAP: dlmalloc::GlobalDlmalloc = dlmalloc::GlobalDlmalloc;

#[derive(BinRead, BinWrite, Debug, Default, PartialEq)]
struct Folder {
    #[len_prefix(u8)]
    #[encoding(SHIFT_JIS)]
    name: String,
    #[size_prefix(u16)]
    #[transform(Zlib)]
    #[each(len_prefix(u8))]
    files: BTreeMap<String, Vec<u8>>,
    #[presence_prefix(bool)]
    next: Option<Box<Folder>>,
}

fn copy(input: &[u8]) -> Result<Vec<u8>> {
    Folder::from_bytes(input)?.to_bytes()
}

#[used]
static COPY: fn(&[u8]) -> Result<Vec<u8>> = copy;

#[test]
fn owned_values_read_back() {
    let files = [("a".into(), alloc::vec![1, 2])].into();
    let folder = Folder { name: "日本".into(), files, next: Some(Box::default()) };
    let bytes = copy(&folder.to_bytes().unwrap()).unwrap();
    assert_eq!(Folder::from_bytes(&bytes).unwrap(), folder);
    assert!(binform::inspect::<Folder>(&bytes).error().is_none());
}
