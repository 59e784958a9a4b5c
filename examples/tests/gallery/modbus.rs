use binform::{BinRead, BinWrite, ErrorKind};
use binform_examples::gallery::modbus::{Frame, Request, Response};

use crate::changes::{assert_change, hex};

#[test]
fn the_count_the_size_and_the_crc_follow_the_coils() {
    assert_change(include_str!("changes/modbus.hex"), |frame: &mut Frame<Request>| {
        let Request::WriteCoils { coils, .. } = &mut frame.message else { panic!("{frame:?}") };
        coils.values.extend([true; 7]);
    });
}

#[test]
fn registers_read_into_a_list_that_can_be_full() {
    let bytes = hex("110306ae415652434049ad");
    let mut frame = Frame::<Response>::from_bytes(&bytes).unwrap();
    assert_eq!(frame.message, Response::ReadHoldingRegisters([0xAE41, 0x5652, 0x4340].into()));
    frame.message = Response::ReadHoldingRegisters([7; 125].into());
    assert_eq!(frame.to_slice(&mut [0; 256]).unwrap(), 255);
    let long = [&[1, 3, 252][..], &[0; 254]].concat();
    assert_eq!(Frame::<Response>::from_bytes(&long).unwrap_err().kind(), ErrorKind::DoesNotFit);
}
