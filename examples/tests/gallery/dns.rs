use binform::{BinRead, BinWrite, ErrorKind};
use binform_examples::gallery::dns::{Message, Part, edit};

use crate::assert_edit;

/// A question, and an answer whose owner and alias both point into it.
fn message(label: &[u8], owner: u8, alias: u8) -> Vec<u8> {
    let (header, question) = (b"\0\x07\x81\x80\0\x01\0\x01\0\0\0\0", b"\x01a\x03org\0\0\x01\0\x01");
    let answer = b"\0\x05\0\x01\0\0\0\x3C\0\x04\x01b\xC0";
    [&header[..], label, question, &[0xC0, owner], answer, &[alias]].concat()
}

#[test]
fn pointers_follow_the_names_that_they_share() {
    assert_edit!(dns::Message, message(b"", 12, 14), "www", message(b"\x03www", 16, 18));
}

#[test]
fn a_pointer_to_a_name_that_is_gone_is_refused() {
    let mut message = Message::from_bytes(&message(b"", 12, 14)).unwrap();
    message.questions[0].name.parts = vec![Part::Root];
    let error = message.to_bytes().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Inconsistent);
    assert!(error.to_string().starts_with("Message.answers[0].name"), "{error}");
}

#[test]
fn a_label_has_1_to_63_bytes() {
    for len in [0, 64, 192] {
        let mut message = Message::from_bytes(&message(b"", 12, 14)).unwrap();
        edit(&mut message, &"x".repeat(len)).unwrap();
        assert_eq!(message.to_bytes().unwrap_err().kind(), ErrorKind::CheckFailed);
    }
}
