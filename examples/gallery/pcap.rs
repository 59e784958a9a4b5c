//! Packet captures in libpcap's format, down to UDP and TCP over IPv4 and IPv6 on Ethernet.

use std::{
    borrow::Cow,
    net::{Ipv4Addr, Ipv6Addr},
};

use binform::{
    BinRead, BinWrite, Endian, Kept,
    checksum::{Internet, map},
};

const MICROSECONDS: u32 = 0xA1B2_C3D4;
const NANOSECONDS: u32 = 0xA1B2_3C4D;
const ETHERNET: u32 = 1;
const TCP: u8 = 6;
const UDP: u8 = 17;

/// Kept, as some writers state a snapshot length that their packets exceed.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Pcap<'a>(pub Kept<Capture<'a>, Cow<'a, [u8]>>);

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[endian(if magic[0] == 0xA1 { Endian::Big } else { Endian::Little })]
pub struct Capture<'a> {
    /// Tells the byte order, and the unit of a record's `fraction`.
    #[check(is_magic(magic), "this is not a pcap file")]
    pub magic: [u8; 4],
    pub version: [u16; 2],
    pub reserved: [u32; 2],
    /// Readers cut packets to this length, so it grows with them.
    #[auto(snap_len = records.iter().map(|each| each.captured_len).fold(snap_len, u32::max), verify = false)]
    pub snap_len: u32,
    pub link_type: u32,
    #[rest]
    #[args(link_type)]
    pub records: Vec<Record<'a>>,
}

