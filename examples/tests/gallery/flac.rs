use binform_examples::gallery::flac::{Flac, Residuals, Samples};

use crate::{
    assert_edit,
    changes::{assert_change, hex},
};

/// One frame of one stereo sample, and no block but the first.
const STEREO: &str = "664c6143800000221000100000000f00000f0ac442f0000000013e84b41807dc690307586a3d\
    ad1a2e0ffff869180000bf0358fd03128baa9a";

#[test]
fn a_new_block_takes_the_flag_of_the_last() {
    let (before, mut after) = (hex(STEREO), hex(STEREO));
    after[4] = 0;
    after.splice(42..42, *b"\x84\0\0\x12\0\0\0\0\x01\0\0\0\x06\0\0\0NOTE=!");
    assert_edit!(flac::Flac, before, "!", after);
}

#[test]
fn both_crcs_follow_a_header_and_a_residual() {
    assert_change(include_str!("changes/flac.hex"), |flac: &mut Flac| {
        let frame = &mut flac.frames[0];
        frame.header.rate_code = 8;
        let Samples::Linear { warm_up, coefficients, residual, .. } =
            &mut frame.subframes[0].samples
        else {
            panic!("{frame:?}")
        };
        assert_eq!((&warm_up[..], &coefficients[..]), (&[0, 79, 111][..], &[7, -6, 2][..]));
        assert_eq!(residual.partitions[0].residuals, Residuals::Rice(vec![3, -1, -13]));
        let Residuals::Rice(values) = &mut residual.partitions[3].residuals else {
            panic!("{residual:?}")
        };
        *values.last_mut().unwrap() += 40;
    });
}
