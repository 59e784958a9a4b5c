use binform::{BinRead, BinWrite, Encoding, ErrorKind, Syncsafe};

#[derive(BinRead, BinWrite, Debug)]
#[endian(big)]
#[magic(b"ID3\x03")]
struct Tag {
    revision: u8,
    #[check(flags == 0, "header flags are not supported")]
    flags: u8,
    #[size_prefix(Syncsafe)]
    body: Body,
}

#[derive(BinRead, BinWrite, Debug)]
struct Body {
    // Padding fails the check on `id`, or is too short to hold one.
    #[while_valid(|error| matches!(error.kind(), ErrorKind::CheckFailed | ErrorKind::WindowEnd))]
    frames: Vec<Frame>,
    #[rest]
    #[check(padding.iter().all(|&byte| byte == 0), "neither a frame nor padding")]
    padding: Vec<u8>,
}

#[derive(BinRead, BinWrite, Debug)]
struct Frame {
    #[auto]
    #[check(id[0] != 0)]
    id: [u8; 4],
    #[auto]
    size: u32,
    flags: u16,
    #[size(size)]
    #[tag_from(id)]
    content: Content,
}

#[derive(BinRead, BinWrite, Debug, PartialEq)]
#[tag_type([u8; 4])]
enum Content {
    #[tag(b"TIT2")]
    Title(Text),
    #[tag(b"TPE1")]
    Artist(Text),
    #[other]
    Other([u8; 4], #[rest] Vec<u8>),
}

#[derive(BinRead, BinWrite, Debug, PartialEq)]
struct Text {
    charset: Charset,
    #[rest]
    #[encoding(charset)]
    text: String,
}

#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
enum Charset {
    Latin1 = 0,
    Utf16 = 1,
}

impl From<Charset> for Encoding {
    fn from(charset: Charset) -> Self {
        match charset {
            Charset::Latin1 => Self::Latin1,
            Charset::Utf16 => Self::Utf16Bom,
        }
    }
}

// A header, a title and two bytes of padding.
const TAG: &[u8] = b"ID3\x03\0\0\0\0\0\x10TIT2\0\0\0\x04\0\0\0Air\0\0";
