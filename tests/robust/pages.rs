//! How much of a seekable stream is read to follow its offsets.

use std::io::{self, Cursor, Read, Seek, SeekFrom};

use binform::{BinRead, BinWrite, Reader};
use binform_tests::formats;

use crate::heap;

/// `len` bytes that are `head` and then zeros. It counts how often each byte of `head` is read.
struct Counted<'a> {
    head: &'a [u8],
    len: u64,
    position: u64,
    times: Vec<u8>,
    total: u64,
}

impl<'a> Counted<'a> {
    fn new(head: &'a [u8], len: u64) -> Self {
        Self { head, len, position: 0, times: vec![0; head.len()], total: 0 }
    }
}

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = (buffer.len() as u64).min(self.len - self.position);
        let [start, end] =
            [self.position, self.position + len].map(|at| at.min(self.head.len() as u64) as usize);
        buffer.fill(0);
        buffer[..end - start].copy_from_slice(&self.head[start..end]);
        self.times[start..end].iter_mut().for_each(|times| *times += 1);
        (self.position, self.total) = (self.position + len, self.total + len);
        Ok(len as usize)
    }
}

impl Seek for Counted<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = match to {
            SeekFrom::Start(position) => position,
            SeekFrom::End(step) => self.len.strict_add_signed(step),
            SeekFrom::Current(step) => self.position.strict_add_signed(step),
        };
        Ok(self.position)
    }
}

formats! {
    struct Entry { #[auto] at: u32, #[at(at)] #[nul_terminated] name: String }
    struct Table(#[len_prefix(u32)] Vec<Entry>);
}

#[test]
fn a_table_of_offsets_reads_no_byte_more_than_twice() {
    let entry = |index| Entry { at: 0, name: format!("the name of entry {index}") };
    let mut bytes = Table((0..20_000).map(entry).collect()).to_bytes().unwrap();
    for _in_order_then_shuffled in 0..2 {
        let mut file = Counted::new(&bytes, bytes.len() as u64);
        let table: Table = Reader::from_seekable(&mut file).unwrap().read_whole().unwrap();
        assert!(table == Table::from_bytes(&bytes).unwrap());
        assert!(file.times.iter().all(|times| (1..=2).contains(times)));
        assert!(file.total < bytes.len() as u64 * 11 / 10, "{}", file.total);
        fastrand::Rng::with_seed(1).shuffle(bytes[4..80_004].as_chunks_mut::<4>().0);
    }
}

#[test]
fn offsets_into_two_gigabytes_read_little_and_keep_less() {
    let offsets = Vec::from_iter((1..=4000u32).map(|index| index * 500_000));
    let head = Vec::from_iter([4000].iter().chain(&offsets).flat_map(|at| at.to_le_bytes()));
    let mut file = Counted::new(&head, 2 << 30);
    let (table, usage) = heap::measure(|| Reader::from_seekable(&mut file)?.read::<Table>());
    assert!(table.unwrap().0.iter().map(|entry| entry.at).eq(offsets));
    assert!(file.total < (2 << 30) / 100 && usage.peak < 10 << 20, "{} {usage:?}", file.total);
}

#[test]
fn reads_after_any_seeks_give_the_right_bytes() {
    let mut rng = fastrand::Rng::with_seed(2);
    let bytes = Vec::from_iter((0..(12 << 20) / 8 + 1).flat_map(|_| rng.u64(..).to_le_bytes()));
    let mut reader = Reader::from_seekable(Cursor::new(&bytes)).unwrap();
    for _ in 0..5000 {
        let longest = 1 << rng.u32(..16);
        let mut read = vec![0; rng.usize(..longest)];
        let start = rng.usize(..bytes.len() + 99_999).min(bytes.len() - read.len());
        reader.seek(start as u64).and_then(|()| reader.read_bytes_into(&mut read)).unwrap();
        assert!(bytes[start..].starts_with(&read), "{start}");
    }
    reader.seek(5).unwrap();
    assert_eq!(reader.read::<u8>().unwrap(), bytes[5]);
    let (mut stream, mut rest) = reader.into_inner();
    stream.read_to_end(&mut rest).unwrap();
    assert!(rest == bytes[6..]);
}
