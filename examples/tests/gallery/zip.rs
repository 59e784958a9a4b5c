use binform::{BinRead, BinWrite, Layout, Lazy};
use binform_examples::gallery::zip::{Content, Entry, Local, Tested, Widths, Zip};

/// The CRC and the sizes of `1234` and of `123456789`.
const SHORT: &[u8] = b"\xA3\xE0\xE3\x9B\x04\0\0\0\x04\0\0\0";
const LONG: &[u8] = b"\x26\x39\xF4\xCB\x09\0\0\0\x09\0\0\0";

/// One stored entry whose sizes follow its content, after `lead`.
fn archive(lead: &[u8], name: &[u8], content: &[u8], sums: &[u8]) -> Vec<u8> {
    let (about, lens) = (&b"\x0A\0\x08\0\0\0\0\0\x21\0"[..], [name.len() as u8, 0, 0, 0]);
    let local = [lead, b"PK\x03\x04", about, &[0; 12], &lens, name, content, b"PK\x07\x08", sums];
    let (local, start) = (local.concat(), [lead.len() as u8, 0, 0, 0]);
    let entry = [b"PK\x01\x02\x0A\0", about, sums, &lens, &[0; 10], &start, name].concat();
    let place = [entry.len() as u8, 0, 0, 0, local.len() as u8, 0, 0, 0];
    [&local[..], &entry, b"PK\x05\x06\0\0\0\0\x01\0\x01\0", &place, b"\x02\0hi"].concat()
}

#[test]
fn the_headers_and_the_descriptor_follow_the_content() {
    let after = archive(b"#!", b"a56789", b"123456789", LONG);
    crate::assert_edit!(zip::Tested, archive(b"#!", b"a", b"1234", SHORT), "56789", after);
}

#[test]
fn a_new_name_reaches_a_header_that_is_not_loaded() {
    let mut zip = Zip::from_bytes(&archive(b"#!", b"a", b"1234", SHORT)).unwrap();
    zip.entries[0].name = b"other".into();
    zip.layout = Layout::default();
    assert_eq!(zip.to_bytes().unwrap(), archive(b"", b"other", b"1234", SHORT));
    assert!(!zip.entries[0].local.is_loaded());
}

#[test]
fn an_entry_can_be_added_and_the_archive_widened() {
    let mut zip = Zip::from_bytes(&archive(b"", b"a", b"1234", SHORT)).unwrap();
    let local = Local { content: Lazy::new(Content(vec![7; 500])), ..Local::default() };
    let widths = Widths { size: true, packed: true, offset: true };
    let (name, local, like) = (b"b".into(), local.into(), zip.entries[0].clone());
    zip.entries.push(Entry { name, method: 8, flags: 0, widths, local, ..like });
    zip.is_zip64 = true;

    let Tested { zip, .. } = Tested::from_bytes(&zip.to_bytes().unwrap()).unwrap();
    let added = &zip.entries[1];
    assert_eq!(added.local.load().unwrap().content.load().unwrap().0, [7; 500]);
    assert_eq!((added.offset_32, added.extras.wide.offset, added.extras.wide.size), (!0, 51, 500));
    assert_eq!((zip.trailer.count, zip.wide.count, zip.wide.size), (2, 2, 47 + 47 + 28));
}

#[test]
fn damage_to_the_content_shows_when_it_is_loaded() {
    let zip = Zip::from_bytes(&archive(b"", b"a", b"1235", SHORT)).unwrap();
    let error = zip.entries[0].local.load().unwrap().content.load().unwrap_err();
    assert_eq!(error.to_string(), "Content.0 at byte 0x1f: the CRC is wrong");
}

#[test]
fn counts_that_disagree_are_refused() {
    let mut bytes = archive(b"", b"a", b"1234", SHORT);
    let disk_count = bytes.len() - 16;
    bytes[disk_count] = 2;
    let error = Zip::from_bytes(&bytes).unwrap_err();
    assert!(error.message().starts_with("`trailer.disk_count` is 2, but"), "{error}");
}
