//! What generated code names inside a bit stream, in place of [`__private`](crate::__private).

#[cfg(feature = "alloc")]
pub use crate::layer::bit_stream::gather::read_boxed_array;
pub use crate::{
    __private::*,
    layer::bit_stream::{
        bulk::{Numbers, write_numbers},
        code::{read_rice, write_rice},
        field::{
            blame, input_place, output_place, read_field, read_here, read_plain, write_ahead,
            write_field, write_here, write_plain,
        },
        gather::{read_array, read_list, read_numbers, read_until},
        hole::{fill_number, open_bits, open_whole},
        list::{Stop, item_width, or_no_number, write_array, write_list, write_until},
        number::{read_bits, width, write_bits},
        padding::{input_gap, output_gap, pad, pad_to_boundary, skip, skip_to_boundary},
        prefix::{
            read_narrow_tag, read_prefix, read_presence, read_tag, read_version, read_wider,
            write_narrow_tag, write_prefix, write_tag, write_wider,
        },
        sequence::{read_items, write_items},
        value::{
            BinRead, BinReadWith, BinWrite, BinWriteWith, ReadFill, ReadSequence, ReadVariant,
            WriteFill, WriteSequence, WriteVariant,
        },
        whole::{
            Watch, fill_hole, is_aligned, open_hole, read_codec, read_edge, read_magic,
            read_shifted, read_window, settle, write_codec, write_edge, write_magic, write_whole,
        },
    },
};
