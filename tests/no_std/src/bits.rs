//! Bit streams, and a Modbus device made of the gallery's declaration.

use binform::{BinRead, BinWrite, ExpGolomb, Result};
use heapless::{String, Vec};

use crate::modbus::{Frame, Request, Response, Span};

#[derive(BinRead, BinWrite, Debug, PartialEq)]
#[bit_stream]
struct Report {
    #[bits(3)]
    parameter: u8,
    #[len_prefix(ExpGolomb)]
    #[each(bits(rice = parameter))]
    levels: Vec<i16, 4>,
    #[nul_terminated]
    name: String<300>,
}

fn relay(input: &[u8], output: &mut [u8]) -> Result<usize> {
    Report::from_bytes(input)?.to_slice(output)
}

/// Answers a request, as a device whose registers hold their own addresses.
fn answer(input: &[u8], output: &mut [u8]) -> Result<usize> {
    let Frame { device, message, .. } = Frame::from_bytes(input)?;
    let message = match message {
        Request::ReadHoldingRegisters(Span { start, count: count @ ..=125 }) => {
            Response::ReadHoldingRegisters((start..=u16::MAX).take(count.into()).collect())
        }
        Request::WriteCoils { start, coils } => {
            Response::WriteCoils(Span { start, count: coils.count })
        }
        _ => Response::Exception { function: input[1] | 0x80, code: 1 },
    };
    Frame { device, message, crc: 0 }.to_slice(output)
}

type Entry = fn(&[u8], &mut [u8]) -> Result<usize>;

#[used]
static ENTRIES: [Entry; 2] = [relay, answer];

#[test]
fn codes_and_text_at_an_odd_bit_are_read_and_written_in_place() {
    let (bytes, mut output) = ([0b0010_1001, 0b1011_0000, 0b1000_0000, 0], [0; 4]);
    let (levels, name) = ([-2].into(), "a".try_into().unwrap());
    assert_eq!(Report::from_bytes(&bytes).unwrap(), Report { parameter: 1, levels, name });
    assert_eq!((relay(&bytes, &mut output).unwrap(), output), (4, bytes));
    let error = relay(&bytes[..1], &mut output).unwrap_err();
    assert_eq!((error.is_incomplete(), error.offset(), error.bit()), (true, 0, Some(6)));
}

#[test]
fn long_text_at_an_odd_bit_needs_an_allocator() {
    let read = |len: usize| {
        let name = core::iter::repeat_n('a', len).collect();
        let (report, mut bytes) = (Report { parameter: 0, levels: Vec::new(), name }, [0; 400]);
        let len = report.to_slice(&mut bytes).unwrap();
        Report::from_bytes(&bytes[..len]).map(|read| read == report).map_err(|error| error.kind())
    };
    let long =
        if cfg!(feature = "alloc") { Ok(true) } else { Err(binform::ErrorKind::Unsupported) };
    assert_eq!([read(255), read(256)], [Ok(true), long]);
}

#[test]
fn a_device_answers() {
    let mut output = [0; 256];
    let len = answer(b"\x11\x0F\x00\x13\x00\x0A\x02\xCD\x01\xBF\x0B", &mut output).unwrap();
    assert_eq!(&output[..len], b"\x11\x0F\x00\x13\x00\x0A\x26\x99");
    let len = answer(b"\x11\x03\x00\x6B\x00\x03\x76\x87", &mut output).unwrap();
    assert_eq!(&output[..len - 2], b"\x11\x03\x06\x00\x6B\x00\x6C\x00\x6D");
}
