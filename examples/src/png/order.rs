//! Where each chunk may stand, and how often.

use std::collections::HashSet;

use super::{ColourType, Png};

/// The rules of order, applied to one chunk after another.
pub(super) struct Order {
    colour_type: Option<ColourType>,
    has_palette: bool,
    seen: HashSet<[u8; 4]>,
    previous: [u8; 4],
}

#[derive(PartialEq)]
enum Place {
    BeforePalette,
    AfterPalette,
    BeforeData,
    Anywhere,
}

/// Where a chunk belongs, and whether there may be several. Only `Anywhere` may follow the data.
fn rule(kind: [u8; 4]) -> (Place, bool) {
    match &kind {
        b"cHRM" | b"cICP" | b"cLLI" | b"gAMA" | b"iCCP" | b"mDCV" | b"sBIT" | b"sRGB" => {
            (Place::BeforePalette, false)
        }
        b"bKGD" | b"hIST" | b"tRNS" => (Place::AfterPalette, false),
        b"PLTE" | b"acTL" | b"pHYs" => (Place::BeforeData, false),
        b"sPLT" => (Place::BeforeData, true),
        b"IHDR" | b"eXIf" | b"tIME" => (Place::Anywhere, false),
        _ => (Place::Anywhere, true),
    }
}

impl Order {
    pub fn of(image: &Png<'_>) -> Self {
        Self {
            colour_type: image.header().map(|header| header.colour_type),
            has_palette: image.chunks.iter().any(|chunk| &chunk.kind == b"PLTE"),
            seen: HashSet::new(),
            previous: [0; 4],
        }
    }

    /// The rule that the next chunk breaks, if any.
    pub fn next(&mut self, kind: [u8; 4]) -> Option<&'static str> {
        use ColourType::{Greyscale, GreyscaleWithAlpha, TruecolourWithAlpha};

        let (place, may_repeat) = rule(kind);
        let [after_palette, after_data] = [b"PLTE", b"IDAT"].map(|kind| self.seen.contains(kind));
        let is_repeat = !self.seen.insert(kind);
        let previous = std::mem::replace(&mut self.previous, kind);
        Some(match (&kind, self.colour_type) {
            (b"PLTE", Some(Greyscale | GreyscaleWithAlpha))
            | (b"tRNS", Some(GreyscaleWithAlpha | TruecolourWithAlpha)) => {
                "is not allowed with this colour type"
            }
            (b"hIST", _) if !self.has_palette => "needs a palette",
            (b"IDAT", _) if is_repeat && previous != kind => {
                "is apart from the rest of the image data"
            }
            _ if is_repeat && !may_repeat => "is repeated",
            _ if after_data && place != Place::Anywhere => "follows the image data",
            _ if after_palette && place == Place::BeforePalette => "follows the palette",
            _ if self.has_palette && !after_palette && place == Place::AfterPalette => {
                "comes before the palette"
            }
            _ => return None,
        })
    }
}
