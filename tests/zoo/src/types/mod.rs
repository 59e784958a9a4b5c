//! The zoo, by the attribute that each group crosses with the others.

mod auto;
mod checksums;
mod choices;
mod corners;
mod offsets;
mod plain;
mod text;
mod transforms;

use std::{borrow::Cow, collections::BTreeMap};

use binform::{BinRead, Endian, Leb128, U24, Vlq, checksum::*, transform::Zlib};

use crate::{
    Quirk, Specimen,
    model::*,
    specimen::{boxed, decoder},
};

pub(crate) const GROUPS: &[&[Specimen]] = &[
    plain::SPECIMENS,
    text::SPECIMENS,
    auto::SPECIMENS,
    choices::SPECIMENS,
    checksums::SPECIMENS,
    offsets::SPECIMENS,
    transforms::SPECIMENS,
    corners::SPECIMENS,
];

zoo! {
    #[derive(Copy)]
    #[tag_type(u8)]
    enum Order { #[tag(b'I')] Little, #[tag(b'M')] Big }
}

impl From<Order> for Endian {
    fn from(order: Order) -> Self {
        if order == Order::Big { Self::Big } else { Self::Little }
    }
}

fn up_to(most: u8) -> u8 {
    fastrand::u8(..=most)
}
