use crate::assert_edit;

#[test]
fn strings_and_keys_grow_and_numbers_keep_their_width() {
    let after = b"\x81\xA2k!\x93\xA1!\xCD\0\x01\xC4\x01b";
    assert_edit!(msgpack::Values, b"\x81\xA1k\x93\xA0\xCD\0\x01\xC4\x01b", "!", after);
}

#[test]
fn a_string_takes_the_shortest_form_that_holds_it() {
    for (len, head) in [(31, &b"\xBF"[..]), (32, b"\xD9\x20"), (256, b"\xDA\x01\0")] {
        let text = "x".repeat(len);
        assert_edit!(msgpack::Values, b"\xA0", &text, [head, text.as_bytes()].concat());
    }
}

#[test]
fn a_wide_length_stays_until_the_value_changes() {
    assert_edit!(msgpack::Values, b"\xDA\0\x01a", "b", b"\xA2ab");
}
