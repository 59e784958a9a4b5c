//! The size of the crate in `firmware/`, built with binform and with deku.

use std::path::Path;

use anyhow::{Result, ensure};
use libloading::Library;

use super::Row;
use super::artifact::{self, Workshop};
use crate::libraries::DEKU;
use crate::outcome::{Outcome, SUBJECT, Target, Unit, at_most};

const MANIFEST: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/firmware/Cargo.toml");

/// Each of binform's builds: its name in the report, its feature, and the target for its code.
const TABLE: &[(&str, &str, Target)] = &[
    ("full errors", "binform", at_most(3.6, DEKU)),
    ("small-errors", "small-errors", at_most(2.0, DEKU)),
];

/// A packet of each variant.
const PACKETS: &[&[u8]] = &[
    b"PK\x01\x02\x03\x04\x05\x06\x07\x00",
    b"PK\x01\x02\x03\x04\x05\x06\x07\x01\x08\x09\x0A",
    b"PK\x01\x02\x03\x04\x05\x06\x07\x02\x08\x09\x0A\x0B\x0C\x0D\x0E\x0F",
];

/// The places of three of a packet's fields.
const MAGIC: usize = 0;
const HOPS: usize = 4;
const TAG: usize = 9;

type Relay = unsafe extern "C" fn(*const u8, usize, *mut u8, usize) -> isize;

struct Sizes {
    code: f64,
    constants: f64,
    error: f64,
}

pub fn row() -> Row {
    Row { name: "firmware".into(), slow: true, run: Box::new(|name, _| run(name)) }
}

fn run(name: &str) -> Result<Vec<Outcome>> {
    let workshop = Workshop::new(name)?;
    let deku = measure(&workshop, DEKU)?;
    let mut outcomes = Vec::new();
    for &(build, feature, target) in TABLE {
        let binform = measure(&workshop, feature)?;
        let outcome = |what, size: fn(&Sizes) -> f64| {
            let scores = [(DEKU, size(&deku)), (SUBJECT, size(&binform))];
            Outcome::new(format!("{name}, {build}, {what}"), Unit::Bytes, scores)
        };
        outcomes.extend([
            outcome("code", |sizes| sizes.code).judged(&[target]),
            outcome("constants", |sizes| sizes.constants),
            outcome("error type", |sizes| sizes.error),
        ]);
    }
    Ok(outcomes)
}

fn measure(workshop: &Workshop, feature: &str) -> Result<Sizes> {
    let options = ["--release", "--manifest-path", MANIFEST, "--features", feature];
    artifact::output(workshop.cargo("build").args(options))?;
    // The loader knows a library by its path, so each build gets its own.
    let file = workshop.path().join(format!("{feature}.so"));
    std::fs::copy(workshop.target().join("release/libfirmware.so"), &file)?;
    Ok(Sizes {
        code: artifact::code_size(&file)?,
        constants: artifact::constants_size(&file)?,
        error: try_out(&file)? as f64,
    })
}

/// Checks the very code that is measured, and gives the size of its error type.
fn try_out(file: &Path) -> Result<usize> {
    // SAFETY: the library has no initialisers, and defines both symbols with these types.
    let library = unsafe { Library::new(file) }?;
    let relay = unsafe { library.get::<Relay>(b"relay") }?;
    let error_size = unsafe { **library.get::<*const usize>(b"ERROR_SIZE")? };
    check(|input, room| {
        let mut output = vec![0; room];
        // SAFETY: both are whole slices.
        let len = unsafe { relay(input.as_ptr(), input.len(), output.as_mut_ptr(), room) };
        output.truncate(len.try_into().ok()?);
        Some(output)
    })?;
    Ok(error_size)
}

/// `relay` takes the input and the room for the output.
fn check(relay: impl Fn(&[u8], usize) -> Option<Vec<u8>>) -> Result<()> {
    for &packet in PACKETS {
        let len = packet.len();
        let raised = |place: usize, by: u8| {
            let mut bytes = packet.to_vec();
            bytes[place] += by;
            bytes
        };
        ensure!(relay(packet, len) == Some(raised(HOPS, 1)), "a packet came back wrong");
        ensure!(relay(packet, len - 1).is_none(), "a short buffer was accepted");
        let (short, long) = (packet[..len - 1].to_vec(), [packet, &[0]].concat());
        for bad in [short, long, raised(MAGIC, 1), raised(TAG, 3)] {
            ensure!(relay(&bad, 2 * len).is_none(), "{bad:02x?} was accepted");
        }
    }
    Ok(())
}
