//! Encodings, with every way to end a string.

use std::ffi::CString;

use binform::{Encoding, encoding_rs};

use super::*;

specimens! {
    Strings,
    Wide,
    Fields: Loose,
    Marked: Loose,
    Legacy: Loose Lopsided,
    Lossy: Loose Cramped,
    Unterminated: Greedy Loose,
}

fn encoding(code: u8) -> Encoding {
    [Encoding::Latin1, Encoding::Utf16Bom, Encoding::Utf16Be, Encoding::Utf8][usize::from(code % 4)]
}

zoo! {
    struct Strings {
        #[len_prefix(u32)] counted: String = prose(),
        #[nul_terminated] ended: String = prose(),
        #[terminator(b'\n')] line: String,
        #[len_prefix(u8)] #[encoding(ascii)] ascii: String = word(4, "ab\0"),
        #[size_prefix(u8)] #[encoding(latin1)] latin: String = word(4, "aÿ\u{80}"),
        foreign: CString,
    }

    #[endian(order)]
    struct Wide {
        order: Order,
        #[auto] units: u8,
        #[nul_terminated] #[encoding(utf16)] ended: String = prose(),
        #[count(units)] #[encoding(utf16le)] counted: String,
        #[size_prefix(u32)] #[encoding(utf16be)] sized: String = prose(),
        #[terminator(b'\n')] #[encoding(utf16)] line: String = word(4, "a\u{A00}\u{100}😀"),
    }

    struct Fields {
        #[size(4)] #[nul_terminated] array: String = word(4, "ab"),
        #[size(6, pad = b' ')] spaced: String = word(3, "aé"),
        #[size(7, pad = 0)] #[encoding(utf16be)] wide: String = word(3, "a\u{100}"),
        #[size(6)] #[nul_terminated] #[encoding(utf16)] wide_array: String = word(3, "a\u{100}"),
        #[size(3)] #[nul_terminated] bytes: Vec<u8> = word(3, "xy").into(),
    }

    struct Marked {
        code: u8,
        #[nul_terminated] #[encoding(encoding(code))] first: String = word(4, "aé"),
        #[size_prefix(u16)] #[encoding(encoding(code))] #[each(len_prefix(u16))]
        others: Vec<String> =
            several(|| word(4, "aé")),
    }

    struct Legacy {
        #[len_prefix(u32)] #[encoding(encoding_rs::WINDOWS_1251)] russian: String = word(4, "aЖя"),
        #[nul_terminated] #[encoding(encoding_rs::SHIFT_JIS)] japanese: String = word(4, "a日ｱ"),
    }

    struct Lossy {
        #[len_prefix(u8)] #[encoding(utf8, lossy)] narrow: String,
        #[size_prefix(u8)] #[encoding(utf16_bom, lossy)] wide: String,
    }

    struct Unterminated {
        #[size_prefix(u8)] #[each(nul_terminated(optional))] names: Vec<String>,
        #[nul_terminated(optional)] last: String = prose(),
    }
}
