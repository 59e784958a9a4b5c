use crate::assert_edit;

/// One file called `a`, whose other numbers are left blank.
fn archive(size: &[u8; 12], checksum: &[u8; 8], content: &[u8]) -> Vec<u8> {
    let mut bytes = vec![0; 512];
    bytes[0] = b'a';
    bytes[124..136].copy_from_slice(size);
    bytes[148..156].copy_from_slice(checksum);
    bytes[257..265].copy_from_slice(b"ustar\x0000");
    bytes.extend(content);
    bytes.resize(bytes.len().next_multiple_of(512) + 1024, 0);
    bytes
}

#[test]
fn size_checksum_and_padding_follow_the_content() {
    let before = archive(b"       1000 ", b"   2661\0", &[b'x'; 512]);
    assert_edit!(tar::Tar, before, "x", archive(b"00000001001\0", b"003002\0 ", &[b'x'; 513]));
}
