//! binform.

use std::fmt::Debug;
use std::fs::File;

use anyhow::{Context, Result};
use binform::{BinRead, BinWrite, Reader, Writer};
use binform_examples::gallery::msgpack::Values;
use binform_examples::gallery::pcap::{Capture, Frame, Network, Transport};
use binform_examples::id3::Tag;
use binform_examples::midi::Smf;
use formats::binform::{
    Command, Envelope, Group, Header, List, LittleArray, Message, Name, Pack, Record, Song,
    borrowed,
};

use super::Library;
use crate::contestant::Evidence;
use crate::inputs::{Format, id3};
use crate::job::{Entry, Job};
use crate::outcome::SUBJECT;
use crate::suites::build::{Attribute, Dialect};
use crate::suites::pipe::{Stream, Tally};

pub const LIBRARY: Library = Library {
    stream: Some(Stream { produce, consume }),
    dialect: Some(Dialect {
        dependency: concat!("binform = { path = '", env!("CARGO_MANIFEST_DIR"), "/../binform' }"),
        imports: "use binform::{BinRead, BinWrite};\nuse String as Text;",
        rewrite: "<$type>::from_bytes($bytes).unwrap().to_bytes().unwrap()",
        attribute,
    }),
    ..Library::new(SUBJECT, enter)
};

fn enter(job: &Job) -> Entry<'_> {
    match job.format {
        Format::Records => job.codec(List::<Record>::from_bytes, List::to_bytes, items),
        Format::RecordFile => job.file(
            |path| Ok(List::<Record>::from_reader(File::open(path)?)?),
            |list, path| Ok(list.to_writer(File::create(path)?)?),
            items,
        ),
        Format::Headers => job.codec(List::<Header>::from_bytes, List::to_bytes, items),
        Format::Commands => job.codec(List::<Command>::from_bytes, List::to_bytes, items),
        Format::OwnedSongs => job.codec(List::<Song>::from_bytes, List::to_bytes, items),
        Format::BorrowedSongs => job.reader(List::<borrowed::Song>::from_bytes, items),
        Format::BigArray => job.codec(List::<u32>::from_bytes, List::to_bytes, items),
        Format::LittleArray => job.codec(LittleArray::from_bytes, LittleArray::to_bytes, |array| {
            Evidence::values(&array.items)
        }),
        Format::Groups => job.writer(|| unsealed_groups(&job.bytes), List::to_bytes),
        Format::Messages => job.slice_writer(|| unsized_messages(&job.bytes), Message::to_slice),
        Format::Names => job
            .reader(List::<Name>::from_bytes, items)
            .or_else(|| job.writer(|| unplaced_names(&job.bytes), List::to_bytes)),
        Format::NameFile => job.file(
            |path| Ok(List::<Name>::from_path(path)?),
            |list, path| Ok(list.to_path(path)?),
            items,
        ),
        Format::Envelopes => job.writer(|| blank_envelopes(&job.bytes), List::to_bytes),
        Format::Packs => job.writer(|| blank_packs(&job.bytes), List::to_bytes),
        Format::MessagePack => job.round_trip(Values::from_bytes, Values::to_bytes),
        Format::Capture => job.reader(Capture::from_bytes, packets),
        Format::Midi => job.round_trip(Smf::from_bytes, Smf::to_bytes),
        Format::Id3 | Format::Id3Cover => job.round_trip(
            |bytes| id3::split(bytes).map(Tag::from_bytes).collect(),
            |tags: &Vec<Tag>| {
                let parts: binform::Result<Vec<_>> = tags.iter().map(Tag::to_bytes).collect();
                parts.map(|parts| parts.concat())
            },
        ),
    }
}

fn items<T: Debug>(list: &List<T>) -> Result<Evidence> {
    Evidence::values(&list.items)
}

/// The groups with their sizes and checksums cleared, so that the right bytes prove that the
/// writer worked them out.
fn unsealed_groups(bytes: &[u8]) -> Result<List<Group>> {
    let mut groups = List::<Group>::from_bytes(bytes)?;
    for group in &mut groups.items {
        group.len = 0;
        for chunk in &mut group.chunks {
            (chunk.len, chunk.crc) = (0, 0);
        }
    }
    Ok(groups)
}

/// The messages with their sizes cleared.
fn unsized_messages(bytes: &[u8]) -> Result<Vec<Message>> {
    let mut reader = Reader::new(bytes);
    reader.iter().map(|message| Ok(Message { size: 0, ..message? })).collect()
}

/// The names with their offsets cleared.
fn unplaced_names(bytes: &[u8]) -> Result<List<Name>> {
    let mut names = List::<Name>::from_bytes(bytes)?;
    names.items.iter_mut().for_each(|name| name.text_at = 0);
    Ok(names)
}

/// The envelopes with their kinds and sizes cleared.
fn blank_envelopes(bytes: &[u8]) -> Result<List<Envelope>> {
    let mut envelopes = List::<Envelope>::from_bytes(bytes)?;
    envelopes.items.iter_mut().for_each(|each| (each.head.kind, each.head.size) = (0, 0));
    Ok(envelopes)
}

/// The packs with their counts and tables cleared.
fn blank_packs(bytes: &[u8]) -> Result<List<Pack>> {
    let mut packs = List::<Pack>::from_bytes(bytes)?;
    packs.items.iter_mut().for_each(|pack| (pack.count, pack.sizes) = (0, Vec::new()));
    Ok(packs)
}

/// Each packet's time, source port and payload length.
fn packets(capture: &Capture<'_>) -> Result<Evidence> {
    let facts = capture.records.iter().map(|record| {
        let Frame::Ethernet { network, .. } = &record.frame else { return None };
        let transport = match network {
            Network::Ipv4(packet) => &packet.transport,
            Network::Ipv6(packet) => &packet.transport,
            _ => return None,
        };
        match transport {
            Transport::Udp(udp) => Some((record.seconds, udp.source_port, udp.payload.len())),
            Transport::Tcp(tcp) => Some((record.seconds, tcp.source_port, tcp.payload.len())),
            _ => None,
        }
    });
    Evidence::values(&facts.collect::<Option<Vec<_>>>().context("neither UDP nor TCP")?)
}

fn produce(sample: &[u8], laps: usize, output: File) -> Result<()> {
    let sample = List::<Record>::from_bytes(sample)?;
    let mut writer = Writer::from_stream(output);
    for record in (0..laps).flat_map(|_| &sample.items) {
        writer.write(record)?;
    }
    writer.finish()?;
    Ok(())
}

fn consume(input: File) -> Result<Tally> {
    let mut tally = Tally::default();
    let mut reader = Reader::from_stream(input);
    for record in reader.iter::<Record>() {
        let record = record?;
        tally.add(record.id, &record);
    }
    Ok(tally)
}

fn attribute(attribute: &Attribute) -> String {
    match attribute {
        Attribute::Endian(order) => format!("#[endian({order})]"),
        Attribute::Magic(text) => format!("#[magic(b{text:?})]"),
        Attribute::ByteTagged => "#[tag_type(u8)]".into(),
        Attribute::Tag(tag) => format!("#[tag({tag})]"),
        Attribute::Count(field) => format!("#[count({field})]"),
        Attribute::When(field) => format!("#[when({field} != 0)]"),
        Attribute::PadBefore(len) => format!("#[pad_before({len})]"),
        Attribute::NulTerminated => "#[nul_terminated]".into(),
    }
}
