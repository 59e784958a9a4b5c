//! Shows and edits ID3 tags.

mod cli;

use std::{borrow::Cow, fmt, process::ExitCode};

use binform_examples::{
    common::Plural,
    id3::{Content, Field, File, Frame, Primary, TagV1},
};
use clap::Parser;
use cli::Printable;
use serde::Serialize;

const NO_TAG: &str =
    "File at byte 0x0: no ID3v2 tag begins the file, and no ID3v1 or ID3v2 tag ends it";

/// Shows the ID3 tag of an audio file, and edits it.
#[derive(Parser)]
#[command(name = "id3")]
struct Arguments {
    #[command(flatten)]
    options: cli::Options,
    /// Set title, artist, album or track; empty text removes it. May be repeated. Every ID3 tag
    /// follows and keeps its version, and MPEG audio with no tag gets ID3v2.4
    #[arg(long, value_name = "FIELD=TEXT", value_parser = assignment)]
    set: Vec<(Field, String)>,
}

fn assignment(argument: &str) -> Result<(Field, String), &'static str> {
    let (field, text) = argument.split_once('=').ok_or("write it as in title=TEXT")?;
    Ok((field.parse()?, text.into()))
}

fn main() -> ExitCode {
    let Arguments { options, set } = Arguments::parse();
    let show = |mut file: File<'_>| {
        let (mut warnings, had_tag) = (file.warnings(), file.primary().is_some());
        if !set.is_empty() {
            let changes: Vec<_> = set.iter().map(|(field, text)| (*field, &text[..])).collect();
            let left = file.set(&changes).map_err(|error| format!("cannot edit: {error}"))?;
            warnings.splice(..0, left);
        }
        if !had_tag && file.primary().is_none() {
            return Err(NO_TAG.into());
        }
        options.finish(&file, !set.is_empty(), &warnings, &Report::of(&file))
    };
    options.run_lazily(show).unwrap_or_else(|| options.run(|bytes| show(options.read(bytes)?)))
}

#[derive(Serialize)]
struct Report<'a> {
    /// `None` if the edit has removed the only tag.
    version: Option<String>,
    title: Vec<Cow<'a, str>>,
    artist: Vec<Cow<'a, str>>,
    album: Vec<Cow<'a, str>>,
    track: Vec<Cow<'a, str>>,
    pictures: Vec<Picture<'a>>,
    /// An ID3v1 tag has its fields here.
    frames: Vec<Entry<'a>>,
    #[serde(skip)]
    heading: String,
}

#[derive(Serialize)]
struct Picture<'a> {
    mime: &'a str,
    size: usize,
}

#[derive(Default, Serialize)]
struct Entry<'a> {
    id: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    size: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    description: Option<&'a str>,
    /// Several values have NULs between them.
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    detail: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    frames: Vec<Self>,
}

impl<'a> Report<'a> {
    fn of(file: &'a File<'_>) -> Self {
        let (version, heading, pictures, frames) = match file.primary() {
            None => (None, "no ID3 tag".into(), Vec::new(), Vec::new()),
            Some(Primary::V1(tag)) => {
                let heading = if tag.track().is_some() { "ID3v1.1" } else { "ID3v1" };
                (Some("1".into()), heading.into(), Vec::new(), Entry::of_v1(tag))
            }
            Some(Primary::V2(tag)) => {
                let (version, frames) = (format!("2.{}", tag.version), &tag.body.frames);
                let heading = format!(
                    "ID3v{version}.{}, {} bytes, {}, {} of padding",
                    tag.revision,
                    tag.size.stated(),
                    Plural(frames.len(), "frame"),
                    Plural(tag.body.padding.len(), "byte"),
                );
                let pictures = frames.iter().filter_map(Picture::of).collect();
                (Some(version), heading, pictures, frames.iter().map(Entry::of).collect())
            }
        };
        let [title, artist, album, track] = Field::ALL.map(|field| file.get(field));
        Self { version, title, artist, album, track, pictures, frames, heading }
    }
}

impl<'a> Picture<'a> {
    fn of(frame: &'a Frame<'_>) -> Option<Self> {
        let Content::Picture { format, data, .. } = frame.content()? else { return None };
        Some(Self { mime: format.as_str(), size: data.len() })
    }
}

impl<'a> Entry<'a> {
    fn of(frame: &'a Frame<'_>) -> Self {
        let content = frame.content();
        let texts = content.map(Content::texts).unwrap_or_default();
        let [description, text] = texts.map(|text| text.map(|text| &*text.joined));
        let embedded = content.and_then(Content::embedded_frames);
        Self {
            id: frame.id.to_string(),
            size: Some(frame.size.stated()),
            description: description.filter(|description| !description.is_empty()),
            text: text.or(content.and_then(Content::url)).map(Cow::Borrowed),
            detail: content.and_then(detail),
            frames: embedded.iter().flat_map(|list| &list.frames).map(Entry::of).collect(),
        }
    }

    fn of_v1(tag: &TagV1) -> Vec<Self> {
        let fields = [
            ("title", tag.title.text()),
            ("artist", tag.artist.text()),
            ("album", tag.album.text()),
            ("year", tag.year()),
            ("comment", tag.comment.text()),
            ("track", tag.get(Field::Track).unwrap_or_default()),
            ("genre", tag.genre.to_string()),
        ];
        let entry = |(id, text): (&str, String)| Self {
            id: id.into(),
            text: Some(text.into()),
            ..Self::default()
        };
        fields.into_iter().filter(|(_, text)| !text.is_empty()).map(entry).collect()
    }

    fn print(&self, indent: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.size {
            Some(size) => write!(f, "{:indent$}{:4} {size:7}", "", self.id)?,
            None => write!(f, "{:7}", self.id)?,
        }
        if let Some(description) = self.description {
            write!(f, "  [{}]", Printable(description))?;
        }
        for (index, value) in self.text.iter().flat_map(|text| text.split('\0')).enumerate() {
            write!(f, "{}{}", if index == 0 { "  " } else { " | " }, Printable(value))?;
        }
        if let Some(detail) = &self.detail {
            write!(f, "  ({})", Printable(detail))?;
        }
        writeln!(f)?;
        self.frames.iter().try_for_each(|entry| entry.print(indent + 2, f))
    }
}

fn detail(content: &Content<'_>) -> Option<String> {
    Some(match content {
        Content::Comment { language, .. } => language.escape_ascii().to_string(),
        Content::Picture { format, data, .. } => {
            format!("{}, {}", format.as_str(), Plural(data.len(), "byte"))
        }
        Content::Chapter { start_ms, end_ms, .. } => format!("{start_ms} ms to {end_ms} ms"),
        Content::TableOfContents { children, .. } => children.join(", "),
        _ => return None,
    })
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.heading)?;
        self.frames.iter().try_for_each(|entry| entry.print(0, f))
    }
}
