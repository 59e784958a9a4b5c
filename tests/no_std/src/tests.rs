use binform::ErrorKind;

use super::*;

pub const PACKET: &[u8; 18] = b"RF\x02\xA1\x02\xFF\x07\x01\xFF\xFE\x0F\xA9\x5A\x98\x88me\0";

#[test]
fn a_packet_is_read_and_written_in_place() {
    let packet = Packet::<i16>::from_bytes(PACKET).unwrap();
    assert_eq!(packet.body, Body::Samples([Sample::Missing, Sample::Level(7)]));
    assert_eq!((packet.channel, packet.extra, packet.sender), (5, Some(-2), "me"));
    let mut output = [0; 18];
    assert_eq!((relay(PACKET, &mut output).unwrap(), &output), (18, PACKET));
}

#[test]
fn short_input_and_short_buffers_are_errors() {
    for len in 0..PACKET.len() {
        assert!(relay(&PACKET[..len], &mut [0; 18]).unwrap_err().is_incomplete());
        let error = relay(PACKET, &mut [0; 18][..len]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::BufferTooSmall);
    }
}
