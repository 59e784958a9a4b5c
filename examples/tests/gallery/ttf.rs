use binform::{BinRead, BinWrite, Layout};
use binform_examples::gallery::ttf::{CharacterMaps, Font};

use crate::assert_edit;

fn words(words: &[u16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_be_bytes()).collect()
}

/// A font with nothing but its family's name.
fn font(checksum: [u16; 2], offset: u16, storage: &str) -> Vec<u8> {
    let storage: Vec<u16> = storage.encode_utf16().collect();
    let len = 18 + 2 * storage.len() as u16;
    let header = [1, 0, 1, 16, 0, 0, 0x6E61, 0x6D65, checksum[0], checksum[1], 0, 28, 0, len];
    let names = [0, 1, 18, 3, 1, 0x409, 1, len - 18 - offset, offset];
    words(&[&header[..], &names, &storage].concat())
}

#[test]
fn a_longer_name_joins_the_storage_and_the_checksum_follows() {
    let (before, after) = (font([0x14, 0x450], 0, "A"), font([0x57, 0x494], 2, "AAB"));
    assert_edit!(ttf::Font, before, "B", after);
    assert!(Font::from_bytes(&font([0x14, 0x451], 0, "A")).is_err());
}

#[test]
fn equal_subtables_are_written_once() {
    #[derive(BinRead, BinWrite)]
    #[endian(big)]
    struct Table(CharacterMaps);

    let subtable = [6, 12, 0, 65, 1, 1];
    let twice = words(&[&[0, 2, 0, 3, 0, 20, 3, 1, 0, 32][..], &subtable, &subtable].concat());
    let once = words(&[&[0, 2, 0, 3, 0, 20, 3, 1, 0, 20][..], &subtable].concat());
    for bytes in [twice, once.clone()] {
        let mut table = Table::from_bytes(&bytes).unwrap();
        assert_eq!(table.to_bytes().unwrap(), bytes);
        table.0.layout = Layout::default();
        assert_eq!(table.to_bytes().unwrap(), once);
    }
}
