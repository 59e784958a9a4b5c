use binform::{BinRead, BinWrite};
use binform_examples::gallery::h264::{AspectRatio, Payload, Scale, Stream, Timing};

use crate::changes::{assert_change, hex};

/// A list of `len` entries that are all 16, as a decoder takes them to be if there is none.
fn flat(len: u8) -> Scale {
    let rest = (1..len).fold(None, |next, _| Some(Box::new(Scale { delta: 0, next })));
    Scale { delta: 8, next: rest }
}

#[test]
fn later_fields_move_by_bits_and_new_zeros_are_escaped() {
    assert_change(include_str!("changes/h264.hex"), |stream: &mut Stream| {
        let Payload::Sequence(set) = &mut stream.units[0].payload else { panic!("{stream:?}") };
        set.crop = Some([0, 3, 0, 1]);
        let lists = (0..8).map(|index| Some(flat(if index < 6 { 16 } else { 64 })));
        set.fidelity.as_mut().unwrap().scaling_lists = Some(lists.collect());
        let usability = set.usability.as_mut().unwrap();
        usability.aspect_ratio = Some(AspectRatio::Stated { width: 5, height: 3 });
        usability.timing = Some(Timing { units_in_tick: 1, time_scale: 96, is_fixed: true });
    });
}

#[test]
fn zeros_belong_to_the_next_start_code_unless_they_are_escaped() {
    let bytes = hex("00000106000003010000030000000001090000");
    let stream = Stream::from_bytes(&bytes).unwrap();
    assert_eq!(stream.units[0].payload, Payload::Other(6, vec![0, 0, 1, 0, 0]));
    assert_eq!((stream.units[1].zeros, stream.trailing.len()), (39, 2));
    assert_eq!(stream.to_bytes().unwrap(), bytes);
}
