//! Assembles the web page from the files under `page/`.
//!
//! The input, names, values and error enter the page only as base64, which cannot hold markup. The
//! script shows them through `textContent` alone.

use super::{base64, pack::pack};
use crate::{BinWrite, Writer, inspect::Inspection};
use alloc::string::String;
use core::fmt;

const BEFORE_DATA: &str = concat!(
    "<!doctype html>\n<html lang=\"en\">\n<head>\n",
    include_str!("page/head.html"),
    "<style>\n",
    include_str!("page/style.css"),
    "</style>\n</head>\n<body>\n",
    include_str!("page/body.html"),
);

const AFTER_DATA: &str = concat!(
    "<script type=\"module\">\n",
    include_str!("page/model.js"),
    include_str!("page/gist.js"),
    include_str!("page/scroller.js"),
    include_str!("page/tree.js"),
    include_str!("page/hex.js"),
    include_str!("page/main.js"),
    "</script>\n</body>\n</html>\n",
);

/// So many bytes are encoded at a time. Base64 takes them in threes.
const BLOCK: usize = 3 << 12;

pub(super) struct Page<'a>(pub(super) &'a Inspection<'a>);

impl Page<'_> {
    /// Hands the page to `take` a piece at a time.
    fn pieces<E>(&self, mut take: impl FnMut(&str) -> Result<(), E>) -> Result<(), E> {
        take(BEFORE_DATA)?;
        take("<script type=\"text/plain\" id=\"input-data\">")?;
        encode(self.0.input, &mut take)?;
        take("</script>\n<script type=\"text/plain\" id=\"tree-data\">")?;
        pack(self.0, BLOCK, |bytes| encode(bytes, &mut take))?;
        take("</script>\n")?;
        take(AFTER_DATA)
    }
}

impl BinWrite for Page<'_> {
    fn write_to(&self, writer: &mut Writer<'_>) -> crate::Result<()> {
        self.pieces(|piece| writer.write_bytes(piece.as_bytes()))
    }
}

impl fmt::Display for Page<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.pieces(|piece| f.write_str(piece))
    }
}

fn encode<E>(bytes: &[u8], take: &mut impl FnMut(&str) -> Result<(), E>) -> Result<(), E> {
    bytes.chunks(BLOCK).try_for_each(|block| {
        let mut text = String::new();
        base64::encode(block, &mut text);
        take(&text)
    })
}

#[cfg(test)]
mod tests {
    use super::{super::fixtures::*, AFTER_DATA, BEFORE_DATA, BLOCK};
    use crate::BinWrite;
    use alloc::vec::Vec;

    #[test]
    fn data_stands_between_the_fixed_parts() {
        let data = "<script type=\"text/plain\" id=\"input-data\">Zm8=</script>\n\
                    <script type=\"text/plain\" id=\"tree-data\">AAEAAAAAAAAAAg==</script>\n";
        let page = parsed(b"fo", field("", "", 0..2)).to_html();
        assert_eq!(page, [BEFORE_DATA, data, AFTER_DATA].concat());
    }

    #[test]
    fn blocks_join_with_no_padding_between_them() {
        let input = [0; 3 * BLOCK];
        let items = (0..BLOCK as u64).map(|at| item(at, "u8", at..at + 1));
        let inspection = parsed(&input, field("", "", 0..BLOCK as u64).holding(items));
        let page = inspection.to_html();
        assert_eq!(inspection.page().to_bytes().unwrap(), page.as_bytes());
        let data: Vec<_> = page[BEFORE_DATA.len()..].split(['<', '>']).collect();
        assert_eq!(data[2], "A".repeat(4 * BLOCK));
        assert!(data[6].len() > 8 * BLOCK / 3 && !data[6].trim_end_matches('=').contains('='));
    }

    #[test]
    fn text_from_the_input_adds_no_markup() {
        let page = |text: &'static str| {
            let root = field(text, text, 0..1).showing(text).failing();
            failed(text.as_bytes(), root, text).to_html()
        };
        let markup = page("</script><!--<img src=x onerror=alert(1)>");
        assert_eq!(markup.matches('<').count(), page("a").matches('<').count());
    }

    #[test]
    fn the_script_cannot_end_its_own_element_early() {
        assert_eq!(AFTER_DATA.matches("</script").count(), 1);
        assert!(!AFTER_DATA.contains("<!--"));
    }
}
