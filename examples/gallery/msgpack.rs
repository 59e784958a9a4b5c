//! MessagePack.

use std::borrow::Cow;

use binform::{BinRead, BinWrite, Kept};

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Values<'a> {
    /// Kept, as a length may have been stored in a wider form than it needs.
    #[rest]
    pub values: Vec<Kept<Value<'a>, Cow<'a, [u8]>>>,
}

/// A number keeps its width. A length takes the shortest form that holds it.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[endian(big)]
#[tag_type(u8)]
// In memory only: a whole word makes values faster to move, and no larger.
#[repr(u32)]
#[rustfmt::skip]
pub enum Value<'a> {
    #[tag(0xC0)] Nil,
    #[tag(0xC2)] False,
    #[tag(0xC3)] True,
    /// From -32 to 127, in two's complement.
    #[tag(0x00..=0x7F | 0xE0..=0xFF)] FixInt(u8),
    #[tag(0xCC)] U8(u8),
    #[tag(0xCD)] U16(u16),
    #[tag(0xCE)] U32(u32),
    #[tag(0xCF)] U64(u64),
    #[tag(0xD0)] I8(i8),
    #[tag(0xD1)] I16(i16),
    #[tag(0xD2)] I32(i32),
    #[tag(0xD3)] I64(i64),
    #[tag(0xCA)] F32(f32),
    #[tag(0xCB)] F64(f64),
    #[tag(0xA0..=0xBF | 0xD9..=0xDB)]
    Str {
        #[auto] #[escape(0xA0..=0xBF, 0xD9 => u8, 0xDA => u16, 0xDB => u32)] len: u32,
        #[count(len)] text: Cow<'a, str>,
    },
    #[tag(0xC4..=0xC6)]
    Bin {
        #[auto] #[escape(0xC4 => u8, 0xC5 => u16, 0xC6 => u32)] len: u32,
        #[count(len)] data: Cow<'a, [u8]>,
    },
    #[tag(0x90..=0x9F | 0xDC | 0xDD)]
    Array {
        #[auto] #[escape(0x90..=0x9F, 0xDC => u16, 0xDD => u32)] len: u32,
        #[count(len)] items: Vec<Value<'a>>,
    },
    #[tag(0x80..=0x8F | 0xDE | 0xDF)]
    Map {
        #[auto] #[escape(0x80..=0x8F, 0xDE => u16, 0xDF => u32)] len: u32,
        #[count(len)] entries: Vec<(Value<'a>, Value<'a>)>,
    },
    #[tag(0xD4)] FixExt1(i8, [u8; 1]),
    #[tag(0xD5)] FixExt2(i8, [u8; 2]),
    #[tag(0xD6)] FixExt4(i8, [u8; 4]),
    #[tag(0xD7)] FixExt8(i8, [u8; 8]),
    #[tag(0xD8)] FixExt16(i8, [u8; 16]),
    #[tag(0xC7..=0xC9)]
    Ext {
        #[auto] #[escape(0xC7 => u8, 0xC8 => u16, 0xC9 => u32)] len: u32,
        kind: i8,
        #[count(len)] data: &'a [u8],
    },
}

/// Appends `text` to each string, keys too.
pub fn edit(file: &mut Values<'_>, text: &str) -> Result<(), &'static str> {
    file.values.iter_mut().for_each(|value| append(value, text));
    Ok(())
}

fn append(value: &mut Value<'_>, suffix: &str) {
    match value {
        Value::Str { text, .. } => text.to_mut().push_str(suffix),
        Value::Array { items, .. } => items.iter_mut().for_each(|item| append(item, suffix)),
        Value::Map { entries, .. } => {
            for (key, item) in entries {
                append(key, suffix);
                append(item, suffix);
            }
        }
        _ => {}
    }
}
