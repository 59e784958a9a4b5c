//! `#[endian]`.

use binform::{Endian, Reader, Writer};
use binform_tests::{both, formats};

formats! {
    struct Inherits(u16);
    #[endian(little)]
    struct Little(u16);
}

#[test]
fn nested_types_inherit_unless_they_state_their_own() {
    formats! {
        #[endian(big)]
        struct Outer(Inherits, Little, #[endian(little)] Inherits, #[endian(big)] Little, u16);
    }
    both(&Inherits(1), &[1, 0]);
    both(
        &Outer(Inherits(1), Little(2), Inherits(3), Little(4), 5),
        &[0, 1, 2, 0, 3, 0, 4, 0, 0, 5],
    );
}

#[test]
fn native_is_the_order_of_the_machine() {
    formats! { #[endian(big)] struct Native(#[endian(native)] u32); }
    both(&Native(1), &1u32.to_ne_bytes());
}

#[test]
fn a_field_order_covers_its_magic_and_prefixes() {
    formats! {
        struct Field(
            #[endian(big)] #[magic(1_u16)] #[presence_prefix(u16)] #[size_prefix(u16)] #[len_prefix(u16)]
            Option<Vec<u16>>,
        );
    }
    both(&Field(Some(vec![7])), &[0, 1, 0, 1, 0, 4, 0, 1, 0, 7]);
}

#[test]
fn a_variant_order_starts_after_the_tag() {
    formats! {
        #[endian(big)] #[tag_type(u16)]
        enum Value { #[tag(1)] Big(u16), #[tag(2)] #[endian(little)] Little(u16) }
    }
    both(&[Value::Big(3), Value::Little(4)], &[0, 1, 0, 3, 0, 2, 4, 0]);
}

#[test]
fn an_expression_on_a_type_applies_after_the_field_that_it_names() {
    formats! {
        #[endian(if mark == *b"MM" { Endian::Big } else { Endian::Little })]
        struct Tiff { before: u16, mark: [u8; 2], answer: u16, nested: Inherits }
    }
    let tiff = |mark| Tiff { before: 1, mark, answer: 42, nested: Inherits(2) };
    both(&tiff(*b"MM"), b"\x01\0MM\0\x2A\0\x02");
    both(&tiff(*b"II"), b"\x01\0II\x2A\0\x02\0");
}

#[test]
fn an_expression_may_be_a_constant_or_convert_from_a_field() {
    const NETWORK: Endian = Endian::Big;
    formats! {
        #[derive(Copy)] #[repr(u8)] enum Class { Lsb = 1, Msb }
        #[endian(NETWORK)] struct Elf(u16, Class, #[endian(_1)] u16, u16);
    }
    impl From<Class> for Endian {
        fn from(class: Class) -> Self {
            if class == Class::Msb { Self::Big } else { Self::Little }
        }
    }
    both(&Elf(1, Class::Lsb, 2, 3), &[0, 1, 1, 2, 0, 0, 3]);
    both(&Elf(1, Class::Msb, 2, 3), &[0, 1, 2, 0, 2, 0, 3]);
}

#[test]
fn a_cursor_gives_its_order_to_types_that_have_none() {
    let (value, bytes) = ((Inherits(1), Little(2)), [0, 1, 2, 0]);
    assert_eq!(Reader::new(&bytes).with_endian(Endian::Big).read().ok(), Some(value.clone()));
    let mut writer = Writer::new().with_endian(Endian::Big);
    writer.write(&value).unwrap();
    assert_eq!(writer.into_bytes().unwrap(), bytes);
}
