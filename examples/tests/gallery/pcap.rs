use binform::{BinRead, BinWrite};
use binform_examples::gallery::pcap::Capture;

use crate::assert_edit;

/// A big-endian capture of one packet, from 192.0.2.1 to 192.0.2.2.
fn capture(snap_len: u32, ip: [u16; 6], transport: &[u16], payload: &[u8]) -> Vec<u8> {
    let len = 14 + u32::from(ip[1]);
    let headers = [0xA1B2_C3D4, 0x2_0004, 0, 0, snap_len, 1, 0, 0, len, len];
    let packet = [&[0, 0, 0, 0, 0, 0, 0x0800], &ip[..], &[0xC000, 0x201, 0xC000, 0x202], transport];
    let packet = packet.concat().into_iter().flat_map(u16::to_be_bytes).collect::<Vec<_>>();
    [headers.map(u32::to_be_bytes).as_flattened(), &packet, payload].concat()
}

#[test]
fn five_lengths_and_two_checksums_follow_a_datagram() {
    let before =
        capture(43, [0x4500, 29, 1, 0, 0x4011, 0xF6CB], &[40_000, 40_001, 9, 0xE255], b"a");
    let after =
        capture(45, [0x4500, 31, 1, 0, 0x4011, 0xF6C9], &[40_000, 40_001, 11, 0x7EEF], b"abc");
    assert_edit!(pcap::Pcap, before, "bc", after);
}

#[test]
fn offloaded_checksums_stay_until_the_segment_changes() {
    let tcp = |checksum| [40_000, 40_001, 0, 7, 0, 0, 0x5018, 0x2000, checksum, 0];
    let before = capture(99, [0x4500, 41, 1, 0, 0x4006, 0], &tcp(0x1234), b"a");
    let after = capture(99, [0x4500, 43, 1, 0, 0x4006, 0xF6C8], &tcp(0x0EDA), b"abc");
    assert_eq!(Capture::from_bytes(&before).unwrap().to_bytes().unwrap(), before);
    assert_edit!(pcap::Pcap, before, "bc", after);
}
