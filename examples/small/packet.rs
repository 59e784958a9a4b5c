//! IPv4 (RFC 791) with options, carrying UDP (RFC 768). Lengths, the protocol number and the header
//! checksum are filled in.

use std::net::Ipv4Addr;

use binform::{BinRead, BinWrite, checksum::Internet};

#[derive(BinRead, BinWrite, Debug, PartialEq)]
#[endian(big)]
struct Ipv4 {
    #[bits(4)]
    #[check(version == 4, "not IPv4")]
    version: u8,
    #[bits(4)]
    #[auto]
    header_words: u8,
    #[bits(6)]
    dscp: u8,
    #[bits(2)]
    ecn: u8,
    #[auto]
    total_length: u16,
    identification: u16,
    #[bits(1)]
    reserved: bool,
    #[bits(1)]
    dont_fragment: bool,
    #[bits(1)]
    more_fragments: bool,
    #[bits(13)]
    fragment_offset: u16,
    time_to_live: u8,
    #[auto]
    protocol: u8,
    #[checksum(Internet, version..=options)]
    checksum: u16,
    source: Ipv4Addr,
    destination: Ipv4Addr,
    /// They must fill whole words: add `IpOption::End` until they do.
    #[size(header_words * 4 - 20)]
    options: Vec<IpOption>,
    #[size(total_length - header_words * 4)]
    #[tag_from(protocol)]
    payload: Payload,
}

#[derive(BinRead, BinWrite, Debug, PartialEq)]
#[tag_type(u8)]
enum IpOption {
    #[tag(0)]
    End,
    #[tag(1)]
    NoOperation,
    #[other]
    Other {
        kind: u8,
        #[auto]
        length: u8,
        #[count(length - 2)]
        data: Vec<u8>,
    },
}

#[derive(BinRead, BinWrite, Debug, PartialEq)]
#[tag_type(u8)]
enum Payload {
    #[tag(17)]
    Udp(Udp),
    #[other]
    Other(u8, #[rest] Vec<u8>),
}

#[derive(BinRead, BinWrite, Debug, PartialEq)]
struct Udp {
    source_port: u16,
    destination_port: u16,
    #[auto]
    length: u16,
    /// Optional over IPv4, where zero means that there is none.
    checksum: u16,
    #[size(length - 8)]
    data: Vec<u8>,
}

fn sample() -> Ipv4 {
    let router_alert = IpOption::Other { kind: 0x94, length: 0, data: vec![0, 0] };
    let udp = Udp {
        source_port: 4000,
        destination_port: 53,
        length: 0,
        checksum: 0,
        data: b"hello".into(),
    };
    Ipv4 {
        version: 4,
        header_words: 0,
        dscp: 46,
        ecn: 0,
        total_length: 0,
        identification: 0x1C46,
        reserved: false,
        dont_fragment: true,
        more_fragments: false,
        fragment_offset: 0,
        time_to_live: 64,
        protocol: 0,
        checksum: 0,
        source: Ipv4Addr::new(192, 0, 2, 1),
        destination: Ipv4Addr::new(198, 51, 100, 7),
        options: vec![router_alert],
        payload: Payload::Udp(udp),
    }
}

fn main() -> binform::Result<()> {
    let bytes = sample().to_bytes()?;
    println!("{}", binform::inspect::<Ipv4>(&bytes));
    Ok(())
}

#[cfg(test)]
const BYTES: &[u8] =
    b"\x46\xB8\x00\x25\x1C\x46\x40\x00\x40\x11\x9C\x89\xC0\x00\x02\x01\xC6\x33\x64\x07\
    \x94\x04\x00\x00\x0F\xA0\x00\x35\x00\x0D\x00\x00hello";

#[test]
fn lengths_and_the_checksum_are_filled_in() {
    assert_eq!(sample().to_bytes().unwrap(), BYTES);
    let packet = Ipv4::from_bytes(BYTES).unwrap();
    assert_eq!((packet.header_words, packet.total_length, packet.protocol), (6, 37, 17));
    assert_eq!(packet.to_bytes().unwrap(), BYTES);
}

#[test]
fn a_changed_header_fails_its_checksum() {
    let mut bytes = BYTES.to_vec();
    bytes[8] -= 1;
    let error = Ipv4::from_bytes(&bytes).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (binform::ErrorKind::BadChecksum, 10));
}
