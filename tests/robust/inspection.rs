//! What an inspection holds on to.

use binform::{BinWrite, Limits, Reader, Vlq, transform::Xor};
use binform_tests::formats;

use crate::heap;

#[test]
fn nodes_that_differ_only_in_place_take_16_bytes() {
    formats! {
        struct Event { delta: Vlq, key: u8, velocity: u8 }
        struct Track(#[rest] Vec<Event>);
    }
    const EVENTS: usize = 1 << 14;
    let bytes: Vec<u8> = (0..EVENTS * 3).map(|at| (at % 101) as u8).collect();
    let (inspection, usage) = heap::measure(|| binform::inspect::<Track>(&bytes));
    let events = inspection.root().children()[0].children();
    assert_eq!((events.len(), events[EVENTS - 1].children()[2].value()), (EVENTS, Some("65")));
    // Four nodes for each event, and the event itself.
    assert!(usage.peak < EVENTS * (4 * 16 + 64), "{usage:?}");

    let (saved, usage) = heap::measure(|| inspection.page().to_writer(std::io::sink()));
    assert!(saved.is_ok() && usage.peak < inspection.to_html().len() / 4, "{usage:?}");
}

#[test]
fn decoded_content_is_kept_within_a_share_of_the_limit() {
    formats! { struct Masked(#[rest] #[transform(Xor([1]))] Vec<u8>); }
    let reader = Reader::new(&[0; 10_000]).with_limits(Limits::new().memory(32 << 10));
    let inspection = reader.inspect::<Masked>();
    assert!(inspection.error().is_none());
    assert!(format!("{inspection:#}").ends_with("… 8976 more bytes"));
}
