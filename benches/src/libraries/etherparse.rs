//! etherparse, in its fastest form, which only slices each packet. It knows no capture files, so
//! the records are taken apart by hand.

use anyhow::{Context, Result, ensure};
use etherparse::checksum::Sum16BitWords;
use etherparse::{NetSlice, SlicedPacket, TransportSlice};

use super::{ETHERPARSE, Library};
use crate::contestant::Evidence;
use crate::inputs::{Format, capture};
use crate::job::{Entry, Job};

pub const LIBRARY: Library = Library::new(ETHERPARSE, enter);

type Record<'a> = ([u32; 4], SlicedPacket<'a>);

fn enter(job: &Job) -> Entry<'_> {
    (job.format == Format::Capture).then(|| job.reader(read, |records| show(records)))?
}

/// Checks every length and IPv4's checksum, as the gallery's declaration does.
fn read(bytes: &[u8]) -> Result<Vec<Record<'_>>> {
    let mut rest = bytes.strip_prefix(capture::HEADER).context("another kind of capture")?;
    let mut records = Vec::new();
    while let Some((head, tail)) = rest.split_first_chunk::<16>() {
        let head: [u32; 4] = std::array::from_fn(|at| u32::from_le_bytes(head.as_chunks().0[at]));
        let frame;
        (frame, rest) = tail.split_at_checked(head[2] as usize).context("a record is cut")?;
        let packet = SlicedPacket::from_ethernet(frame)?;
        if let Some(NetSlice::Ipv4(ip)) = &packet.net {
            let sum = Sum16BitWords::new().add_slice(ip.header().slice()).ones_complement();
            ensure!(sum == 0 || ip.header().header_checksum() == 0, "a wrong checksum");
        }
        records.push((head, packet));
    }
    ensure!(rest.is_empty(), "a record's header is cut");
    Ok(records)
}

/// Each packet's time, source port and payload length.
fn show(records: &[Record<'_>]) -> Result<Evidence> {
    let facts = records.iter().map(|([seconds, ..], packet)| match packet.transport.as_ref()? {
        TransportSlice::Udp(udp) => Some((seconds, udp.source_port(), udp.payload().len())),
        TransportSlice::Tcp(tcp) => Some((seconds, tcp.source_port(), tcp.payload().len())),
        _ => None,
    });
    Evidence::values(&facts.collect::<Option<Vec<_>>>().context("neither UDP nor TCP")?)
}