fn is_magic(magic: [u8; 4]) -> bool {
    [u32::from_be_bytes(magic), u32::from_le_bytes(magic)]
        .iter()
        .any(|magic| matches!(*magic, MICROSECONDS | NANOSECONDS))
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[params(link_type: u32)]
pub struct Record<'a> {
    pub seconds: u32,
    pub fraction: u32,
    #[auto]
    pub captured_len: u32,
    #[auto(original_len = if matches!(frame, Frame::Raw(_)) { original_len } else { captured_len })]
    pub original_len: u32,
    #[size(captured_len)]
    #[tag_from(link_type == ETHERNET && captured_len == original_len)]
    pub frame: Frame<'a>,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[tag_type(bool)]
#[endian(big)]
pub enum Frame<'a> {
    #[tag(true)]
    Ethernet {
        destination: [u8; 6],
        source: [u8; 6],
        network: Network<'a>,
        #[rest]
        padding: &'a [u8],
    },
    /// Of another link, or cut short by the capture.
    #[tag(false)]
    Raw(#[rest] &'a [u8]),
}

/// Packets are kept, because a capture may hold checksums that the network card had yet to fill in.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[tag_type(u16)]
pub enum Network<'a> {
    #[tag(0x0800)]
    Ipv4(Kept<Ipv4<'a>, Cow<'a, [u8]>>),
    #[tag(0x86DD)]
    Ipv6(Kept<Ipv6<'a>, Cow<'a, [u8]>>),
    #[tag(0x8100 | 0x88A8)]
    Vlan { kind: u16, control: u16, inner: Box<Network<'a>> },
    #[other]
    Other(u16, #[rest] &'a [u8]),
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Ipv4<'a> {
    #[bits(4)]
    #[auto(version = 4)]
    pub version: u8,
    #[bits(4)]
    #[auto]
    pub header_words: u8,
    pub service: u8,
    #[auto]
    pub total_len: u16,
    pub id: u16,
    #[bits(1)]
    pub reserved: bool,
    #[bits(1)]
    pub dont_fragment: bool,
    #[bits(1)]
    pub more_fragments: bool,
    #[bits(13)]
    pub fragment_offset: u16,
    pub time_to_live: u8,
    pub protocol: u8,
    #[checksum(Internet, version..=options, verify = checksum != 0)]
    pub checksum: u16,
    pub source: Ipv4Addr,
    pub destination: Ipv4Addr,
    #[size(header_words * 4 - 20)]
    pub options: &'a [u8],
    #[size(total_len - header_words * 4)]
    #[tag_from(if more_fragments || fragment_offset > 0 { FRAGMENT } else { protocol })]
    // The zeros in front of the addresses add nothing to a checksum.
    #[args(source = source.to_ipv6_compatible(), destination = destination.to_ipv6_compatible())]
    pub transport: Transport<'a>,
}

const FRAGMENT: u8 = 44;

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Ipv6<'a> {
    #[bits(4)]
    #[auto(version = 6)]
    pub version: u8,
    #[bits(8)]
    pub traffic_class: u8,
    #[bits(20)]
    pub flow_label: u32,
    #[auto]
    pub payload_len: u16,
    #[auto]
    pub next_header: u8,
    pub hop_limit: u8,
    pub source: Ipv6Addr,
    pub destination: Ipv6Addr,
    #[size(payload_len)]
    #[tag_from(next_header)]
    #[args(source, destination)]
    pub transport: Transport<'a>,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[tag_type(u8)]
#[params(source: Ipv6Addr, destination: Ipv6Addr)]
pub enum Transport<'a> {
    #[tag(TCP)]
    Tcp(#[args(source, destination)] Tcp<'a>),
    #[tag(UDP)]
    Udp(#[args(source, destination)] Udp<'a>),
    /// IPv6's options, for each hop or for the destination.
    #[tag(0 | 60)]
    Options {
        kind: u8,
        #[auto]
        next_header: u8,
        #[auto]
        len: u8,
        #[size(len * 8 + 6)]
        options: &'a [u8],
        #[tag_from(next_header)]
        #[args(source, destination)]
        inner: Box<Transport<'a>>,
    },
    #[other]
    Other(u8, #[rest] &'a [u8]),
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[params(source: Ipv6Addr, destination: Ipv6Addr)]
pub struct Udp<'a> {
    pub source_port: u16,
    pub destination_port: u16,
    #[auto]
    pub len: u16,
    /// 0 means that there is none, so a sum of 0 is stored as its other form.
    #[checksum(
        map(Internet, |sum| if sum == 0 { 0xFFFF } else { sum }),
        source_port..=payload,
        prefix = (source, destination, u16::from(UDP), len),
        verify = false,
    )]
    pub checksum: u16,
    #[size(len - 8)]
    pub payload: Cow<'a, [u8]>,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[params(source: Ipv6Addr, destination: Ipv6Addr)]
pub struct Tcp<'a> {
    pub source_port: u16,
    pub destination_port: u16,
    pub sequence: u32,
    pub acknowledgement: u32,
    #[bits(4)]
    #[auto]
    pub header_words: u8,
    #[bits(12)]
    pub flags: u16,
    pub window: u16,
    #[checksum(
        Internet,
        source_port..=payload,
        prefix = (source, destination, u16::from(TCP), stored_size(source_port..=payload) as u32),
        verify = false,
    )]
    pub checksum: u16,
    pub urgent: u16,
    #[size(header_words * 4 - 20)]
    pub options: &'a [u8],
    #[rest]
    pub payload: Cow<'a, [u8]>,
}

/// Appends `text` to each UDP and TCP payload. Fragments and cut packets stay as they are.
pub fn edit(Pcap(capture): &mut Pcap<'_>, text: &str) -> Result<(), &'static str> {
    if capture.link_type != ETHERNET {
        return Err("the link is not Ethernet");
    }
    for record in &mut capture.records {
        if let Frame::Ethernet { network, .. } = &mut record.frame
            && let Some(payload) = network.payload()
        {
            payload.to_mut().extend(text.bytes());
        }
    }
    Ok(())
}

impl<'a> Network<'a> {
    /// Leaves other packets untouched, so that they keep their bytes.
    fn payload(&mut self) -> Option<&mut Cow<'a, [u8]>> {
        match self {
            Self::Ipv4(packet) if packet.transport.has_payload() => packet.transport.payload(),
            Self::Ipv6(packet) if packet.transport.has_payload() => packet.transport.payload(),
            Self::Vlan { inner, .. } => inner.payload(),
            _ => None,
        }
    }
}

impl<'a> Transport<'a> {
    fn has_payload(&self) -> bool {
        !matches!(self, Self::Other(..))
    }

    fn payload(&mut self) -> Option<&mut Cow<'a, [u8]>> {
        match self {
            Self::Tcp(Tcp { payload, .. }) | Self::Udp(Udp { payload, .. }) => Some(payload),
            Self::Options { inner, .. } => inner.payload(),
            Self::Other(..) => None,
        }
    }
}
