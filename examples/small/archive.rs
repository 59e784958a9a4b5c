//! A pack of game assets: a table of offsets, compressed entries and CRCs, in the byte order that
//! its header chooses. Equal entries are stored once, and an edit moves only what no longer fits.

use binform::{BinRead, BinWrite, Endian, Layout, checksum::Crc32, transform::Zlib};

#[derive(BinRead, BinWrite, Debug, PartialEq)]
#[magic(b"PACK")]
#[endian(order)]
struct Archive {
    order: Order,
    #[len_prefix(u16)]
    entries: Vec<Entry>,
    /// Where the entries lay, and the bytes between them. The default packs them.
    #[layout]
    layout: Layout,
}

#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq)]
#[tag_type([u8; 2])]
enum Order {
    #[tag(b"II")]
    Intel,
    #[tag(b"MM")]
    Motorola,
}

impl From<Order> for Endian {
    fn from(order: Order) -> Self {
        if order == Order::Intel { Self::Little } else { Self::Big }
    }
}

#[derive(BinRead, BinWrite, Debug, PartialEq)]
struct Entry {
    #[size(12)]
    #[nul_terminated]
    name: String,
    compressed: bool,
    #[auto]
    #[align_before(2)]
    offset: u32,
    #[auto]
    stored_size: u32,
    /// Of the bytes as they are stored.
    #[checksum(Crc32, data..=data)]
    crc: u32,
    #[at(offset, align = 4, share)]
    #[size(stored_size)]
    #[transform(compressed.then_some(Zlib))]
    data: Vec<u8>,
}

fn sample(order: Order) -> Archive {
    let entry = |name: &str, compressed, data: &[u8]| Entry {
        name: name.into(),
        compressed,
        offset: 0,
        stored_size: 0,
        crc: 0,
        data: data.into(),
    };
    let entries =
        vec![entry("title.txt", false, b"123456789"), entry("sky.raw", true, &[b'a'; 100])];
    Archive { order, entries, layout: Layout::default() }
}

fn main() -> binform::Result<()> {
    let bytes = sample(Order::Motorola).to_bytes()?;
    println!("{}", binform::inspect::<Archive>(&bytes));
    Ok(())
}

#[test]
fn a_pack_from_another_compressor_is_read() {
    // Built with Python's `struct` and `zlib`.
    let bytes = b"PACKMM\0\x02\
        title.txt\0\0\0\0\0\0\0\0\x3C\0\0\0\x09\xCB\xF4\x39\x26\
        sky.raw\0\0\0\0\0\x01\0\0\0\0\x48\0\0\0\x0C\x7A\x15\x6E\xFB\
        123456789\0\0\0\x78\x9C\x4B\x4C\xA4\x3D\0\0\x7A\x47\x25\xE5";
    let archive = Archive::from_bytes(bytes).unwrap();
    let entries =
        archive.entries.iter().map(|entry| (entry.name.as_str(), entry.offset, &entry.data[..]));
    assert!(entries.eq([("title.txt", 60, &b"123456789"[..]), ("sky.raw", 72, &[b'a'; 100])]));
}

#[test]
fn offsets_sizes_and_crcs_are_filled_in_either_order() {
    use binform::{checksum::Checksum, transform::Transform};

    let packed = Zlib.encode(&[b'a'; 100]).unwrap();
    let mut crc = Crc32.start();
    Crc32.update(&mut crc, &packed);
    let table = [[60, 9, 0xCBF4_3926], [72, packed.len() as u32, Crc32.finish(crc)]];
    let orders = [
        (Order::Intel, b"II\x02\0", u32::to_le_bytes as fn(u32) -> [u8; 4]),
        (Order::Motorola, b"MM\0\x02", u32::to_be_bytes),
    ];
    for (order, header, word) in orders {
        let [first, second] = table.map(|row| row.map(word).concat());
        let parts: [&[u8]; 8] = [
            b"PACK",
            header,
            b"title.txt\0\0\0\0\0",
            &first,
            b"sky.raw\0\0\0\0\0\x01\0",
            &second,
            b"123456789\0\0\0",
            &packed,
        ];
        assert_eq!(sample(order).to_bytes().unwrap(), parts.concat());
        assert_eq!(Archive::from_bytes(&parts.concat()).unwrap().entries[1].data, [b'a'; 100]);
    }
}

#[test]
fn equal_entries_are_stored_once() {
    let mut archive = sample(Order::Intel);
    (archive.entries[1].compressed, archive.entries[1].data) = (false, b"123456789".into());
    let bytes = archive.to_bytes().unwrap();
    assert_eq!(&bytes[60..], b"123456789");
    let entries = Archive::from_bytes(&bytes).unwrap().entries;
    assert_eq!([entries[0].offset, entries[1].offset], [60, 60]);
}

#[test]
fn an_entry_that_grows_moves_and_all_else_stays() {
    let bytes = [&sample(Order::Intel).to_bytes().unwrap()[..], b"signed"].concat();
    let mut archive = Archive::from_bytes(&bytes).unwrap();
    assert_eq!(archive.to_bytes().unwrap(), bytes);

    archive.entries[0].data.extend(b"0123456789");
    let (edited, end) = (archive.to_bytes().unwrap(), bytes.len());
    assert_eq!(edited[72..end], bytes[72..]);
    assert_eq!(&edited[end.next_multiple_of(4)..], b"1234567890123456789");
}
