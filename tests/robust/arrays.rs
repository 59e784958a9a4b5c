//! Lists of numbers, on the portable loop (under 128 bytes) and on the vector one.

use binform::{BinRead, BinWrite, Endian, Extent, Reader, Writer};
use binform_zoo::io::Pipe;

/// Checks lists of many lengths against `decode` and `encode`, which are the standard library's.
fn agree<T: for<'de> BinRead<'de> + BinWrite + Copy, const WIDTH: usize>(
    endian: Endian,
    decode: fn([u8; WIDTH]) -> T,
    encode: fn(T) -> [u8; WIDTH],
) {
    let mut rng = fastrand::Rng::with_seed(WIDTH as u64);
    let encoded = |items: &[T]| Vec::from_iter(items.iter().copied().flat_map(encode));
    for count in (0..=272 / WIDTH).chain([9001 / WIDTH, 70_001 / WIDTH]) {
        // The leading byte leaves the numbers unaligned.
        let mut output = vec![0; 1 + count * WIDTH];
        rng.fill(&mut output[1..]);
        let (input, extent) = (&output[1..], Extent::Count(count as u64));
        let items = Vec::from_iter(input.as_chunks().0.iter().copied().map(decode));

        let mut slice = Reader::new(input).with_endian(endian);
        let mut stream = Reader::from_stream(Pipe::new(input, 301)).with_endian(endian);
        for read in [slice.read_seq::<Vec<T>>(extent), stream.read_seq(Extent::Rest)] {
            assert!(encoded(&read.unwrap()) == input, "{count} {endian:?}");
        }

        for writer in [Writer::new(), Writer::from_slice(&mut vec![9; output.len()])] {
            let mut writer = writer.with_endian(endian);
            writer.write(&0u8).and_then(|()| writer.write_seq(&items, extent)).unwrap();
            assert!(writer.into_bytes().unwrap() == output, "{count} {endian:?}");
        }

        if let Some(head) = items.first_chunk::<40>() {
            let array: [T; 40] = Reader::new(input).read_endian(endian).unwrap();
            assert_eq!(encoded(&array), input[..40 * WIDTH]);
            let mut writer = Writer::new();
            writer.write_endian(head, endian).unwrap();
            assert_eq!(writer.into_bytes().unwrap(), input[..40 * WIDTH]);
        }
    }
}

macro_rules! numbers {
    ($($ty:ident)*) => {$(
        #[test]
        fn $ty() {
            agree(Endian::Little, $ty::from_le_bytes, $ty::to_le_bytes);
            agree(Endian::Big, $ty::from_be_bytes, $ty::to_be_bytes);
        }
    )*};
}

numbers!(u8 i8 u16 i16 u32 i32 u64 i64 u128 i128 f32 f64);
