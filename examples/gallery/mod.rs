//! One declaration for each format, as a user would copy it.
//!
//! A module has a type for the whole file, and a function `edit` that changes its content and
//! nothing else. To add one, declare it here and give it a line in [`each_format`](crate::each_format).

pub mod adsb;
pub mod bmp;
pub mod dns;
pub mod elf;
pub mod flac;
pub mod gif;
pub mod gzip;
pub mod h264;
pub mod modbus;
pub mod mp4;
pub mod msgpack;
pub mod pcap;
pub mod tar;
pub mod tiff;
pub mod ttf;
pub mod websocket;
pub mod zip;

/// Calls a macro with `module::Type` for every format. The program and the fuzzer are made of this.
#[macro_export]
macro_rules! each_format {
    ($then:ident) => {
        $then! {
            adsb::Frames,
            bmp::Bmp,
            dns::Message,
            elf::Elf,
            flac::Flac,
            gif::Gif,
            gzip::Gzip,
            h264::Stream,
            modbus::Heard,
            mp4::Mp4,
            msgpack::Values,
            pcap::Pcap,
            tar::Tar,
            tiff::Tiff,
            ttf::Font,
            websocket::Frames,
            zip::Tested,
        }
    };
}
