//! `Kept`, `Lazy`, and the ends and conversions that the first release lacks.

use crate::{
    dice::{added, chance, pick},
    has_additions,
    model::{End, Record, Shape},
};

impl Record<'_> {
    /// Text, numbers and collections that end by themselves.
    pub fn added_leaf(&mut self) -> Shape {
        let text = Shape::new("String", "{ let n = d.len(); d.text(n) }");
        let bytes = "{ let n = d.len(); d.list(n, Draw::byte) }";
        choose! {
            2 => text.with(pick(&["terminator(b\"aa\")", "terminator(b\"ab\")"])),
            1 => text.with("terminator(b\"ab\")").with("encoding(utf16_bom)"),
            2 => Shape::new("u32", "d.number() as u32")
                .with(pick(&["wire(digits::Octal<4, digits::Tar>)", "wire(digits::Hex<3>)"])),
            1 => {
                let key = self.key();
                let functions = format!("read = |n| n ^ ({key}), write = |n| n ^ ({key})");
                Shape::new("u8", "d.byte()").with(format!("wire(u8, {functions})"))
            },
            2 => Shape::new("std::collections::VecDeque<u8>", format!("From::from({bytes})"))
                .with(pick(&["len_prefix(u8)", "len_prefix(Leb128)", "terminator(0xFF)"])),
        }
    }

    /// Now and then a `Lazy` of a nested value, with its window.
    pub fn lazy(&mut self, shape: &Shape) -> Option<Shape> {
        let is_kept = |attr: &String| attr.starts_with("args(w") || attr.starts_with("tag_from");
        if !shape.ty.starts_with('F') || !shape.attrs.iter().all(is_kept) || !added(14) {
            return None;
        }
        let mut lazy = shape.clone().ending(End::Closed);
        (lazy.ty, lazy.draw) =
            (format!("Lazy<{}>", shape.ty), format!("Lazy::new({})", shape.draw));
        lazy.members.iter_mut().for_each(|member| member.path.insert_str(0, ".load().unwrap()"));
        Some(match chance(50) {
            true => lazy.with(pick(&["size_prefix(u16)", "size_prefix(Leb128)"])),
            false => lazy.with(format!("size({})", self.auto_size(false))),
        })
    }

    /// Now and then ends a value that has no window by a transform, or by what it leaves.
    pub fn added_end(&mut self, shape: &Shape, may_be_greedy: bool) -> Option<Shape> {
        let is_free = has_additions() && !shape.has("size") && !shape.has("rest");
        if is_free && chance(5) && shape.can_be_transformed() {
            let shape =
                shape.clone().with(pick(&["transform(Zlib)", "transform(transform::Deflate)"]));
            return Some(shape.ending(End::Closed));
        }
        let needs_end = shape.end == End::Window;
        (is_free && may_be_greedy && needs_end && chance(25))
            .then(|| shape.clone().with("rest(leave = 2)").with("pad_after(2)").ending(End::Greedy))
    }
}

/// Now and then a `Kept` of it.
pub fn kept(shape: Shape) -> Shape {
    let has_codec = shape.attrs.iter().any(|attr| attr.contains("with("));
    if !has_additions() || has_codec || !chance(12) {
        return shape;
    }
    let (ty, draw) = (format!("Kept<{}>", shape.ty), format!("Kept::new({})", shape.draw));
    Shape { ty, draw, members: Vec::new(), ..shape }
}
