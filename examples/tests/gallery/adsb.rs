use binform::{BinRead, BinWrite, ErrorKind};
use binform_examples::gallery::adsb::{Frame, Frames, Message, PARITY, Signed};

use crate::changes::{assert_change, hex};

#[test]
fn the_parity_follows_a_callsign_an_altitude_and_a_climb() {
    assert_change(include_str!("changes/adsb.hex"), |Frames(frames)| {
        for frame in frames {
            match &mut frame.message {
                Message::Identification { callsign, .. } => *callsign = b"TEST42  ".map(|c| c % 64),
                Message::Airborne { altitude, position, .. } => {
                    assert_eq!((position.latitude, position.longitude), (93000, 51372));
                    *altitude += 1;
                }
                Message::Velocity { climb, .. } => {
                    *climb = Signed { is_negative: false, value: 11 }
                }
                other => panic!("{other:?}"),
            }
        }
    });
}

#[test]
fn no_flipped_bit_gives_another_frame() {
    assert_eq!(
        (Frame::BYTE_LEN, PARITY.checksum(b"123456789")),
        (Some(14), PARITY.algorithm.check)
    );
    for bit in 5..112 {
        let mut bytes = hex("8d4840d6202cc371c32ce0576098");
        bytes[bit / 8] ^= 0x80 >> (bit % 8);
        assert_eq!(Frame::from_bytes(&bytes).unwrap_err().kind(), ErrorKind::BadChecksum);
    }
}
