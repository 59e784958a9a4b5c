//! Assembles the web page from the files under `page/`.
//!
//! The input, names, values and error enter the page only as base64, which cannot hold markup. The
//! script shows them through `textContent` alone.

use super::{base64, pack::pack};
use crate::inspect::Inspection;
use alloc::string::String;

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

pub(super) fn page(inspection: &Inspection<'_>) -> String {
    let mut page = String::from(BEFORE_DATA);
    embed(&mut page, "input-data", |page| base64::encode(inspection.input, page));
    embed(&mut page, "tree-data", |page| pack(inspection, |bytes| base64::encode(bytes, page)));
    page + AFTER_DATA
}

fn embed(page: &mut String, id: &str, content: impl FnOnce(&mut String)) {
    page.extend(["<script type=\"text/plain\" id=\"", id, "\">"]);
    content(page);
    page.push_str("</script>\n");
}

#[cfg(test)]
mod tests {
    use super::{super::fixtures::*, AFTER_DATA, BEFORE_DATA};

    #[test]
    fn data_stands_between_the_fixed_parts() {
        let data = "<script type=\"text/plain\" id=\"input-data\">Zm8=</script>\n\
                    <script type=\"text/plain\" id=\"tree-data\">AAEAAAAAAAAAAg==</script>\n";
        let page = parsed(b"fo", field("", "", 0..2)).to_html();
        assert_eq!(page, [BEFORE_DATA, data, AFTER_DATA].concat());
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
