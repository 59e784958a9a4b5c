//! The gallery's formats on small files, with exact bytes. `run.py` has other programs judge them.

mod adsb;
mod bmp;
mod changes;
mod dns;
mod elf;
mod flac;
mod gif;
mod gzip;
mod h264;
mod modbus;
mod mp4;
mod msgpack;
mod pcap;
mod tar;
mod tiff;
mod ttf;
mod websocket;
mod zip;

/// Checks that `$before` is written back, and that the edit with `$text` makes it `$after`, which
/// is refused without its last byte.
macro_rules! assert_edit {
    ($name:ident::$file:ident, $before:expr, $text:expr, $after:expr) => {{
        use binform::{BinRead, BinWrite};
        use binform_examples::gallery::$name::{edit, $file};

        let (before, after): (&[u8], &[u8]) = (&$before[..], &$after[..]);
        let mut file = $file::from_bytes(before).unwrap();
        assert_eq!(file.to_bytes().unwrap(), before);
        edit(&mut file, $text).unwrap();
        assert_eq!(file.to_bytes().unwrap(), after);
        assert_eq!($file::from_bytes(after).unwrap().to_bytes().unwrap(), after);
        let cut = $file::from_bytes(&after[..after.len() - 1]).unwrap_err().to_string();
        assert!(cut.starts_with(stringify!($file)) && cut.contains(" at byte 0x"), "{cut}");
    }};
}
use assert_edit;
