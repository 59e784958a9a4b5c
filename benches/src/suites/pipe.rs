//! 4 GB of records from one process to another, and the peak resident memory of each.
//!
//! Both processes are this program. Each ends by printing its peak in bytes on stderr; the reader
//! also checks what it received.

use std::env;
use std::fs::{self, File};
use std::hint::black_box;
use std::io;
use std::os::fd::AsFd;
use std::process::{Child, Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use formats::hand::records;
use formats::model::Record;

use super::Row;
use crate::inputs::items;
use crate::libraries;
use crate::outcome::{Outcome, SUBJECT, Unit, Verdict};

const TOTAL_LEN: usize = 4_000_000_000;
const LIMIT_MB: f64 = 20.0;

/// A library's two ends of a stream of records, which has no count.
pub struct Stream {
    /// Writes the records of the list `sample`, `laps` times over.
    pub produce: fn(sample: &[u8], laps: usize, output: File) -> Result<()>,
    pub consume: fn(input: File) -> Result<Tally>,
}

/// A digest of the records that arrived, and of their order.
#[derive(Default, PartialEq)]
pub struct Tally {
    count: u64,
    sum: u64,
}

impl Tally {
    /// Takes the whole `record` so that the optimiser cannot leave its other fields undecoded.
    #[inline]
    pub fn add<T>(&mut self, id: u32, record: &T) {
        black_box(record);
        self.count += 1;
        self.sum = self.sum.wrapping_add(self.count.wrapping_mul(id.into()));
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum End {
    Writer,
    Reader,
}

pub fn row() -> Row {
    Row { name: "pipe".into(), slow: true, run: Box::new(|name, _| run(name)) }
}

fn run(name: &str) -> Result<Vec<Outcome>> {
    let (mut times, mut writers, mut readers) = (Vec::new(), Vec::new(), Vec::new());
    for library in libraries::ALL.iter().filter(|each| each.stream.is_some()) {
        let (input, output) = io::pipe()?;
        let start = Instant::now();
        let writer = spawn("writer", library.name, Stdio::null(), output.into())?;
        let reader = spawn("reader", library.name, input.into(), Stdio::null())?;
        let (writer, reader) = (finish(writer), finish(reader));
        times.push((library.name, start.elapsed().as_secs_f64()));
        // A reader that fails breaks the writer's pipe, so its error comes first.
        readers.push((library.name, reader.context("the reader failed")?));
        writers.push((library.name, writer.context("the writer failed")?));
    }
    let time = Outcome {
        input_len: Some(TOTAL_LEN),
        ..Outcome::new(format!("{name}, time"), Unit::Seconds, times)
    };
    Ok(vec![
        time,
        memory(format!("{name}, writer's peak resident memory"), writers),
        memory(format!("{name}, reader's peak resident memory"), readers),
    ])
}

fn memory(name: String, peaks: Vec<(&'static str, f64)>) -> Outcome {
    let mut outcome = Outcome::new(name, Unit::Bytes, peaks);
    outcome.verdicts.push(Verdict {
        measure: "MB".into(),
        limit: LIMIT_MB,
        actual: outcome.amount(SUBJECT).map(|bytes| bytes / 1e6),
    });
    outcome
}

fn spawn(end: &str, library: &str, stdin: Stdio, stdout: Stdio) -> Result<Child> {
    let child = Command::new(env::current_exe()?)
        .args(["--pipe-end", end, "--library", library])
        .stdin(stdin)
        .stdout(stdout)
        .stderr(Stdio::piped())
        .spawn()?;
    Ok(child)
}

/// Waits for one end and gives its peak.
fn finish(child: Child) -> Result<f64> {
    let output = child.wait_with_output()?;
    let text = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{}: {text}", output.status);
    Ok(text.trim().parse()?)
}

/// The whole life of a process at one end.
pub fn serve(end: End, library: &str) -> Result<()> {
    let stream = libraries::ALL
        .iter()
        .find(|each| each.name == library)
        .and_then(|each| each.stream.as_ref())
        .with_context(|| format!("{library} is not in the pipe row"))?;
    let sample = items::records(1);
    let laps = TOTAL_LEN.div_ceil(sample.len() * Record::SIZE);
    match end {
        End::Writer => (stream.produce)(&records::write(&sample)?, laps, bare(io::stdout())?)?,
        End::Reader => {
            let received = (stream.consume)(bare(io::stdin())?)?;
            let mut sent = Tally::default();
            for record in (0..laps).flat_map(|_| &sample) {
                sent.add(record.id, record);
            }
            ensure!(received == sent, "{library} changed the records");
        }
    }
    eprintln!("{}", peak_resident_bytes()?);
    Ok(())
}

/// A standard stream without std's buffer.
fn bare(stream: impl AsFd) -> io::Result<File> {
    Ok(stream.as_fd().try_clone_to_owned()?.into())
}

fn peak_resident_bytes() -> Result<u64> {
    let status = fs::read_to_string("/proc/self/status").context("the pipe row needs Linux")?;
    let kibibytes = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"))
        .context("the kernel reports no peak resident memory")?;
    Ok(kibibytes.trim().parse::<u64>()? * 1024)
}
