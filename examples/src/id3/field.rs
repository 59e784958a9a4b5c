//! The fields that every version has, and looking them up.

use std::{borrow::Cow, collections::HashSet, str::FromStr};

use super::{Content, File, Primary, Tag, TagV1};

/// A list is cut short here, since a few compressed bytes can hold millions of empty strings.
const MAX_VALUES: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Field {
    Title,
    Artist,
    Album,
    Track,
}

impl Field {
    pub const ALL: [Self; 4] = [Self::Title, Self::Artist, Self::Album, Self::Track];

    pub fn name(self) -> &'static str {
        match self {
            Self::Title => "title",
            Self::Artist => "artist",
            Self::Album => "album",
            Self::Track => "track",
        }
    }

    /// The id of its frame since version 2.3.
    pub fn id(self) -> [u8; 4] {
        match self {
            Self::Title => *b"TIT2",
            Self::Artist => *b"TPE1",
            Self::Album => *b"TALB",
            Self::Track => *b"TRCK",
        }
    }
}

impl FromStr for Field {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let found = Self::ALL.into_iter().find(|field| field.name() == name);
        found.ok_or("the fields are title, artist, album and track")
    }
}

impl File<'_> {
    /// The field's values in the [`primary`](Self::primary) tag.
    pub fn get(&self, field: Field) -> Vec<Cow<'_, str>> {
        match self.primary() {
            Some(Primary::V2(tag)) => tag.get(field).into_iter().map(Cow::Borrowed).collect(),
            Some(Primary::V1(tag)) => tag.get(field).into_iter().map(Cow::Owned).collect(),
            None => Vec::new(),
        }
    }
}

impl Tag<'_> {
    /// The values of the field's frame, and those that any repeats of the frame add.
    pub fn get(&self, field: Field) -> Vec<&str> {
        let frames = self.body.frames.iter().filter(|frame| frame.id.modern() == field.id());
        let mut texts = frames.filter_map(|frame| match frame.content()? {
            Content::Text { text, .. } => Some(text.as_ref()?.values()),
            _ => None,
        });
        let mut values: Vec<_> = texts.next().into_iter().flatten().take(MAX_VALUES).collect();
        let mut seen: HashSet<_> = values.iter().copied().collect();
        let added = texts.flatten().filter(|value| seen.insert(value));
        values.extend(added.take(MAX_VALUES - values.len()));
        values
    }
}

impl TagV1 {
    pub fn get(&self, field: Field) -> Option<String> {
        let text = match field {
            Field::Title => self.title.text(),
            Field::Artist => self.artist.text(),
            Field::Album => self.album.text(),
            Field::Track => self.track()?.to_string(),
        };
        (!text.is_empty()).then_some(text)
    }
}
