//! Formats that the gallery does not have, declared from the manual and edited.

use binform::{
    BinRead, Layout,
    digits::{Decimal, Left},
};
use binform_tests::{formats, writes};

#[test]
fn a_doom_wad_takes_a_longer_lump() {
    formats! {
        struct Lump {
            #[at_prefix(u32, size = u32)] data: Vec<u8>,
            #[size(8, pad = 0)] name: String,
        }
        #[magic(b"PWAD")]
        struct Wad {
            #[layout] layout: Layout,
            #[at_prefix(count = u32, u32, last)] lumps: Vec<Lump>,
        }
    }
    let bytes = b"PWAD\x01\0\0\0\x0E\0\0\0ab\x0C\0\0\0\x02\0\0\0MAP01\0\0\0";
    let mut wad = Wad::from_bytes(bytes).unwrap();
    writes(&wad, bytes);
    wad.lumps[0].data.push(b'c');
    writes(&wad, b"PWAD\x01\0\0\0\x0F\0\0\0abc\x0C\0\0\0\x03\0\0\0MAP01\0\0\0");
}

#[test]
fn an_icon_takes_another_image() {
    formats! {
        struct Image { width: u8, height: u8, format: [u8; 6], #[at_prefix(size = u32, u32)] data: Vec<u8> }
        #[magic(b"\0\0\x01\0")]
        struct Icon { #[layout] layout: Layout, #[len_prefix(u16)] images: Vec<Image> }
    }
    let mut icon =
        Icon::from_bytes(b"\0\0\x01\0\x01\0\x10\x10\0\0\x01\0\x20\0\x01\0\0\0\x16\0\0\0a").unwrap();
    icon.images.push(Image { width: 1, height: 1, format: [0; 6], data: b"bc".to_vec() });
    let first = b"\0\0\x01\0\x02\0\x10\x10\0\0\x01\0\x20\0\x01\0\0\0\x26\0\0\0";
    writes(&icon, &[first, &b"\x01\x01\0\0\0\0\0\0\x02\0\0\0\x27\0\0\0abc"[..]].concat());
}

#[test]
fn an_ar_member_grows_to_an_odd_size() {
    formats! {
        struct Member {
            #[size(16, pad = b' ')] name: String,
            ownership: [u8; 32],
            #[auto] size: Decimal<10, Left>,
            #[magic(b"`\n")] #[size(size)] #[align_after(2, fill = b'\n')] data: Vec<u8>,
        }
        #[magic(b"!<arch>\n")]
        struct Archive(#[rest] Vec<Member>);
    }
    let file = |size: usize, data: &str| format!("!<arch>\n{:48}{size:<10}`\n{data}", "a.txt/");
    let mut archive = Archive::from_bytes(file(2, "hi").as_bytes()).unwrap();
    archive.0[0].data.push(b'!');
    writes(&archive, file(3, "hi!\n").as_bytes());
}
