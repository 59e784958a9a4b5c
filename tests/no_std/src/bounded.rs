//! Lists and text of a fixed capacity.

use binform::{BinRead, BinWrite, Result, crc::CRC_8_SMBUS, digits::Hex};

#[derive(BinRead, BinWrite, Debug, PartialEq)]
struct Report {
    #[terminator(b"\r\n")]
    #[encoding(latin1)]
    name: heapless::String<4>,
    #[rest(leave = 1)]
    #[each(wire(Hex<2>))]
    levels: heapless::Vec<u8, 2>,
    #[checksum(CRC_8_SMBUS, name..=levels, prefix = 0_u8, verify = crc != 0)]
    crc: u8,
}

fn relay(input: &[u8], output: &mut [u8]) -> Result<usize> {
    Report::from_bytes(input)?.to_slice(output)
}

#[used]
static RELAY: fn(&[u8], &mut [u8]) -> Result<usize> = relay;

#[test]
fn a_report_is_read_into_fixed_room() {
    let report = Report::from_bytes(b"\xE9\r\n2a\0").unwrap();
    assert_eq!((report.name.as_str(), &report.levels[..]), ("é", &[42][..]));
    let mut output = [0; 6];
    assert_eq!(report.to_slice(&mut output).unwrap(), 6);
    let crc = binform::crc::Crc::<u8>::new(&CRC_8_SMBUS).checksum(b"\0\xE9\r\n2a");
    assert_eq!(output.split_last(), Some((&crc, &b"\xE9\r\n2a"[..])));
    let full = relay(b"\r\n010203\0", &mut output).unwrap_err();
    assert_eq!(full.kind(), binform::ErrorKind::DoesNotFit);
}
