//! A ZIP of 2 GB with the gallery's declaration: what listing and editing it read and hold.
//!
//! The files are sparse, so they take little of the disk.

use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};
use std::path::Path;
use std::time::Instant;

use anyhow::{Result, ensure};
use binform::checksum::{Checksum, Crc32};
use binform::{BinRead, BinWrite};
use binform_examples::gallery::zip::Zip;

use super::Row;
use crate::outcome::{Outcome, SUBJECT, Unit, Verdict};
use crate::{heap, traffic};

const ENTRIES: u16 = 16_384;
const CONTENT_LEN: u32 = 128 << 10;
const CHOSEN: u16 = 9_000;

pub fn row() -> Row {
    Row { name: "zip".into(), slow: true, run: Box::new(|name, _| run(name)) }
}

fn run(name: &str) -> Result<Vec<Outcome>> {
    let folder = tempfile::tempdir()?;
    let (before, after) = (folder.path().join("before"), folder.path().join("after"));
    let len = make(&before)?;

    let start = Instant::now();
    let ((listed, list_peak), read) = traffic::read_during(|| heap::peak_during(|| list(&before)))?;
    let list_time = start.elapsed();
    ensure!(listed? == content(CHOSEN), "the entry has other content");

    let start = Instant::now();
    let (edited, edit_peak) = heap::peak_during(|| edit(&before, &after));
    let edit_time = start.elapsed();
    edited.and_then(|()| verify(&after))?;

    let outcome = |what: &str, unit, amount: f64, verdict: Option<(&str, f64, f64)>| {
        let verdict = verdict.map(|(measure, scale, limit)| Verdict {
            measure: measure.into(),
            limit,
            actual: Some(amount / scale),
        });
        let outcome = Outcome::new(format!("{name}, {what}"), unit, [(SUBJECT, amount)]);
        Outcome { verdicts: Vec::from_iter(verdict), ..outcome }
    };
    let share = ("% of the file", len as f64 / 100.0, 1.0);
    Ok(vec![
        outcome("time to list", Unit::Seconds, list_time.as_secs_f64(), None),
        outcome("peak heap to list", Unit::Bytes, list_peak as f64, Some(("MB", 1e6, 20.0))),
        outcome("bytes read to list", Unit::Bytes, read as f64, Some(share)),
        outcome("time to edit", Unit::Seconds, edit_time.as_secs_f64(), None),
        outcome("peak heap to edit", Unit::Bytes, edit_peak as f64, Some(("MB", 1e6, 50.0))),
    ])
}

/// Looks at every name, and gives the content of one entry.
fn list(path: &Path) -> Result<Vec<u8>> {
    let zip = Zip::from_path(path)?;
    let names = zip.entries.iter().map(|entry| &entry.name[..]);
    ensure!(names.eq((0..ENTRIES).map(name)), "the names differ");
    Ok(zip.entries[usize::from(CHOSEN)].local.load()?.content.load()?.0.clone())
}

fn edit(from: &Path, to: &Path) -> Result<()> {
    let mut zip = Zip::from_path(from)?;
    zip.entries[usize::from(CHOSEN)].local.load_mut()?.content.load_mut()?.0.extend(b"more");
    Ok(zip.to_writer(Sparse(File::create(to)?))?)
}

fn verify(path: &Path) -> Result<()> {
    let entries = Zip::from_path(path)?.entries;
    ensure!(entries.len() == usize::from(ENTRIES), "entries were lost");
    for (index, entry) in (0..ENTRIES).zip(entries) {
        let mut expected = content(index);
        expected.extend(b"more".iter().filter(|_| index == CHOSEN));
        ensure!(entry.local.load()?.content.load()?.0 == expected, "entry {index} differs");
    }
    Ok(())
}

fn name(index: u16) -> Vec<u8> {
    format!("recordings/take-{index:05}.raw").into_bytes()
}

fn content(index: u16) -> Vec<u8> {
    let mut content = vec![0; CONTENT_LEN as usize];
    content[..2].copy_from_slice(&index.to_le_bytes());
    content
}

/// Writes the archive by hand, and gives its length.
fn make(path: &Path) -> Result<u64> {
    let (mut file, mut directory) = (Sparse(File::create(path)?), Vec::new());
    let offset = |file: &mut Sparse| -> Result<_> {
        Ok(u32::try_from(file.0.stream_position()?)?.to_le_bytes())
    };
    for index in 0..ENTRIES {
        let (name, content, mut crc) = (name(index), content(index), Crc32.start());
        Crc32.update(&mut crc, &content);
        let sums = [Crc32.finish(crc), CONTENT_LEN, CONTENT_LEN].map(u32::to_le_bytes).concat();
        let lens = [name.len() as u8, 0, 0, 0];
        let common = [&b"\x0A\0\0\0\0\0\0\0\x21\0"[..], &sums, &lens].concat();
        let start = offset(&mut file)?;
        directory.extend([&b"PK\x01\x02\x0A\0"[..], &common, &[0; 10], &start, &name].concat());
        file.write_all(&[&b"PK\x03\x04"[..], &common, &name, &content].concat())?;
    }
    let (start, count) = (offset(&mut file)?, ENTRIES.to_le_bytes());
    let size = u32::try_from(directory.len())?.to_le_bytes();
    let trailer = [&b"PK\x05\x06\0\0\0\0"[..], &count, &count, &size, &start, &[0; 2]].concat();
    file.write_all(&[directory, trailer].concat())?;
    file.flush()?;
    Ok(file.0.stream_position()?)
}

/// A file that leaves holes for zeros.
struct Sparse(File);

impl Write for Sparse {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        const PAGE: &[u8] = &[0; 4096];
        match bytes.chunks_exact(PAGE.len()).take_while(|page| *page == PAGE).count() * PAGE.len() {
            0 => self.0.write(&bytes[..bytes.len().min(PAGE.len())]),
            zeros => self.0.seek(SeekFrom::Current(zeros as i64)).map(|_| zeros),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        let len = self.0.stream_position()?;
        self.0.set_len(len)
    }
}
