//! Text like titles and names: mostly ASCII, now and then not.

use std::ops::RangeInclusive;

use fastrand::Rng;

use super::pick;

const ASCII: &[&str] = &[
    "The",
    "of",
    "in",
    "Night",
    "River",
    "Blue",
    "Morning",
    "Quartet",
    "Electric",
    "Garden",
    "Last",
    "Northern",
    "Song",
    "Orchestra",
    "Waltz",
    "Summer",
    "No. 5",
    "Road",
    "Live",
    "Echo",
];
const WIDE: &[&str] = &["Café", "Über", "Mañana", "Ночь", "東京"];

pub fn phrase(rng: &mut Rng, words: RangeInclusive<usize>) -> String {
    let count = rng.usize(words);
    let word = |_| {
        let choices = if rng.u8(..25) == 0 { WIDE } else { ASCII };
        pick(rng, choices)
    };
    (0..count).map(word).collect::<Vec<_>>().join(" ")
}
