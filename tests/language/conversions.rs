//! `wire` with functions, and on a type.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use binform::{BinWrite, ErrorKind::*};
use binform_tests::{both, formats, unreadable, unwritable};
use half::f16;
use uuid::Uuid;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq)]
    struct Access: u8 { const READ = 1; const WRITE = 2; }
}

#[test]
fn foreign_types_need_attributes_alone() {
    formats! {
        #[endian(big)]
        struct Reading {
            #[wire([u8; 16], read = Uuid::from_bytes, write = |id| id.into_bytes())]
            id: Uuid,
            #[wire(u16, read = f16::from_bits, write = |level| level.to_bits())]
            level: f16,
            #[wire(
                u64,
                try_read = |seconds| UNIX_EPOCH.checked_add(Duration::from_secs(seconds)),
                try_write = |time| time.duration_since(UNIX_EPOCH).map(|since| since.as_secs()),
            )]
            time: SystemTime,
            #[wire(u8, try_read = Access::from_bits, write = Access::bits)]
            access: Access,
        }
    }
    let time = UNIX_EPOCH + Duration::from_secs(0x0102);
    let value = Reading { id: Uuid::max(), level: f16::ONE, time, access: Access::all() };
    let mut bytes = [&[0xFF; 16][..], b"\x3C\0\0\0\0\0\0\0\x01\x02\x03"].concat();
    both(&value, &bytes);
    assert_eq!(Reading::BYTE_LEN, Some(27));

    bytes[26] = 4;
    let unknown = "Reading.access at byte 0x1a: cannot convert u8 to Access";
    unreadable::<Reading>(&bytes, InvalidValue, unknown);
    let early = Reading { time: UNIX_EPOCH - Duration::from_secs(1), ..value };
    let cause = early.time.duration_since(UNIX_EPOCH).unwrap_err();
    let line = format!("Reading.time at byte 0x12: cannot convert SystemTime to u64: {cause}");
    unwritable(&early, DoesNotFit, &line);
}

#[test]
fn functions_see_fields_and_serve_bits_items_and_types() {
    formats! {
        #[wire(u8, read = |byte| Self(f32::from(byte) / 2.0), write = |half| (half.0 * 2.0) as u8)]
        struct Half(f32);
        #[wire(u16, read = |n| if n == 0 { Port::Any } else { Port::Only(n) }, write = Port::number)]
        #[endian(big)]
        enum Port { Any, Only(u16) }
        struct Mixed {
            #[bits(4)] #[wire(u8, try_read = Access::from_bits, write = Access::bits)] access: Access,
            #[bits(4)] half: Half,
            key: u8,
            #[auto] n: u8,
            #[count(n)] #[each(wire(u8, read = |byte| byte ^ key, write = |byte| byte ^ key))]
            masked: Vec<u8>,
            ports: [Port; 2],
        }
    }
    impl Port {
        fn number(&self) -> u16 {
            if let Self::Only(number) = self { *number } else { 0 }
        }
    }
    let ports = [Port::Any, Port::Only(80)];
    let value =
        Mixed { access: Access::WRITE, half: Half(1.5), key: 0xF0, n: 1, masked: vec![1], ports };
    both(&value, &[0x23, 0xF0, 1, 0xF1, 0, 0, 0, 80]);
    both(&Half(0.5), &[1]);
}
