//! A `Lazy` that is not loaded takes no memory, whatever waits around it.

use std::{fs::File, io::Write};

use binform::{BinRead, BinWrite, Lazy, Leb128, checksum::Crc32};
use binform_tests::formats;

use crate::heap::measure;

const LEN: u32 = 8 << 20;

/// Copies a file of `head`, so many zeros and `tail`.
#[track_caller]
fn stays_small<T: for<'de> BinRead<'de> + BinWrite>(head: &[&[u8]], tail: &[u8]) {
    let folder = tempfile::tempdir().unwrap();
    let (from, to) = (folder.path().join("from"), folder.path().join("to"));
    let bytes = [&head.concat(), &vec![0; LEN as usize], tail].concat();
    File::create(&from).unwrap().write_all(&bytes).unwrap();
    let ((), usage) = measure(|| {
        let value = T::from_path(&from).unwrap();
        assert_eq!(value.byte_len().unwrap(), bytes.len());
        value.to_writer(File::create(&to).unwrap()).unwrap();
    });
    assert!(usage.peak < 1 << 20, "{usage:?}");
    assert!(std::fs::read(to).unwrap() == bytes);
}

#[test]
fn in_windows() {
    formats! {
        struct Rest(#[rest] Lazy<Vec<u8>>);
        struct Riff(#[size_prefix(u32)] Chunk);
        struct Chunk(#[size_prefix(Leb128)] Lazy<Vec<u8>>, u8);
    }
    stays_small::<Rest>(&[], b"");
    stays_small::<Riff>(&[&(LEN + 5).to_le_bytes(), b"\x80\x80\x80\x04"], b"\x07");
}

#[test]
fn under_a_checksum() {
    formats! { struct Summed(#[checksum(Crc32, _1, verify = false)] u32, #[rest] Lazy<Vec<u8>>); }
    stays_small::<Summed>(&[&0x1AD2_BC45_u32.to_le_bytes()], b"");
}

#[test]
fn in_targets_and_before_them() {
    formats! {
        struct Target(#[auto] u8, #[at(_0)] Lazy<Body>);
        struct Body(#[size(LEN)] Lazy<Vec<u8>>);
        struct Placed(#[layout] binform::Layout, #[at_prefix(u8, last)] Lazy<Body>);
        struct Before(#[auto] u32, #[at(_0)] u8, Body);
    }
    stays_small::<Target>(&[b"\x01"], b"");
    stays_small::<Placed>(&[b"\x02?"], b"!");
    stays_small::<Before>(&[&(LEN + 4).to_le_bytes()], b"\x07");
}
