//! The warning for a number in the `#[magic]` of a bit field.

pub trait NumberMagic {
    #[deprecated(note = "this `#[magic]` is whole bytes in front of the bit fields, not the \
        field's value; for that, write `#[bits(4)] #[check(x == 4)] x: u8`. If whole bytes are \
        meant, give them as bytes, as in `#[magic(b\"\\x04\")]`")]
    fn magic_on_a_bit_field(&self) {}
}

impl<T: super::operator::Primitive> NumberMagic for T {}

pub trait OtherMagic {
    fn magic_on_a_bit_field(&self) {}
}

impl<T: ?Sized> OtherMagic for &T {}
