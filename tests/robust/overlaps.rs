//! A `layout` writes back input whose targets lie over each other's offsets.

use binform::{BinRead, Layout};
use binform_tests::{formats, writes};

#[test]
fn a_target_may_lie_over_a_pointer_that_holds_no_offset() {
    formats! {
        struct Chunk { #[auto] len: u8, #[count(len)] data: Vec<u8> }
        #[origin]
        struct Member {
            #[auto] #[bits(12)] flags: u16,
            #[bits(4)] kind: u8,
            #[auto] ids_at: u32,
            #[count((flags >> 2) & 3)] #[at(ids_at, inline = 3)] ids: Vec<u16>,
            #[layout] layout: Layout,
            #[auto] mark_at: i16,
            #[at(mark_at)] mark: u8,
            #[auto] chunks_at: u16,
            #[terminator(Chunk { len: 0, data: Vec::new() })] #[at(chunks_at * 2)] chunks: Vec<Chunk>,
        }
        struct Group { len: u8, #[auto(own = stored_offset(len))] own: u16 }
        struct File {
            #[auto(groups[..].len)] groups: [Group; 2],
            #[auto] offsets: [u8; 2],
            #[each(index = i, each(presence_prefix(u8), at_prefix(i16, share)), count(groups[i].len), at(offsets[i]))]
            members: [Vec<Option<Member>>; 2],
            #[layout] layout: Layout,
            #[presence_prefix(u8)] extra: Option<u32>,
        }
    }
    let input = [
        1, 0, 0, 3, 3, 0, 10, 12, 0, 11, 0, 0, 18, 0, 41, 0, 57, 0, 1, 0, 129, 10, 0, 0, 0, 14, 0,
        8, 0, 1, 0, 14, 0, 0, 0, 2, 0, 2, 1, 2, 0, 1, 3, 85, 2, 0, 0, 0, 10, 0, 6, 0, 2, 0, 1, 1,
        0, 1, 1, 164, 10, 0, 0, 0, 14, 0, 8, 0, 1, 0, 28, 0, 132, 0, 0,
    ];
    writes(&File::from_bytes(&input).unwrap(), &input);
}
