//! What `#[endian(Big)]` finds if the user's module has nothing of that name.

#![allow(non_upper_case_globals)]

use crate::Endian;

#[deprecated = "write `#[endian(big)]`, in lower case"]
pub const Big: Endian = Endian::Big;
#[deprecated = "write `#[endian(little)]`, in lower case"]
pub const Little: Endian = Endian::Little;
#[deprecated = "write `#[endian(native)]`, in lower case"]
pub const Native: Endian = Endian::NATIVE;
